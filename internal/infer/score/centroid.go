package score

import (
	"cmp"
	"math"
	"slices"
)

func byMZ(a, b Peak) int { return cmp.Compare(a.MZ, b.MZ) }

// Sorted returns points by m/z, with no height below 0.
func Sorted(mz, heights []float64) []Peak {
	points := make([]Peak, len(mz))
	for i := range points {
		points[i] = Peak{mz[i], max(0, heights[i])}
	}
	slices.SortStableFunc(points, byMZ)
	return points
}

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
	for i := range 4 {
		if math.Abs((around[i+1].MZ-around[i].MZ)/spacing-1) > 0.35 {
			return false
		}
	}
	const nucleon = 1.0024
	return spacing > 0 && spacing < 0.26 && around[1].Height+around[3].Height > 0.2*around[2].Height &&
		around[0].Height+around[4].Height < around[1].Height+around[3].Height+0.2*around[2].Height &&
		!slices.ContainsFunc(charges, func(z int) bool { return math.Abs(math.Abs(float64(z))*spacing/nucleon-1) < 0.01 })
}

// Centroid returns the area and mean of each peak of a profile. A peak ends at a
// gap, or at a dip of a tenth, since shallower ones are mostly noise.
func Centroid(points []Peak) (peaks []Peak) {
	const dip = 0.9
	start, top, valley := 0, 0, -1
	gap := func(i int) float64 { return points[i].MZ - points[i-1].MZ }
	for i, p := range points {
		switch {
		case i > 0 && (i > start+1 && gap(i) > 3*gap(i-1) || i+1 < len(points) && gap(i) > 3*gap(i+1)):
			peaks, start, top, valley = appendCentroid(peaks, points[start:i]), i, i, -1
		case valley >= 0 && points[valley].Height < dip*p.Height:
			peaks, start, top, valley = appendCentroid(peaks, points[start:valley+1]), valley, i, -1
		case valley >= 0 && p.Height <= points[valley].Height, valley < 0 && p.Height < dip*points[top].Height:
			valley = i
		case valley < 0 && p.Height > points[top].Height:
			top = i
		}
	}
	return appendCentroid(peaks, points[start:])
}

// appendCentroid takes the mean above a twentieth of the top, where tails and
// baseline do not pull at it.
func appendCentroid(peaks, points []Peak) []Peak {
	var top, area, weight, moment float64
	for _, p := range points {
		top = max(top, p.Height)
	}
	for i, p := range points {
		width := (points[min(i+1, len(points)-1)].MZ - points[max(i-1, 0)].MZ) / 2
		above := max(0, p.Height-top/20) * width
		area, weight, moment = area+p.Height*width, weight+above, moment+above*(p.MZ-points[0].MZ)
	}
	if !(weight > 0) {
		return peaks
	}
	return append(peaks, Peak{points[0].MZ + moment/weight, area})
}
