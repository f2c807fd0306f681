package score

import (
	"slices"
	"sort"
)

// A Peak is measured or expected.
type Peak struct{ MZ, Height float64 }

// A Spectrum is measured centroids, and what they say of the instrument. It learns
// about each peak when a pattern first meets it, so one goroutine may use it at a time.
type Spectrum struct {
	peaks  []Peak    // by m/z, of positive height
	widths []float64 // of each, if they come from a profile

	profile []Peak // its points

	step     float64 // that the m/z values are rounded to
	unitMass float64 // the probability that the instrument resolves only whole masses

	facts  []facts
	trials int // so far
}

// NewSpectrum takes points by m/z, and keeps them. Heights of 0 are dropped.
func NewSpectrum(points []Peak, isProfile bool) *Spectrum {
	s := new(Spectrum)
	if isProfile {
		s.profile = points
		s.peaks, s.widths = centroid(points)
	} else {
		s.peaks = slices.DeleteFunc(points, func(p Peak) bool { return p.Height == 0 })
		s.step = roundingStep(s.peaks)
		s.unitMass = s.judgeUnitMass()
	}
	s.facts = make([]facts, len(s.peaks))
	return s
}

// Len is the number of centroids.
func (s *Spectrum) Len() int { return len(s.peaks) }

// tallestIndices returns the places of the n tallest peaks, tallest first.
func tallestIndices(peaks []Peak, n int) []int {
	tallest := make([]int, 0, n+1)
	for i, p := range peaks {
		if len(tallest) == n && p.Height <= peaks[tallest[n-1]].Height {
			continue
		}
		place := sort.Search(len(tallest), func(k int) bool { return peaks[tallest[k]].Height < p.Height })
		tallest = slices.Insert(tallest, place, i)
		tallest = tallest[:min(n, len(tallest))]
	}
	return tallest
}

// firstFrom returns the place of the first peak at or above an m/z.
func (s *Spectrum) firstFrom(mz float64) int {
	low, high := 0, len(s.peaks)
	for low < high {
		middle := int(uint(low+high) / 2)
		if s.peaks[middle].MZ < mz {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// firstFromNear is firstFrom for an m/z that is looked up again and again, with nearly
// the same answer. It keeps that in last.
func (s *Spectrum) firstFromNear(mz float64, last *int) int {
	i := *last
	isRight := i <= len(s.peaks) && (i == 0 || s.peaks[i-1].MZ < mz) && (i == len(s.peaks) || s.peaks[i].MZ >= mz)
	if !isRight {
		*last = s.firstFrom(mz)
	}
	return *last
}

func (s *Spectrum) countWithin(mz, distance float64) int {
	return s.firstFrom(mz+distance) - s.firstFrom(mz-distance)
}
