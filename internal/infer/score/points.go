package score

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

func byMZ(a, b Peak) int { return cmp.Compare(a.MZ, b.MZ) }

// Sorted returns points by m/z, with no height below 0.
func Sorted(mz, heights []float64) []Peak {
	points, _ := SortedContext(context.Background(), mz, heights)
	return points
}

// SortedContext is Sorted, unless ctx ends first. ctx may be nil.
func SortedContext(ctx context.Context, mz, heights []float64) ([]Peak, error) {
	points := make([]Peak, len(mz))
	for i := range points {
		points[i] = Peak{mz[i], max(0, heights[i])}
	}
	slices.SortStableFunc(points, stop.Comparing(ctx, len(points), byMZ))
	return points, stop.Err(ctx)
}

// What tells a profile from centroids. These are judgements, not fits.
const (
	unevenness      = 0.35   // how far a gap may differ from the mean; printed m/z values are rounded
	widestSpacing   = 0.26   // a profile has at least four points in a unit of m/z
	shoulder        = 0.2    // the share of the top that its two neighbours reach together
	nucleon         = 1.0024 // the mean gap between a large ion's isotope peaks, in Da
	nucleonLeniency = 0.01   // that gap varies with the composition
)

// IsProfile reports whether most of the tallest points are on a sampled curve. One is
// not enough, since a dense list of centroids has some that look so by chance.
func IsProfile(points []Peak, charges []int) bool {
	const witnesses = 15
	votes := 0
	for _, i := range tallestIndices(points, witnesses) {
		switch {
		case i < 2 || i+2 >= len(points) || points[i].Height < max(points[i-1].Height, points[i+1].Height):
		case isTopOfCurve(points[i-2:i+3], charges):
			votes++
		default:
			votes--
		}
	}
	return votes > 0
}

// isTopOfCurve reports whether close, evenly spaced points fall away from the middle one
// of five. The centroids of a large ion do that too, but lie one nucleon apart at its
// charge.
func isTopOfCurve(around []Peak, charges []int) bool {
	spacing := (around[4].MZ - around[0].MZ) / 4
	if spacing <= 0 || spacing >= widestSpacing {
		return false
	}
	for i := range 4 {
		gap := around[i+1].MZ - around[i].MZ
		if math.Abs(gap/spacing-1) > unevenness {
			return false
		}
	}
	for _, charge := range charges {
		massGap := math.Abs(float64(charge)) * spacing
		if math.Abs(massGap/nucleon-1) < nucleonLeniency {
			return false
		}
	}
	inner := around[1].Height + around[3].Height
	outer := around[0].Height + around[4].Height
	margin := shoulder * around[2].Height
	return inner > margin && outer < inner+margin
}
