package job

import (
	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/pattern/nominal"
)

// MostAbundant is [isopeak.MostAbundant], in a form that the job's context can stop.
func (j *Job) MostAbundant(ion *isopeak.Molecule) (float64, error) {
	mz, ok, err := nominal.TallestOfWide(j.Query.Context, molecule.Of((*molecule.Molecule)(ion)))
	if ok || err != nil {
		return mz, err
	}
	tallest, err := isopeak.Nominal(ion, isopeak.Query{Top: 1, Context: j.Query.Context})
	if err != nil {
		return 0, err
	}
	return tallest.MZ[0], nil
}
