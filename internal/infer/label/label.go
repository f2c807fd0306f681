// Package label says which atoms of an ion an isotope may replace, and makes the labelled species.
package label

import (
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/fault"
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

// Sites are the atoms of an ion that may hold a label. The adduct's atoms are never among them.
type Sites struct {
	Count int

	written int // how many of them the ion's formula has as labels; it has the rest as the natural element
	label   Label
	ion     *molecule.Data
}

// ownCount counts the atoms that an ion has from its molecules.
func ownCount(m, ion *molecule.Data, like *element.Element) int {
	return min(MoleculesIn(ion)*Count(m, like), Count(ion, like))
}

// SitesIn finds them in an ion of a molecule: the labels that its formula has, or with none
// written, all its atoms of that element.
func (l Label) SitesIn(m, ion *molecule.Data) (Sites, error) {
	if Count(m, l.Isotope) == 0 {
		return l.sites(m, ion, 0, ownCount(m, ion, l.Natural))
	}
	return l.sites(m, ion, ownCount(m, ion, l.Isotope), 0)
}

// GivenSites are so many in each of the ion's molecules. The labels that its formula has are among them.
func (l Label) GivenSites(m, ion *molecule.Data, n int) (Sites, error) {
	written, natural := Count(m, l.Isotope), Count(m, l.Natural)
	switch formula := syntax.Clip(m.Formula()); {
	case n > written+natural:
		return Sites{}, fault.New(badSites, "%s has %d atoms of %s, too few for %d sites; lower {sites}", formula, written+natural, l.Natural.Symbol, n)
	case n < written:
		return Sites{}, fault.New(badSites, "%s is written with %d labels, too many for %d sites; raise {sites}, or write fewer labels", formula, written, n)
	}
	return l.sites(m, ion, ownCount(m, ion, l.Isotope), MoleculesIn(ion)*(n-written))
}

// AmideSites are the backbone amides of each of the ion's peptides. Labels that its formula has
// belong to a modification, such as a heavy dimethyl group, and so are in every species.
func (l Label) AmideSites(m, ion *molecule.Data) (Sites, error) {
	switch formula := syntax.Clip(m.Formula()); {
	case !m.IsPeptide:
		return Sites{}, fault.New("no-sequence", "amides are counted from a sequence, as in peptide:PEPTIDE, and %s has none; give their number as {sites}", formula)
	case m.Amides == 0:
		return Sites{}, fault.New(badSites, "the peptide has no backbone amide that holds a hydrogen; give a number as {sites}")
	case m.Amides > Count(m, l.Natural):
		return Sites{}, fault.New(badSites, "%s has %d unlabelled %s, too few for its %d amides; give a number as {sites}", formula, Count(m, l.Natural), l.Natural.Symbol, m.Amides)
	}
	return l.sites(m, ion, 0, MoleculesIn(ion)*m.Amides)
}

const badSites = "bad-sites"

// sites has fewer natural atoms than were asked for if the ion has lost them.
func (l Label) sites(m, ion *molecule.Data, written, natural int) (Sites, error) {
	count := written + min(natural, ownCount(m, ion, l.Natural))
	if count == 0 {
		return Sites{}, fmt.Errorf("%s has no %s to label", syntax.Clip(m.Formula()), l.Natural.Symbol)
	}
	return Sites{Count: count, written: written, label: l, ion: ion}, nil
}

// Widened has up to so many more of the ion's natural atoms as sites.
func (s Sites) Widened(more int) Sites {
	s.Count = min(s.Count+more, s.written+Count(s.ion, s.label.Natural))
	return s
}

// Series returns the ion with each number of labels, from 0 up.
func (s Sites) Series() ([]*molecule.Molecule, error) {
	rest := slices.Clone(s.ion.Parts)
	takeFrom(rest, s.label.Isotope, s.written)
	takeFrom(rest, s.label.Natural, s.Count-s.written)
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

// takeFrom removes n atoms of the kinds that Count counts.
func takeFrom(parts []molecule.Part, like *element.Element, n int) {
	for i, part := range parts {
		if part.Element.Symbol == like.Symbol && part.Element.Label == like.Label {
			taken := min(n, part.Count)
			parts[i].Count -= taken
			n -= taken
		}
	}
}
