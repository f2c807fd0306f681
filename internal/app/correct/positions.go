package correct

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// labEntry matches IsoCorrectoR's count of the positions that a tracer can reach: in
// C6H10O3N1LabC2, two of the six carbons. The others are usually a derivative's.
var labEntry = regexp.MustCompile(`Lab([A-Z][a-z]?)(\d+)`)

// cutPositions returns a formula without such entries, and their counts by element, or nil.
func cutPositions(text string) (formula string, positions map[string]int) {
	entries := labEntry.FindAllStringSubmatch(text, -1)
	if entries == nil {
		return text, nil
	}
	positions = map[string]int{}
	for _, entry := range entries {
		positions[entry[1]], _ = strconv.Atoi(entry[2]) // one that overflows is too many in any case
	}
	return labEntry.ReplaceAllString(text, ""), positions
}

// setAside moves the atoms that no tracer can reach from a molecule to its derivative, which may be nil.
func (r *Run) setAside(m, derivative *isopeak.Molecule, positions map[string]int) (core, rest *isopeak.Molecule, err error) {
	atoms, aside := m.Composition(), map[string]int{}
	if derivative != nil {
		aside = derivative.Composition()
	}
	reached := 0
	for _, isotope := range r.isotopes {
		symbol := strings.TrimRight(isotope, "0123456789")
		if positions[symbol] > atoms[symbol] {
			return nil, nil, fault.New("too-many-labels", "Lab%s%d is more than %s has atoms for", symbol, positions[symbol], m)
		}
		if spare := atoms[symbol] - positions[symbol]; spare > 0 {
			aside[symbol] += spare
			atoms[symbol] -= spare
		}
		reached += positions[symbol]
	}
	if reached == 0 {
		return nil, nil, fault.New("no-tracer-label", "the formula's Lab gives no position to %s", r.tracerNames())
	}
	if core, err = r.Job.Table.FromComposition(atoms, m.Charge()); err != nil || len(aside) == 0 {
		return core, nil, err
	}
	rest, err = r.Job.Table.FromComposition(aside, 0)
	return core, rest, err
}
