package adduct

import (
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
)

// An Effect is what an adduct does to any neutral molecule that can take it.
type Effect struct {
	Name      string
	Molecules int
	Gained    []molecule.Part // a loss has a negative count
	Charge    int
}

// Effect applies the adduct to a molecule that has all it could take, and sees what has changed.
func (a *Adduct) Effect(table *element.Table) (Effect, error) {
	ample := molecule.Draft{Table: table, Parts: []molecule.Part{{Element: table.Element("H"), Count: 1}}}
	for _, t := range a.terms {
		ample.Add(t.parts, max(0, -t.times))
	}
	for _, label := range a.labels {
		if natural := table.Element(label.Element.Symbol); natural != nil {
			ample.Add([]molecule.Part{{Element: natural, Count: label.Count}}, 1)
		}
	}
	m, err := ample.Finish()
	if err != nil {
		return Effect{}, err
	}
	made, err := a.Apply(molecule.Of(m))
	if err != nil {
		return Effect{}, err
	}
	ion, molecules := molecule.Of(made), a.molecules
	if a.asCarriers != nil && a.asCarriers.carriesCharge(molecule.Of(m)) {
		molecules = a.asCarriers.molecules
	}
	var change molecule.Draft
	change.Add(ion.Parts, 1)
	change.Add(molecule.Of(m).Parts, -molecules)
	gained, err := molecule.Merge(change.Parts)
	return Effect{Name: ion.Ion(), Molecules: molecules, Gained: gained, Charge: ion.Charge}, err
}
