// Package label says which atoms of an ion an isotope may replace, and makes the labelled species.
package label

import (
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Label is a pure isotope, and the element whose atoms it replaces.
type Label struct{ Isotope, Natural *element.Element }

// Named reads a name such as 13C.
func Named(name string, table *element.Table) (Label, error) {
	symbol, massNumber := element.ParseNuclide(name)
	if massNumber == 0 {
		return Label{}, fmt.Errorf("%q is no isotope; write one such as 13C or 2H", syntax.Clip(name))
	}
	isotope, err := table.Label(symbol, massNumber, 1)
	if err != nil {
		return Label{}, err
	}
	natural := table.Element(symbol)
	if natural == nil || natural.Mono.MassNumber == massNumber {
		return Label{}, fmt.Errorf("%s cannot be told from unlabelled %s", syntax.Clip(name), symbol)
	}
	return Label{isotope, natural}, nil
}

// Count counts the atoms of an element with one label, of any purity, or with none.
func Count(d *molecule.Data, like *element.Element) (n int) {
	for _, part := range d.Parts {
		if part.Element.Symbol == like.Symbol && part.Element.Label == like.Label {
			n += part.Count
		}
	}
	return n
}

// MoleculesIn is the 2 of [2M+H]+.
func MoleculesIn(ion *molecule.Data) int {
	n, _ := syntax.Digits(ion.Adduct, len("["))
	return max(1, n)
}

// Sites are the atoms of an ion that may hold a label.
type Sites struct {
	Count int

	label    Label
	replaced *element.Element // what the ion's formula has at them
	ion      *molecule.Data
}

// SitesIn finds them in an ion of a molecule: the labels that its formula has, or with none
// written, all its atoms of that element. The adduct's atoms are never labelled.
func (l Label) SitesIn(m, ion *molecule.Data) (Sites, error) {
	replaced := l.Isotope
	if Count(m, replaced) == 0 {
		replaced = l.Natural
	}
	count := min(MoleculesIn(ion)*Count(m, replaced), Count(ion, replaced))
	if count == 0 {
		return Sites{}, fmt.Errorf("%s has no %s to label", syntax.Clip(m.Formula()), l.Natural.Symbol)
	}
	return Sites{Count: count, label: l, replaced: replaced, ion: ion}, nil
}

// Series returns the ion with each number of labels, from 0 up.
func (s Sites) Series() ([]*molecule.Molecule, error) {
	rest, left := slices.Clone(s.ion.Parts), s.Count
	for i, part := range rest {
		if part.Element.Symbol == s.replaced.Symbol && part.Element.Label == s.replaced.Label {
			taken := min(left, part.Count)
			rest[i].Count -= taken
			left -= taken
		}
	}
	series := make([]*molecule.Molecule, s.Count+1)
	for j := range series {
		labelled := molecule.Part{Element: s.label.Isotope, Count: j}
		natural := molecule.Part{Element: s.label.Natural, Count: s.Count - j}
		d := molecule.Draft{Table: s.ion.Table, Charge: s.ion.Charge, Extra: s.ion.Extra, Adduct: s.ion.Adduct}
		d.Parts = append(slices.Clone(rest), labelled, natural)
		var err error
		if series[j], err = d.Finish(); err != nil {
			return nil, err
		}
	}
	return series, nil
}
