package correct

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/read/areas"
)

// restsOnAbsentRows reports whether a cluster's fractions depend on reading its absent rows as 0. That is right
// for an isotopologue that was not detected. For one that was never measured, it pulls down the species just
// below it. So those rows are given the areas that the fit expects, and the fractions are compared.
func (c *compound) restsOnAbsentRows(cluster Cluster, rows []*areas.Row) bool {
	const (
		tolerated = 0.005 // in a fraction; about what replicates differ by
		rounds    = 5     // each takes up most of what is left of the bias
	)
	total := 0.0
	for _, area := range cluster.Areas {
		total += area
	}
	filled, fit := slices.Clone(cluster.Areas), cluster.Correction
	for range rounds {
		added := 0.0
		for place, row := range rows {
			if row == nil && place > 0 && fit.Residual[place] < 0 { // the unlabelled row has a warning of its own
				filled[place] -= fit.Residual[place] * total
				added -= fit.Residual[place] * total
			}
		}
		if !(added > tolerated*total) { // or the results are empty
			return false
		}
		total += added
		var err error
		if fit, err = c.Correct(filled); err != nil {
			return false
		}
		for place, fraction := range fit.Fraction {
			if math.Abs(fraction-cluster.Fraction[place]) > tolerated {
				return true
			}
		}
	}
	return false
}
