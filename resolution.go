package isopeak

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/stat"
)

// A ResolutionTable is an instrument's measured resolving power at several m/z. It is
// immutable.
type ResolutionTable struct {
	low, high float64
	curve     interp.Predictor
}

// NewResolutionTable takes measurements in any order, and averages those of one m/z.
// Between them it follows a smooth curve that never overshoots (Fritsch and Butland, 1984).
func NewResolutionTable(mz, resolution []float64) (*ResolutionTable, error) {
	if len(mz) != len(resolution) || len(mz) == 0 {
		return nil, errors.New("a table of resolutions needs an m/z and a resolving power in each of its rows, and one row or more")
	}
	measured := map[float64][]float64{}
	for i, x := range mz {
		if !(x > 0 && x <= maxMZ) {
			return nil, fmt.Errorf("the m/z of a resolution must lie above 0 and at most at 1e9, not %v", x)
		}
		if err := checkResolution(resolution[i]); err != nil {
			return nil, fmt.Errorf("at m/z %v: %w", x, err)
		}
		measured[x] = append(measured[x], resolution[i])
	}
	xs := slices.Sorted(maps.Keys(measured))
	ys := make([]float64, len(xs))
	for i, x := range xs {
		ys[i] = stat.Mean(measured[x], nil)
	}
	t := &ResolutionTable{low: xs[0], high: xs[len(xs)-1], curve: interp.Constant(ys[0])}
	if len(xs) == 1 {
		return t, nil
	}
	curve := new(interp.FritschButland)
	t.curve = curve
	return t, curve.Fit(xs, ys)
}

// Range returns the least and the greatest m/z that were measured.
func (t *ResolutionTable) Range() (low, high float64) { return t.low, t.high }

// At is the resolving power at an m/z. Outside the range, the nearer end's holds.
func (t *ResolutionTable) At(mz float64) float64 {
	if t.curve == nil {
		return 0
	}
	return t.curve.Predict(max(t.low, min(t.high, mz)))
}
