package chem

import (
	"fmt"
	"maps"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Composition counts the atoms of each kind, named as in a formula: C, [13C] or
// [13C:99%]. It leaves out a modification that was given only as a mass.
func (m *Molecule) Composition() map[string]int {
	counts := map[string]int{}
	for _, part := range m.data().Parts {
		counts[part.Element.String()] = part.Count
	}
	return counts
}

// FromComposition makes a molecule from atom counts, named as [Molecule.Composition]
// names them. The charge is the molecule's own, as in SO4^2-: it gains or loses
// electrons, and not protons.
func (t *Table) FromComposition(counts map[string]int, charge int) (*Molecule, error) {
	if charge < -molecule.MaxCharge || charge > molecule.MaxCharge {
		return nil, molecule.ErrCharge
	}
	draft := molecule.Draft{Table: t.inner(), Charge: charge}
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		kind, err := kindOfAtom(name, draft.Table)
		if err != nil {
			return nil, err
		}
		if counts[name] < 0 {
			return nil, fmt.Errorf("the count of %s is %d, and must be 0 or more", name, counts[name])
		}
		draft.Parts = append(draft.Parts, molecule.Part{Element: kind, Count: counts[name]})
	}
	m, err := draft.Finish()
	return (*Molecule)(m), err
}

func kindOfAtom(name string, table *element.Table) (*element.Element, error) {
	if natural := table.Element(name); natural != nil {
		return natural, nil
	}
	read, fault := formula.Fragment(name, table)
	if fault == nil && len(read.Parts) == 1 {
		label := read.Parts[0]
		isBare := read.Charge == 0 && read.Extra == 0 && len(read.Remarks) == 0
		if isBare && label.Count == 1 && label.Element.Label != 0 {
			return label.Element, nil
		}
	}
	return nil, fmt.Errorf("%q is no element with a natural composition, and no label such as [13C] or [13C:99%%]", syntax.Clip(name))
}
