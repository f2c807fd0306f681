package identify

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/notation/adduct"
	"github.com/isopeak/isopeak/internal/notation/ranges"
)

// An Ion is an adduct, as it acts on a formula's mass.
type Ion struct {
	adduct.Effect
	Atoms []ranges.Range // those that the formula may have, enough for any loss among them

	adduct *adduct.Adduct
}

// Divisor turns the ion's mass into its m/z.
func (i *Ion) Divisor() float64 { return max(1, math.Abs(float64(i.Charge))) }

// Added is what the ion weighs beyond its molecules.
func (i *Ion) Added() float64 {
	added := -float64(i.Charge) * molecule.ElectronMass
	for _, part := range i.Gained {
		added += float64(float64(part.Count) * part.Element.Mono.Mass)
	}
	return added
}

// MassAt is the mass of the formula whose ion has an m/z.
func (i *Ion) MassAt(mz float64) float64 {
	return (float64(mz*i.Divisor()) - i.Added()) / float64(i.Molecules)
}

// NewIons reads adducts, and the atoms that formulas may have. It leaves out
// one that repeats another, or takes atoms that no formula may have.
func NewIons(texts []string, atoms string, table *element.Table) (ions []Ion, err error) {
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
		ion := Ion{Effect: effect, Atoms: withRoomForLosses(allowed, effect), adduct: a}
		isRepeat := slices.ContainsFunc(ions, func(other Ion) bool { return other.Name == effect.Name })
		if ion.Atoms != nil && !isRepeat {
			ions = append(ions, ion)
		}
	}
	return ions, nil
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
