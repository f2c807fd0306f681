package molecule

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// ErrNoAtoms is for a draft whose counts are all 0.
var ErrNoAtoms = errors.New("the molecule has no atoms")

// Limits on a molecule.
const (
	MaxAtoms  = 10_000_000
	MaxKinds  = 2000 // distinct elements and labels
	MaxCharge = 1_000_000
	MaxExtra  = 1e9
)

// Refusals. ErrTooLarge is in those of every limit.
var (
	ErrNone     = errors.New("there is no molecule; make one with Parse")
	ErrTooLarge = fault.New("molecule-too-large", "the molecule is too large")

	ErrTooManyAtoms = fault.Errorf(ErrTooLarge, "the molecule has more than the limit of 10 million atoms")
	ErrTooManyKinds = fault.Errorf(ErrTooLarge, "the molecule has more than the limit of %d different elements and labels", MaxKinds)
	ErrCharge       = fault.Errorf(ErrTooLarge, "the charge is beyond the limit of a million")
	errExtra        = fault.Errorf(ErrTooLarge, "the added mass is beyond the limit of a billion Da")
)

// A Draft is a molecule being put together. Its parts may repeat, and their
// counts may be negative.
type Draft Data

// Add appends n times the parts.
func (d *Draft) Add(parts []Part, n int) {
	for _, part := range parts {
		d.Parts = append(d.Parts, Part{part.Element, syntax.Times(part.Count, n)})
	}
}

// AddAtoms appends natural elements, by symbol.
func (d *Draft) AddAtoms(symbols []string, counts []int) {
	for i, symbol := range symbols {
		if counts[i] != 0 {
			d.Parts = append(d.Parts, Part{d.Table.Element(symbol), counts[i]})
		}
	}
}

// AddMass adds a mass of unknown composition.
func (d *Draft) AddMass(mass float64) {
	d.Extra += mass
	d.Warnf("mass-only", "a modification given only as a mass shifts the pattern; its own isotopes are unknown")
}

// MaxRemarks bounds those of a molecule, so that a long text cannot flood the user.
const MaxRemarks = 20

// Notef tells the user how the text was read.
func (d *Draft) Notef(code, format string, args ...any) {
	d.Remark(remark.Notef(code, format, args...))
}

// Warnf tells the user that the molecule may not be the one that was meant.
func (d *Draft) Warnf(code, format string, args ...any) {
	d.Remark(remark.Warnf(code, format, args...))
}

// Remark records a note or a warning, once.
func (d *Draft) Remark(r remark.Remark) {
	if len(d.Remarks) < MaxRemarks && !slices.Contains(d.Remarks, r) {
		d.Remarks = append(d.Remarks, r)
	}
}

// Merge adds up the parts of each kind, and drops those that come to 0. It
// reuses the slice. The result is sorted by symbol.
func Merge(parts []Part) ([]Part, error) {
	slices.SortFunc(parts, func(a, b Part) int { return element.Compare(a.Element, b.Element) })
	merged := parts[:0]
	for _, part := range parts {
		last := len(merged) - 1
		switch {
		case max(part.Count, -part.Count) >= syntax.Huge:
			return nil, ErrTooManyAtoms
		case last >= 0 && element.Compare(merged[last].Element, part.Element) == 0:
			merged[last].Count += part.Count
		default:
			merged = append(merged, part)
		}
	}
	return slices.DeleteFunc(merged, func(p Part) bool { return p.Count == 0 }), nil
}

// Finish checks the draft and turns it into a molecule, which takes its parts.
func (d *Draft) Finish() (*Molecule, error) {
	parts, err := Merge(d.Parts)
	if err != nil {
		return nil, err
	}
	atoms, carbon := 0, false
	for _, part := range parts {
		if part.Count < 0 {
			return nil, fmt.Errorf("it loses %d more %v than the molecule has", -part.Count, part.Element)
		}
		atoms += part.Count
		carbon = carbon || part.Element.Symbol == "C"
	}
	switch {
	case atoms == 0:
		return nil, ErrNoAtoms
	case atoms > MaxAtoms:
		return nil, ErrTooManyAtoms
	case len(parts) > MaxKinds:
		return nil, ErrTooManyKinds
	case max(d.Charge, -d.Charge) > MaxCharge:
		return nil, ErrCharge
	case !(max(d.Extra, -d.Extra) <= MaxExtra):
		return nil, errExtra
	}
	if carbon {
		slices.SortStableFunc(parts, func(a, b Part) int { return cmp.Compare(hillRank(a), hillRank(b)) })
	}
	m := &Molecule{Data(*d)}
	m.d.Parts = parts
	m.d.Monoisotopic = m.d.mz(func(e *element.Element) float64 { return e.Mono.Mass })
	if (d.Extra < 0 || d.Charge > 0) && m.d.Lightest() <= 0 {
		return nil, errors.New("the molecule is left with no mass")
	}
	return m, nil
}

func hillRank(p Part) int {
	switch p.Element.Symbol {
	case "C":
		return 0
	case "H":
		return 1
	}
	return 2
}
