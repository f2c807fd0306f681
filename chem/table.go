package chem

import (
	"errors"
	"io"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/notation/sense"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// A Table gives the isotopes of each element. A nil or zero Table is NIST's.
type Table struct{ table *element.Table }

// An Isotope is one nuclide and its share of an element.
type Isotope struct {
	MassNumber int
	Mass       float64 // in Da
	Abundance  float64 // a fraction
}

// NIST returns NIST's isotopic compositions of 84 elements, with the masses of
// radionuclides for labels.
func NIST() *Table { return &Table{} }

func (t *Table) inner() *element.Table {
	if t == nil || t.table == nil {
		return element.NIST()
	}
	return t.table
}

// WithElements returns t with elements added or replaced. r holds UTF-8 text with
// one element a line, and # starts a comment:
//
//	C 12,0.9893 13.00335483507,0.0107
//
// Abundances that add up to within 2% of 1, or of 100, are normalised. Any other
// sum is an error that names the line.
func (t *Table) WithElements(r io.Reader) (*Table, error) {
	const most = 16 << 20
	if r == nil {
		return nil, errors.New("the reader of the elements is nil")
	}
	text, err := io.ReadAll(io.LimitReader(r, most+1))
	if err != nil {
		return nil, err
	}
	if len(text) > most {
		return nil, fault.Errorf(ErrTooLong, "the elements are longer than the limit of 16 MB")
	}
	return wrap(t.inner().Read(string(text)))
}

// WithAbundances returns t with some isotopes' shares set, as in "13C=0.5" or
// "15N=99%". Each element's other isotopes keep their ratios, and its
// monoisotopic isotope does not move.
func (t *Table) WithAbundances(settings ...string) (*Table, error) {
	return wrap(t.inner().Enrich(settings))
}

// WithDefinitions returns t with names for ligands or groups, as in "nacnac=C29H41N2",
// which formulas and adducts may then use. A name is a word of letters that is no element,
// and goes before a built-in one. Its formula has no charge, and may use the other names.
func (t *Table) WithDefinitions(definitions ...string) (*Table, error) {
	return wrap(formula.Define(t.inner(), definitions, sense.CheckPiece))
}

func wrap(table *element.Table, err error) (*Table, error) {
	if err != nil {
		return nil, err
	}
	return &Table{table}, nil
}

// Symbols lists the elements by atomic number, and then those that were added.
func (t *Table) Symbols() []string { return append([]string(nil), t.inner().Symbols()...) }

// Isotopes lists an element's nuclides, lightest first. Those that do not occur
// have an abundance of 0. The list is empty for an unknown symbol.
func (t *Table) Isotopes(symbol string) []Isotope {
	var isotopes []Isotope
	for _, nuclide := range t.inner().Nuclides(symbol) {
		isotopes = append(isotopes, Isotope(nuclide))
	}
	return isotopes
}
