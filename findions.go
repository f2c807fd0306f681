package isopeak

import (
	"slices"

	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/identify"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/notation/ranges"
)

// A searchedAdduct is one that a peak may be of.
type searchedAdduct struct {
	text, name string // as given, and tidied
	identify.Ion
}

// innerTable returns a public table's content, which only a molecule made with it shows.
func innerTable(t *chem.Table) *element.Table {
	m, _ := t.FromComposition(map[string]int{"H": 1}, 0) // every table has hydrogen
	return molecule.Of((*molecule.Molecule)(m)).Table
}

// searchedAdducts leaves out one that repeats another, or takes atoms that no formula may have.
func searchedAdducts(texts []string, atoms string, public *chem.Table) (adducts []searchedAdduct, err error) {
	table := innerTable(public)
	allowed, err := ranges.Parse(atoms, table)
	if err != nil {
		return nil, err
	}
	for _, text := range texts {
		a, err := adduct.Parse(text, table)
		if err != nil {
			return nil, err
		}
		effect, err := a.Effect(table)
		if err != nil {
			return nil, err
		}
		ion := identify.Ion{Molecules: effect.Molecules, Gained: effect.Gained, Charge: effect.Charge}
		isRepeat := slices.ContainsFunc(adducts, func(other searchedAdduct) bool { return other.name == effect.Name })
		if ion.Atoms = withRoomForLosses(allowed, effect); ion.Atoms != nil && !isRepeat {
			adducts = append(adducts, searchedAdduct{text, effect.Name, ion})
		}
	}
	return adducts, nil
}

// withRoomForLosses raises the least counts to what an adduct takes, or is nil if they cannot be.
func withRoomForLosses(allowed []ranges.Range, effect adduct.Effect) []ranges.Range {
	allowed = slices.Clone(allowed)
	for _, part := range effect.Gained {
		if part.Count >= 0 {
			continue
		}
		needed := (effect.Molecules - 1 - part.Count) / effect.Molecules
		i := slices.IndexFunc(allowed, func(r ranges.Range) bool { return element.Compare(r.Element, part.Element) == 0 })
		if i < 0 || allowed[i].Max < needed {
			return nil
		}
		allowed[i].Min = max(allowed[i].Min, needed)
	}
	return allowed
}
