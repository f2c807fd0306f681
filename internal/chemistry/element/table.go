package element

import (
	"fmt"
	"maps"
	"slices"
	"sync"
)

// A Table gives the isotopes of each element.
type Table struct {
	symbols []string // by atomic number, then as added
	entries map[string]*entry

	definitions map[string]string // the formulas of the user's groups, by name
}

type entry struct {
	symbol string
	line   string // NIST's, until it is parsed
	once   sync.Once

	nuclides []Isotope // every one with a known mass, lightest first
	element  *Element  // nil with no composition
	stable   []Isotope // the composition before any enrichment
}

func (t *Table) entry(symbol string) *entry {
	e := t.entries[symbol]
	if e != nil && e.line != "" {
		e.once.Do(func() { e.set(parseLine(e.line)) })
	}
	return e
}

func (e *entry) set(nuclides []Isotope) {
	e.nuclides = nuclides
	if totalShare(nuclides) > 0 {
		e.element = newElement(e.symbol, nuclides)
		e.stable = e.element.Isotopes
	}
}

func (t *Table) clone() *Table {
	return &Table{slices.Clip(t.symbols), maps.Clone(t.entries), t.definitions}
}

// Define returns t with a name for a formula, which package formula has checked.
func (t *Table) Define(name, formula string) *Table {
	defined := *t
	defined.definitions = map[string]string{}
	maps.Copy(defined.definitions, t.definitions)
	defined.definitions[name] = formula
	return &defined
}

// Definition returns the formula that a name was given, or "".
func (t *Table) Definition(name string) string { return t.definitions[name] }

// HasDefinitions reports whether any name was given a formula.
func (t *Table) HasDefinitions() bool { return len(t.definitions) > 0 }

// Symbols lists every element, with or without a composition.
func (t *Table) Symbols() []string { return t.symbols }

// Known reports whether symbol is an element of t.
func (t *Table) Known(symbol string) bool { return t.entries[symbol] != nil }

// Element returns the element of a symbol, or nil if it is unknown or has no
// composition.
func (t *Table) Element(symbol string) *Element {
	if e := t.entry(symbol); e != nil {
		return e.element
	}
	return nil
}

// Nuclides lists an element's nuclides, lightest first. Those that do not
// occur have an abundance of 0.
func (t *Table) Nuclides(symbol string) []Isotope {
	if e := t.entry(symbol); e != nil {
		return e.nuclides
	}
	return nil
}

// HasNuclide reports whether t has the mass of a nuclide.
func (t *Table) HasNuclide(symbol string, massNumber int) bool {
	return find(t.Nuclides(symbol), massNumber) >= 0
}

// IsNatural reports whether a nuclide occurs in its element without enrichment.
func (t *Table) IsNatural(symbol string, massNumber int) bool {
	e := t.entry(symbol)
	return e != nil && find(e.stable, massNumber) >= 0
}

func find(isotopes []Isotope, massNumber int) int {
	return slices.IndexFunc(isotopes, func(i Isotope) bool { return i.MassNumber == massNumber })
}

// Label returns atoms that are one nuclide, with a purity above 0. The rest are
// the element's other isotopes, in the table's ratios.
func (t *Table) Label(symbol string, massNumber int, purity float64) (*Element, error) {
	e := t.entry(symbol)
	if e == nil || find(e.nuclides, massNumber) < 0 {
		return nil, fmt.Errorf("there is no isotope %d%s", massNumber, symbol)
	}
	nuclides, err := e.enriched(map[int]float64{massNumber: purity})
	if err != nil {
		return nil, err
	}
	label := newElement(symbol, nuclides).withMono(nuclides[find(nuclides, massNumber)])
	label.Label = massNumber
	label.Purity = purity
	return label, nil
}
