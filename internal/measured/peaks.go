package measured

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A Peak is a centroid, measured or expected, or a point of a profile.
type Peak struct{ MZ, Height float64 }

// ByMZ orders peaks.
func ByMZ(a, b Peak) int { return cmp.Compare(a.MZ, b.MZ) }

// Peaks are in the order of m/z.
type Peaks []Peak

// Sorted returns points by m/z, with no height below 0.
func Sorted(mz, heights []float64) Peaks {
	points, _ := sorted(context.Background(), mz, heights) // only the context's end is an error
	return points
}

func sorted(ctx context.Context, mz, heights []float64) (Peaks, error) {
	points := make(Peaks, len(mz))
	isSorted, last := true, math.Inf(-1)
	for i := range points {
		points[i] = Peak{mz[i], heights[i]}
		if heights[i] <= 0 {
			points[i].Height = 0
		}
		isSorted, last = isSorted && mz[i] >= last, mz[i]
	}
	if !isSorted {
		slices.SortStableFunc(points, stop.Comparing(ctx, len(points), ByMZ))
	}
	return points, stop.Err(ctx)
}

// FirstFrom returns the place of the first peak at or above an m/z.
func (p Peaks) FirstFrom(mz float64) int {
	low, high := 0, len(p)
	for low < high {
		middle := int(uint(low+high) / 2)
		if p[middle].MZ < mz {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// Nearest returns the place of the peak that is nearest an m/z. There must be one.
func (p Peaks) Nearest(mz float64) int {
	i := min(p.FirstFrom(mz), len(p)-1)
	if i > 0 && math.Abs(p[i-1].MZ-mz) < math.Abs(p[i].MZ-mz) {
		return i - 1
	}
	return i
}

// DistanceTo is that from an m/z to the nearest peak, or +Inf if there is none.
func (p Peaks) DistanceTo(mz float64) float64 {
	if len(p) == 0 {
		return math.Inf(1)
	}
	return math.Abs(p[p.Nearest(mz)].MZ - mz)
}

// Span returns the places of the first peak within a distance of an m/z, and of the one after the last.
func (p Peaks) Span(mz, distance float64) (from, to int) {
	from = p.FirstFrom(mz - distance)
	return from, from + p[from:].FirstFrom(math.Nextafter(mz+distance, math.MaxFloat64))
}

// Within returns the peaks within a distance of an m/z.
func (p Peaks) Within(mz, distance float64) Peaks {
	from, to := p.Span(mz, distance)
	return p[from:to]
}

// Tallest returns the place of the first of the tallest peaks. There must be one.
func (p Peaks) Tallest() (best int) {
	for i := range p {
		if p[i].Height > p[best].Height {
			best = i
		}
	}
	return best
}

// TallestNear returns the place of the tallest peak within a distance of an m/z, or else of the nearest.
func (p Peaks) TallestNear(mz, distance float64) int {
	if from, to := p.Span(mz, distance); from < to {
		return from + p[from:to].Tallest()
	}
	return p.Nearest(mz)
}

// TallestFew returns the places of the n tallest peaks, tallest first.
func (p Peaks) TallestFew(n int) []int {
	tallest := make([]int, 0, n+1)
	for i, peak := range p {
		if len(tallest) == n && peak.Height <= p[tallest[n-1]].Height {
			continue
		}
		place := sort.Search(len(tallest), func(k int) bool { return p[tallest[k]].Height < peak.Height })
		tallest = slices.Insert(tallest, place, i)
		tallest = tallest[:min(n, len(tallest))]
	}
	return tallest
}

// Height adds up the peaks.
func (p Peaks) Height() (sum float64) {
	for _, peak := range p {
		sum += peak.Height
	}
	return sum
}

// RoundingStep is the coarsest decimal place that all the m/z values are rounded to, or
// 0 if they have more than three decimals.
func (p Peaks) RoundingStep() float64 { return p.roundingAmong(1, 0.1, 0.01, 0.001) }

func (p Peaks) roundingAmong(steps ...float64) float64 {
	for _, step := range steps {
		isOff := func(p Peak) bool {
			return math.Abs(p.MZ-step*math.Round(p.MZ/step)) > min(singlePrecision*p.MZ, step/100)
		}
		if !slices.ContainsFunc(p, isOff) {
			return step
		}
	}
	return 0
}

// singlePrecision is the relative error of an m/z that a file has held in 32 bits.
const singlePrecision = 1e-7
