package score

import "math"

// These serve a search for the formulas of one measured peak.

// IsUnitMass reports whether the spectrum may show only nominal masses, around an m/z.
func (s *Spectrum) IsUnitMass(mz float64) bool {
	const unitResolution = 0.3 // a FWHM
	return s.unitMass > 0 || s.widths != nil && s.widthNear(mz, unitWidth) > unitResolution
}

// Nearest returns the peak that is nearest an m/z.
func (s *Spectrum) Nearest(mz float64) Peak { return s.peaks[s.nearestTo(mz)] }

func (s *Spectrum) nearestTo(mz float64) int {
	i := min(s.firstFrom(mz), len(s.peaks)-1)
	if i > 0 && math.Abs(s.peaks[i-1].MZ-mz) < math.Abs(s.peaks[i].MZ-mz) {
		return i - 1
	}
	return i
}

// Within returns the peaks within a distance of an m/z. Callers must not change them.
func (s *Spectrum) Within(mz, distance float64) []Peak {
	return s.peaks[s.firstFrom(mz-distance):s.firstFrom(math.Nextafter(mz+distance, math.Inf(1)))]
}

// HeightWithin adds up the peaks within a distance of an m/z.
func (s *Spectrum) HeightWithin(mz, distance float64) (height float64) {
	for _, p := range s.Within(mz, distance) {
		height += p.Height
	}
	return height
}

// WeakestNear is the height below which peaks around an m/z may have gone unrecorded.
func (s *Spectrum) WeakestNear(mz float64) float64 { return s.about(s.nearestTo(mz)).limits[0] }

// MassLikelihood is that of an error at an m/z on an accurate instrument of any class,
// against that of no error.
func MassLikelihood(mzError, mz float64) float64 {
	var at, centre float64
	for _, class := range Fitted.Instruments {
		spread := class.PPM * 1e-6 * max(mz, lightestForPPM)
		density, _ := student(mzError, spread*spread)
		best, _ := student(0, spread*spread)
		at += class.Share * density
		centre += class.Share * best
	}
	return at / centre
}
