package score

import (
	"math"
	"slices"
)

// roundingStep is the coarsest decimal place that all the m/z values are rounded to, or
// 0 if they have more than three decimals.
func roundingStep(peaks []Peak) float64 {
	const noise = 1e-7 // of an m/z, which a file may have held in 32 bits
	for _, step := range []float64{1, 0.1, 0.01, 0.001} {
		isOff := func(p Peak) bool { return math.Abs(p.MZ-step*math.Round(p.MZ/step)) > min(noise*p.MZ, step/100) }
		if !slices.ContainsFunc(peaks, isOff) {
			return step
		}
	}
	return 0
}

// judgeUnitMass is the probability that centroids are a quadrupole's or an ion trap's.
// Rounding to tenths settles it. Otherwise the tallest peaks are asked. An accurate
// instrument puts a neighbour one isotope's step away, and a unit-mass one only near
// that, and never close by.
func (s *Spectrum) judgeUnitMass() float64 {
	const (
		witnesses = 12
		// The steps reach from 13C to 37Cl, which is 0.994, to that of 2H, 1.006.
		isotopeStep, stepRange = 1.0, 0.007
		blur                   = 0.3 // of a unit-mass centroid
		undecided              = 0.5
	)
	if s.step >= 0.1 {
		return 1
	}
	if s.step == 0.01 { // too coarse to show which it is
		return undecided
	}
	sharp, blurred := 0, 0
	for _, i := range tallestIndices(s.peaks, witnesses) {
		mz := s.peaks[i].MZ
		switch {
		case s.countWithin(mz, blur) > 1 || s.countWithin(mz+isotopeStep, stepRange+s.step) > 0:
			sharp++
		case s.countWithin(mz+isotopeStep, blur) > 0:
			blurred++
		}
	}
	if blurred > sharp {
		return undecided
	}
	return 0
}
