// Package chem holds isotope tables and molecules, and reads formulas, sequences
// and adducts. Every value is immutable, and safe to share between goroutines.
//
// Most programs start from [github.com/isopeak/isopeak.Parse], and come here
// for a table of their own.
package chem

import (
	"errors"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/notation/sense"
	"github.com/isopeak/isopeak/internal/notation/sequence"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A SyntaxError says why a text cannot be read, and where. Its fields are Text,
// Position (the number of characters before the fault), Reason and Suggestion,
// which may be empty.
type SyntaxError = syntax.Error

// The limits of a molecule, for [errors.Is].
var (
	// ErrTooLarge is in the error for more than 10 million atoms or 2,000 kinds of
	// them, a charge beyond a million, or an added mass beyond a billion Da.
	ErrTooLarge = molecule.ErrTooLarge

	// ErrTooLong is in the error for a text of more than 1 MB, brackets more than 64
	// deep, an adduct of more than 1,000 parts, or elements of more than 16 MB.
	ErrTooLong = syntax.ErrTooLong
)

// A Molecule is a set of atoms with a charge, and the isotope table that it was
// read with. A nil Molecule is like the zero one: it has no atoms and masses of 0,
// and whatever would compute with it returns an error.
type Molecule molecule.Molecule

// Parse reads a formula such as C6H12O6, CuSO4·5H2O, [13C]6H12O6 or SO4^2-, a sequence
// such as peptide:PEPTIDE, or a structure such as smiles:CCO or an InChI, with this table's isotopes. docs/notation.md
// shows the notation. With an adduct after it, as in C6H12O6 [M+H]+, the result is that
// ion. The error for a text that cannot be read is a [*SyntaxError].
func (t *Table) Parse(text string) (*Molecule, error) {
	m, err := t.parseBare(text)
	if err != nil {
		return t.parsePasted(text, err)
	}
	return m, nil
}

// parseBare reads a molecule with nothing around it.
func (t *Table) parseBare(text string) (*Molecule, error) {
	if sequence.HasPrefix(text) {
		m, err := sequence.Parse(text, t.inner())
		return (*Molecule)(m), err
	}
	m, err := formula.Parse(text, t.inner())
	if fault, isSyntax := errors.AsType[*SyntaxError](err); isSyntax {
		return nil, sequence.Hint(fault)
	}
	if err != nil {
		return nil, err
	}
	sense.CheckFormula(text, m)
	return (*Molecule)(m), nil
}

func (m *Molecule) data() *molecule.Data {
	if m == nil {
		return new(molecule.Data)
	}
	return molecule.Of((*molecule.Molecule)(m))
}

// Table returns the isotope table that m was made with.
func (m *Molecule) Table() *Table { return &Table{m.data().Table} }

// String gives the formula in Hill order. With m's own [Molecule.Table], it parses
// back to the same atoms and charge. It does not name the table, or an ion's adduct.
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
	if err != nil {
		return nil, err
	}
	sense.CheckIon(m.data(), ion)
	return (*Molecule)(ion), nil
}

// ValidateAdduct returns the error of an adduct that no molecule could take, so that
// it can be reported once for a whole list.
func (t *Table) ValidateAdduct(text string) error {
	_, err := adduct.Parse(text, t.inner())
	return err
}

// WithCharge returns [M+zH]z+, or [M-zH]z- for a negative z. m must be neutral.
func (m *Molecule) WithCharge(z int) (*Molecule, error) {
	if m.isEmpty() {
		return nil, molecule.ErrNone
	}
	ion, err := adduct.Charged(m.data(), z)
	return (*Molecule)(ion), err
}

func (m *Molecule) isEmpty() bool { return len(m.data().Parts) == 0 }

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
