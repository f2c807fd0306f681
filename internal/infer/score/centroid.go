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

// IsProfile reports whether the tallest point is the top of a sampled curve: close,
// evenly spaced points fall away from it. The centroids of a large ion do that too,
// but lie one nucleon apart at its charge.
func IsProfile(points []Peak, charges []int) bool {
	top := 0
	for i, p := range points {
		if p.Height > points[top].Height {
			top = i
		}
	}
	if top < 2 || top+2 >= len(points) {
		return false
	}
	around := points[top-2 : top+3]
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

// none stands for an index where there is no such point or peak.
const none = -1

// Centroid returns the area and mean of each peak of a profile. A peak ends at a
// gap, or at a dip of a tenth, since shallower ones are mostly noise.
func Centroid(points []Peak) (peaks []Peak) {
	const dip = 0.9
	// The current peak's first point, its highest, and the lowest since it dipped.
	start, top, valley := 0, 0, none
	for i, p := range points {
		switch {
		case followsGap(points, start, i):
			peaks = appendCentroid(peaks, points[start:i])
			start, top, valley = i, i, none
		case valley == none && p.Height < dip*points[top].Height:
			valley = i
		case valley == none:
			if p.Height > points[top].Height {
				top = i
			}
		case points[valley].Height < dip*p.Height:
			// Both peaks share the valley's point, each with half its width.
			peaks = appendCentroid(peaks, points[start:valley+1])
			start, top, valley = valley, i, none
		case p.Height <= points[valley].Height:
			valley = i
		}
	}
	return appendCentroid(peaks, points[start:])
}

// followsGap reports whether points were left out before point i, as instruments do
// where there is no signal. The current peak begins at start.
func followsGap(points []Peak, start, i int) bool {
	const wider = 3 // than a neighbouring gap; one lost point does not end a peak
	if i == 0 {
		return false
	}
	gapBefore := func(i int) float64 { return points[i].MZ - points[i-1].MZ }
	widerThanLast := i > start+1 && gapBefore(i) > wider*gapBefore(i-1)
	widerThanNext := i+1 < len(points) && gapBefore(i) > wider*gapBefore(i+1)
	return widerThanLast || widerThanNext
}

// appendCentroid takes the area by the trapezoid rule, and the mean above a twentieth
// of the top, where tails and baseline do not pull at it.
func appendCentroid(peaks, points []Peak) []Peak {
	var top, area, weight, moment float64
	for _, p := range points {
		top = max(top, p.Height)
	}
	baseline := top / 20
	for i, p := range points {
		previous := points[max(i-1, 0)]
		next := points[min(i+1, len(points)-1)]
		width := (next.MZ - previous.MZ) / 2
		above := max(0, p.Height-baseline) * width
		area += p.Height * width
		weight += above
		moment += above * (p.MZ - points[0].MZ)
	}
	if !(weight > 0) {
		return peaks
	}
	return append(peaks, Peak{points[0].MZ + moment/weight, area})
}
