package run

import (
	"math"
	"slices"
	"sort"

	"github.com/isopeak/isopeak/internal/infer/verdict"
)

// A sample is an ion's tallest peak in one scan. Its height is 0 if there is none.
type sample struct{ seconds, mz, height float64 }

// widestElution is the most scans on each side of an apex that count towards its area. It keeps
// the memory flat for an ion that is always there, and is minutes at any usual rate.
const widestElution = 512

// A history is an ion's latest samples.
type history []sample

// add keeps three of a row of absences: two end a peak, and the last begins the next.
func (h *history) add(s sample) {
	n := len(*h)
	switch {
	case s.height == 0 && n >= 3 && (*h)[n-1].height+(*h)[n-2].height+(*h)[n-3].height == 0:
		(*h)[n-1].seconds, (*h)[n-1].mz = s.seconds, s.mz
	case n == 3*widestElution:
		*h = append(slices.Delete(*h, 0, widestElution-1), s)
	default:
		*h = append(*h, s)
	}
}

// since counts the samples after a time.
func (h history) since(seconds float64) int {
	return len(h) - sort.Search(len(h), func(i int) bool { return h[i].seconds > seconds })
}

// isFarPast reports whether no later sample could count towards the area of an apex at some time.
func (h history) isFarPast(seconds float64) bool {
	return len(h) >= widestElution && h[len(h)-widestElution].seconds > seconds
}

// elution integrates the peak around an apex by the trapezoid rule. It ends where the ion is gone
// from two scans in a row, or at the bottom of a valley.
func (h history) elution(apex *sighting) (e verdict.Elution) {
	const gone = 0.005 // of the apex
	top := len(h) - 1 - h.since(apex.Scan.RT)
	if top < 0 || math.IsNaN(apex.Scan.RT) {
		return verdict.Elution{Area: math.NaN()}
	}
	height := func(i int) float64 {
		if i < 0 || i >= len(h) || math.Abs(h[i].mz/apex.Anchor.MZ-1)*1e6 > max(leastPPM, farthest*apex.Accuracy) {
			return 0 // or it is another ion's peak
		}
		return h[i].height
	}
	end := func(step int) int {
		lowest, valley := top, height(top)
		for i := top + step; i >= 0 && i < len(h) && (i-top)*step <= widestElution && valley > gone*height(top); i += step {
			if height(i) > math.Exp(logValley)*valley {
				return lowest
			}
			if level := max(height(i), height(i+step)); level <= valley || i+step < 0 || i+step == len(h) {
				lowest, valley = i, level
			}
		}
		return lowest
	}
	first, last := end(-1), end(1)
	e.Start, e.End = h[first].seconds, h[last].seconds
	for i := first; i < last; i++ {
		e.Area += (h[i+1].seconds - h[i].seconds) * (height(i) + height(i+1)) / 2
	}
	return e
}
