package fit

import (
	"math"
	"slices"
)

// away is how far from the expected peaks a profile shows its baseline, in widths.
const away = 1.5

// subtractBaseline lowers a profile to the level of its quieter stretches, away from the expected peaks.
// The others hold tails and background ions. An instrument that writes zeros has done so already.
func (s *Spectrum) subtractBaseline(expected []Peak) {
	const (
		stretch    = 20   // points, over which noise averages out
		quiet      = 0.1  // the share of the stretches that lie below the baseline
		zerosShown = 0.25 // of all points; fewer are noise on a baseline, cut off at 0
		highest    = 0.3  // of the tallest point; more is other signal
	)
	var levels []float64
	sum, counted, zeros := 0.0, 0, 0
	for _, p := range s.points {
		if p.Height == 0 {
			zeros++
		}
		if distanceTo(expected, p.MZ) <= away*s.Width(p.MZ) {
			continue
		}
		sum += p.Height
		if counted++; counted == stretch {
			levels = append(levels, sum/stretch)
			sum, counted = 0, 0
		}
	}
	if levels == nil || float64(zeros) > zerosShown*float64(len(s.points)) {
		return
	}
	slices.Sort(levels)
	if baseline := levels[int(quiet*float64(len(levels)))]; baseline < highest*tallestOf(s.points).Height {
		for i := range s.points {
			s.points[i].Height -= baseline
		}
	}
}

// setFloor measures a profile's noise away from the expected peaks.
func (s *Spectrum) setFloor(expected []Peak) {
	const (
		medians = 3    // two standard deviations of one point, and more of a whole peak
		least   = 1e-4 // of the tallest point: the tails of its peak
		most    = 0.02 // more may be other ions, and not noise
	)
	var heights []float64
	for _, p := range s.points {
		if distanceTo(expected, p.MZ) > away*s.Width(p.MZ) {
			heights = append(heights, math.Abs(p.Height))
		}
	}
	if heights != nil {
		slices.Sort(heights)
		s.floor = medians * heights[len(heights)/2]
	}
	tallest := s.points[nearest(s.points, s.centre)].Height
	s.floor = max(0, min(max(s.floor, least*tallest), most*tallest))
}
