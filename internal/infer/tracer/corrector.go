package tracer

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/nnls"
)

// maxArea lets a sample's areas be added up without overflow.
const maxArea = 1e300

// A Corrector holds one compound's matrix. Goroutines may share one.
type Corrector struct {
	species   []Labels
	tracers   int
	positions int
	problem   *nnls.Problem
}

// A Correction has the fields of the public one, which describes them.
type Correction struct {
	Corrected, Fraction, Residual []float64
	Enrichment                    float64
}

// NewCorrector prepares for a compound, whose formula is used as it is written.
func NewCorrector(own *molecule.Data, e Experiment) (*Corrector, error) {
	labels, err := e.labelsOf(own)
	if err != nil {
		return nil, err
	}
	ion, err := e.measuredIon(own)
	if err != nil {
		return nil, err
	}
	model, isNominal, err := e.model(own, ion, labels)
	if err != nil {
		return nil, err
	}
	c := &Corrector{species: model.Species(), tracers: len(labels), positions: model.Tracers[0].Positions + model.Tracers[1].Positions}
	columns := make([][]float64, len(c.species))
	var pattern unlabelledPattern
	for j, species := range c.species {
		if j == 0 || !e.KeepNatural { // or else it is the same for all
			rest := molecule.Draft{Table: ion.Table, Parts: slices.Clone(ion.Parts)}
			for k, l := range labels {
				absent := species[k]
				if e.KeepNatural {
					absent = model.Tracers[k].Positions
				}
				rest.Parts = append(rest.Parts, molecule.Part{Element: l.Natural, Count: -absent})
			}
			if err := pattern.compute(e.Context, &rest, isNominal); err != nil {
				return nil, err
			}
		}
		columns[j] = model.Column(species, pattern.offsets, pattern.probabilities)
	}
	c.problem = nnls.New(columns)
	return c, nil
}

// Isotopologues lists the labels of each tracer in every one, in the order of the areas. The first tracer's change fastest.
func (c *Corrector) Isotopologues() [][]int {
	all := make([][]int, len(c.species))
	for j, species := range c.species {
		all[j] = species[:c.tracers]
	}
	return all
}

// Correct takes one sample's area for each of [Corrector.Isotopologues].
func (c *Corrector) Correct(areas []float64) (Correction, error) {
	n := len(c.species)
	if len(areas) != n {
		return Correction{}, fmt.Errorf("there are %d areas for %d isotopologues", len(areas), n)
	}
	var measured, corrected, labels float64
	for _, area := range areas {
		if !(area >= 0 && area < maxArea) {
			return Correction{}, fmt.Errorf("an area is %v", area)
		}
		measured += area
	}
	shares := make([]float64, n) // so that their squares cannot overflow
	for i, area := range areas {
		shares[i] = area / cmp.Or(measured, 1)
	}
	amounts := c.problem.Solve(shares)
	for j, amount := range amounts {
		corrected += amount
		labels += float64(amount * float64(c.species[j][0]+c.species[j][1]))
	}
	r := Correction{make([]float64, n), make([]float64, n), c.problem.Fitted(amounts), labels / corrected / float64(c.positions)}
	for j, amount := range amounts {
		r.Corrected[j] = amount * measured
		r.Fraction[j] = amount / corrected
		r.Residual[j] = shares[j] - r.Residual[j]
		if measured == 0 {
			r.Corrected[j], r.Residual[j] = math.NaN(), math.NaN()
		}
	}
	return r, nil
}
