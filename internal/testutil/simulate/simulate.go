// Package simulate draws spectra with none of the code that scores or fits them, and counts how often
// the answers are right. bench/simulations prints the rates of many trials, and the tests run a few.
package simulate

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/testutil/iontest"
)

// A Shape gives a peak's height at a distance from its apex, in widths.
type Shape func(distance float64) float64

// Only the first of these is a shape that the score and the fit assume.
var (
	Gaussian   = twoSided(0.5, 2, 2)
	Tailing    = twoSided(0.4, 2, 1.4)
	Fronting   = twoSided(0.6, 1.6, 2.5)
	FlatTopped = twoSided(0.5, 4, 4)
)

// twoSided has a half width and an exponent below its apex, and the rest of the width and another exponent above.
func twoSided(halfWidth, below, above float64) Shape {
	return func(distance float64) float64 {
		if distance < 0 {
			return math.Exp2(-math.Pow(-distance/halfWidth, below))
		}
		return math.Exp2(-math.Pow(distance/(1-halfWidth), above))
	}
}

func shouldered(distance float64) float64 {
	return math.Exp2(-5*distance*distance) + 0.2*math.Exp2(-3*(distance+0.6)*(distance+0.6))
}

// An Instrument draws spectra from the fine structure, each off by up to a quarter of a width.
type Instrument struct {
	Width     float64 // FWHM, in m/z
	Shape     Shape   // Gaussian by default
	IsProfile bool

	// The noise is a share of each height, of the tallest, and of each nominal peak as a whole.
	Relative, Absolute, OfPeaks float64
}

// Spectrum draws a mixture.
func (in Instrument) Spectrum(random *rand.Rand, ions []*isopeak.Molecule, shares []float64) isopeak.Spectrum {
	const (
		pointsPerWidth = 6
		margin         = 40 // points beyond the outermost peaks
	)
	shape, points := Gaussian, 15 // on either side of a peak
	if in.Shape != nil {
		shape, points = in.Shape, 30 // for its tails
	}
	step, drift := in.Width/pointsPerWidth, in.Width*(random.Float64()-0.5)/2
	curve := map[int]float64{}
	low, high := math.MaxInt, 0
	for j, ion := range ions {
		p := iontest.Must(isopeak.Fine(ion, isopeak.Query{Threshold: 1e-5}))
		gains := map[float64]float64{}
		for i, mz := range p.MZ {
			shift := math.Round((mz - p.MZ[0]) * float64(ion.Charge()))
			if gains[shift] == 0 && in.OfPeaks > 0 {
				gains[shift] = in.OfPeaks * random.NormFloat64()
			}
			at := int(mz / step)
			low, high = min(low, at-margin), max(high, at+margin)
			for k := at - points; k <= at+points; k++ {
				curve[k] += shares[j] * p.Probability[i] * (1 + gains[shift]) * shape((float64(k)*step-mz)/in.Width)
			}
		}
	}
	s := isopeak.Spectrum{IsProfile: in.IsProfile, IsCentroided: !in.IsProfile}
	var area, moment float64
	for k := low; k <= high; k++ {
		area, moment = area+curve[k], moment+curve[k]*float64(k)*step
		if in.IsProfile {
			s.MZ, s.Intensity = append(s.MZ, float64(k)*step+drift), append(s.Intensity, curve[k])
		} else if area > 0 && curve[k] <= curve[k-1] && (curve[k] < curve[k+1] || curve[k] == 0) {
			s.MZ, s.Intensity = append(s.MZ, moment/area+drift), append(s.Intensity, area)
			area, moment = 0, 0
		}
	}
	tallest := slices.Max(s.Intensity)
	for i := range s.Intensity {
		s.Intensity[i] += in.Relative*s.Intensity[i]*random.NormFloat64() + in.Absolute*tallest*random.NormFloat64()
	}
	return s
}

// Moved adds to each m/z, in place.
func Moved(s isopeak.Spectrum, offset float64) isopeak.Spectrum {
	for i := range s.MZ {
		s.MZ[i] += offset
	}
	return s
}

// Quadrupole draws the profile of some ions, each with its amount, as an instrument with
// wide peaks would: off by an offset, with errors in the heights, a baseline and noise.
func Quadrupole(random *rand.Rand, shape Shape, width, offset, noise float64, ions map[string]float64) (s isopeak.Spectrum) {
	const low, high, step = 200, 900, 0.05
	s.MZ, s.Intensity = make([]float64, (high-low)/step), make([]float64, (high-low)/step)
	top := 0.0
	for _, text := range slices.Sorted(maps.Keys(ions)) {
		peaks := iontest.Must(isopeak.Nominal(iontest.Parse(text), isopeak.Query{}))
		for k, mz := range peaks.MZ {
			height := ions[text] * peaks.Probability[k] * (1 + 0.03*random.NormFloat64())
			for i := int((mz - 3 - low) / step); i < int((mz+3-low)/step); i++ {
				s.Intensity[i] += height * shape((low+float64(i)*step-mz-offset)/width)
				top = max(top, s.Intensity[i])
			}
		}
	}
	for i := range s.MZ {
		s.MZ[i] = low + float64(i)*step
		s.Intensity[i] = max(0, s.Intensity[i]/top+noise*(1+random.NormFloat64()))
	}
	return s
}
