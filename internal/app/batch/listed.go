package batch

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// slack is how far a listed value may lie outside the span from the monoisotopic value
// to the average. It allows for rounding to a whole number, and not for a hydrogen.
const slack = 0.5

// figure finds the numbers in a cell such as "180,06 Da" or "181.07; 203.05".
var figure = regexp.MustCompile(`[0-9]+([.,'’][0-9]+)*([eE]\+?[0-9]+)?`)

// appendListed adds every positive value that a cell may mean. Lists write 0 or -1 for
// a mass that they lack.
func appendListed(values []float64, cell string) []float64 {
	add := func(text string) bool {
		x, err := strconv.ParseFloat(text, 64)
		if err == nil && x > 0 && !math.IsInf(x, 0) {
			values = append(values, x)
		}
		return err == nil
	}
	if cell == "" || add(cell) || !syntax.IsDigit(cell[0]) {
		return values
	}
	for _, text := range figure.FindAllString(cell, -1) {
		text = withoutApostrophes.Replace(text)
		isOneNumber := add(strings.ReplaceAll(text, ",", "."))
		if groupedByCommas.MatchString(text) {
			isOneNumber = add(strings.ReplaceAll(text, ",", ""))
		} else if groupedByPoints.MatchString(text) {
			isOneNumber = add(withDecimalPoint.Replace(text))
		}
		if !isOneNumber {
			for part := range strings.SplitSeq(text, ",") {
				add(part)
			}
		}
	}
	return values
}

// The ways to group thousands: 1'234.5, 1,234.5 and 1.234,5.
var (
	withoutApostrophes = strings.NewReplacer("'", "", "’", "")
	withDecimalPoint   = strings.NewReplacer(".", "", ",", ".")
	groupedByCommas    = regexp.MustCompile(`^[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?$`)
	groupedByPoints    = regexp.MustCompile(`^[1-9][0-9]{0,2}(\.[0-9]{3})+,[0-9]+$`)
)

// fitsMZ reports whether a value may be m's m/z, or its mass if it is neutral.
func fitsMZ(x float64, m *isopeak.Molecule) bool { return fits(x, m, 1) }

func fitsMass(x float64, m *isopeak.Molecule) bool { return fits(x, m, charges(m)) }

func fits(x float64, m *isopeak.Molecule, scale float64) bool {
	monoisotopic := scale * m.Monoisotopic()
	if math.Abs(x-monoisotopic) <= slack { // the usual case, which needs no average
		return true
	}
	average := scale * m.Average()
	return x >= min(monoisotopic, average)-slack && x <= max(monoisotopic, average)+slack
}

// charges turns an m/z into a mass.
func charges(m *isopeak.Molecule) float64 { return float64(max(1, m.Charge(), -m.Charge())) }

// checkListed compares an entry's own mass and m/z with those that its formula gives.
func (o *Outcome) checkListed() {
	o.checkMZ()
	if o.Disagreement == "" {
		o.checkMass()
	}
}

func (o *Outcome) checkMass() {
	var room [2]float64
	values := appendListed(room[:0], o.Entry.Mass)
	if len(values) == 0 {
		return
	}
	for _, x := range values {
		// A column that is headed "mass" often holds an m/z.
		fitsIon := func(ion *isopeak.Molecule) bool { return fitsMass(x, ion) || fitsMZ(x, ion) }
		if fitsMass(x, o.Molecule) || slices.ContainsFunc(o.Ions, fitsIon) {
			return
		}
	}
	scale := charges(o.Molecule)
	o.Disagreement = fmt.Sprintf("the listed mass is %s, but the formula has %.4f, or %.2f on average",
		syntax.Clip(o.Entry.Mass), scale*o.Molecule.Monoisotopic(), scale*o.Molecule.Average())
}

func (o *Outcome) checkMZ() {
	var room [2]float64
	values := appendListed(room[:0], o.Entry.MZ)
	if len(values) == 0 {
		return
	}
	for _, x := range values {
		if slices.ContainsFunc(o.Ions, func(ion *isopeak.Molecule) bool { return fitsMZ(x, ion) }) {
			o.hasListedMZ = true
			return
		}
	}
	likely := likelyIon(values[0], o.Molecule)
	if likely != "" && job.AreNeutral(o.Ions) {
		o.UnnamedIon = likely
		return
	}
	ion := o.Ions[0]
	o.Disagreement = fmt.Sprintf("the listed m/z is %s, but %s has %.4f", syntax.Clip(o.Entry.MZ), ion.Ion(), ion.Monoisotopic())
	if len(o.Ions) > 1 {
		o.Disagreement += ", and no other ion of the row fits"
	}
	if likely != "" {
		o.Disagreement += "; " + likely + " would fit"
	}
}

// A usualIon is one that lists often leave unnamed.
type usualIon struct {
	name            string
	gained, charges float64
}

var usualIons = sync.OnceValue(func() (ions []usualIon) {
	probe, _ := isopeak.Parse("C6H12O6") // which has atoms enough for every loss
	for _, name := range strings.Fields("[M+H]+ [M-H]- [M+Na]+ [M+NH4]+ [M+K]+ [M+H-H2O]+ [M+Cl]- [M+HCOO]- [M+CH3COO]- " +
		"[M+2H]2+ [M-2H]2- [M+3H]3+ [M-3H]3- [M+4H]4+") {
		ion, err := probe.WithAdduct(name)
		if err == nil {
			ions = append(ions, usualIon{name, charges(ion)*ion.Monoisotopic() - probe.Monoisotopic(), charges(ion)})
		}
	}
	return ions
})

// likelyIon names the first usual ion of a neutral molecule that has an m/z, if any does.
func likelyIon(mz float64, m *isopeak.Molecule) string {
	if m.Charge() != 0 {
		return ""
	}
	for _, ion := range usualIons() {
		if fitsMass(mz*ion.charges-ion.gained, m) {
			return ion.name
		}
	}
	return ""
}
