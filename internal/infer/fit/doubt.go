package fit

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/measured"
)

// Least squares finds amounts in any peaks that it is given. These are the signs that they were another ion's.

// FarOff returns the mean distance of the fitted peaks from their expected m/z, and the most that
// a well-kept instrument has, both as shares of the m/z.
func (r *Result) FarOff() (distance, usual float64) {
	if r.isProfile || r.isUnitMass { // a unit-mass centroid wanders, and may be rounded
		return math.Abs(r.RelativeOffset), r.usual
	}
	_, distance = r.massErrors(r.Channels, r.components, r.Amounts, r.RelativeOffset)
	return distance, r.usual
}

// LacksPeaks reports whether most of a component's tallest peak is not there, or most of all its others.
func (r *Result) LacksPeaks(j int) bool {
	const (
		visible = 0.05 // of its tallest peak
		most    = 0.6  // an Orbitrap may lose a third of a weak peak
	)
	column, main, fitted := r.Columns[j], r.mainOf(j), r.fitted()
	shortfall := func(i int) float64 { return max(0, 1-r.Measured[i]/fitted[i]) }
	var expected, lacking float64
	for i, x := range column {
		if i != main && x >= visible*column[main] {
			expected += x
			lacking += x * shortfall(i)
		}
	}
	return lacking > most*expected || shortfall(main) > most
}

// LighterIon walks one isotope's step down from the first tall peak of the fit. It returns the m/z of a peak there that
// nothing fits, if that is so tall that its own isotope peaks would be much of what was fitted.
func (r *Result) LighterIon() (mz float64, found bool) {
	const (
		tall = 0.2 // of the tallest fitted
		much = 0.5
	)
	if r.IsEnvelope() {
		return 0, false
	}
	fitted := r.fitted()
	floor := tall * slices.Max(fitted)
	first := r.MZ[slices.IndexFunc(fitted, func(height float64) bool { return height >= floor })]
	peaks, charge := r.whole.Peaks, 1/r.spacing
	own := peaks.TallestNear(first, r.gathers(first)/2)
	for step := range measured.NewProbe(r.whole, r.known).Walk(own, charge, measured.Down) {
		below := peaks[step.Peak]
		if gap := peaks[own].MZ - below.MZ; math.Abs(gap-measured.CarbonStep/charge) > r.gathers(below.MZ) {
			break // the walker allows a unit-mass centroid more than a highly charged ion's spacing
		}
		if i, isGathered := r.gatheredBy(placesAt(r.MZ), below.MZ); isGathered && r.Measured[i] > 0 {
			below.Height *= 1 - fitted[i]/r.Measured[i]
		}
		ratio := min(1, measured.OrdinaryCarbon*below.MZ*charge)
		return below.MZ, below.Height*ratio > much*peaks[own].Height
	}
	return 0, false
}
