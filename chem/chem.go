// Package chem holds isotope tables and molecules, and reads formulas, sequences
// and adducts. Every value is immutable, and safe to share between goroutines.
//
// Most programs start from [github.com/isopeak/isopeak.Parse], and come here
// for a table of their own.
package chem

import (
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/notation/sequence"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A SyntaxError says why a text cannot be read, and where. Its fields are Text,
// Position (the number of characters before the fault), Reason and Suggestion,
// which may be empty.
type SyntaxError = syntax.Error

// A Molecule is a set of atoms with a charge, and the isotope table that it was
// read with.
type Molecule molecule.Molecule

// Parse reads a formula such as C6H12O6, CuSO4·5H2O, [13C]6H12O6 or SO4^2-, or a
// sequence such as peptide:PEPTIDE, with this table's isotopes. docs/notation.md
// shows the notation. The error is a [*SyntaxError].
func (t *Table) Parse(text string) (*Molecule, error) {
	parse := formula.Parse
	if sequence.HasPrefix(text) {
		parse = sequence.Parse
	}
	m, err := parse(text, t.inner())
	return (*Molecule)(m), err
}

func (m *Molecule) data() *molecule.Data { return molecule.Of((*molecule.Molecule)(m)) }

// String gives the formula in Hill order. It parses back to the same molecule.
func (m *Molecule) String() string { return m.data().Formula() }

// WithAdduct returns an ion of m, such as [M+H]+ or [2M-H2O+Na]+. A charge that is
// not written follows from the carriers.
func (m *Molecule) WithAdduct(text string) (*Molecule, error) {
	if m.isEmpty() {
		return nil, molecule.ErrNone
	}
	a, err := adduct.Parse(text, m.data().Table)
	if err != nil {
		return nil, err
	}
	ion, err := a.Apply(m.data())
	return (*Molecule)(ion), err
}

// WithCharge returns [M+zH]z+, or [M-zH]z- for a negative z. m must be neutral.
func (m *Molecule) WithCharge(z int) (*Molecule, error) {
	if m.isEmpty() {
		return nil, molecule.ErrNone
	}
	ion, err := adduct.Charged(m.data(), z)
	return (*Molecule)(ion), err
}

func (m *Molecule) isEmpty() bool { return m == nil || len(m.data().Parts) == 0 }

// Ion names the adduct that made m. Without one it is M, or [M]+ and so on if the
// formula has a charge.
func (m *Molecule) Ion() string { return m.data().Ion() }

// Charge is in elementary charges, and 0 for a neutral molecule.
func (m *Molecule) Charge() int { return m.data().Charge }

// Monoisotopic is the mass in Da with each element's commonest isotope, and each
// label's own. For an ion it is the m/z: (mass − z × electron mass) ÷ |z|.
func (m *Molecule) Monoisotopic() float64 { return m.data().Monoisotopic }

// Average is the mean mass of the isotopologues, or their mean m/z for an ion.
func (m *Molecule) Average() float64 { return m.data().Average() }

// Lightest is the least mass of an isotopologue, or its m/z for an ion.
func (m *Molecule) Lightest() float64 { return m.data().Lightest() }

// Composition counts the atoms of each kind, named as in a formula: C, [13C] or
// [13C:99%].
func (m *Molecule) Composition() map[string]int {
	counts := map[string]int{}
	for _, part := range m.data().Parts {
		counts[part.Element.String()] = part.Count
	}
	return counts
}

// Notes lists what a user should be told about how the text was read. Each
// starts with "note: " or "warning: ".
func (m *Molecule) Notes() []string { return append([]string(nil), m.data().Notes...) }
