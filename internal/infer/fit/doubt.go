package fit

import (
	"math"
	"slices"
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

// LighterIon looks one isotope's step below the first tall peak of the fit. It returns the m/z of a peak there that
// nothing fits, if that is so tall that its own isotope peaks would be much of what was fitted.
func (r *Result) LighterIon() (mz float64, found bool) {
	const (
		tall           = 0.2    // of the tallest fitted
		carbonStep     = 1.0034 // in Da
		ordinaryCarbon = 5e-4   // an organic ion's first isotope peak over its monoisotopic one, for each Da
		much           = 0.5
	)
	fitted := r.fitted()
	floor := tall * slices.Max(fitted)
	first := slices.IndexFunc(fitted, func(height float64) bool { return height >= floor })
	below := Peak{MZ: r.MZ[first] - carbonStep*r.spacing}
	if below.MZ <= 0 || r.IsEnvelope() {
		return 0, false
	}
	if r.isProfile {
		below.Height = r.heightAt(below.MZ, r.weightsWidth(below.MZ))
	} else if below, found = r.partnerOf(below.MZ); !found {
		return 0, false
	}
	if i, isGathered := r.gatheredBy(placesAt(r.MZ), below.MZ); isGathered {
		below.Height -= fitted[i]
	}
	ratio := min(1, ordinaryCarbon*below.MZ/r.spacing)
	return below.MZ, below.Height*ratio > much*r.Measured[first]
}
