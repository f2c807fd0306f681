// Package chem holds isotope tables and molecules, and reads formulas and
// adducts. Every value is immutable, and safe to share between goroutines.
//
// Most programs start from [github.com/isopeak/isopeak.Parse], which also reads
// sequences, and come here for a table of their own.
package chem

import (
	"github.com/isopeak/isopeak/internal/formula"
	"github.com/isopeak/isopeak/internal/molecule"
	"github.com/isopeak/isopeak/internal/syntax"
)

// A SyntaxError says why a text cannot be read, and where. Its fields are Text,
// Position (the number of characters before the fault), Reason and Suggestion,
// which may be empty.
type SyntaxError = syntax.Error

// A Molecule is a set of atoms with a charge, and the isotope table that it was
// read with.
type Molecule molecule.Molecule

// ParseFormula reads a formula such as C6H12O6, CuSO4·5H2O, [13C]6H12O6 or SO4^2-.
// A nil table is NIST's. The error is a [*SyntaxError].
func ParseFormula(text string, table *Table) (*Molecule, error) {
	m, err := formula.Parse(text, table.inner())
	return (*Molecule)(m), err
}

func (m *Molecule) data() *molecule.Data { return molecule.Of((*molecule.Molecule)(m)) }

// String gives the formula in Hill order. It parses back to the same molecule.
func (m *Molecule) String() string { return m.data().Formula() }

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
