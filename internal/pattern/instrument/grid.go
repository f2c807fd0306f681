package instrument

import (
	"math"
	"math/bits"
	"slices"
)

// logFaint is the logarithm of a size that does not count beside 1: just under 2⁻⁵³.
const logFaint = -37

// Rough nanoseconds that the steps of the transform take. They only choose between
// it and the sticks, and enforce maxWork.
const (
	workPerPoint     = 50 // the FFT
	workPerFrequency = 50 // an exponential, a sine and a cosine
	workPerFactor    = 50 // at each frequency, a logarithm and an arc tangent
	workPerIsotope   = 20 // at each frequency, a sine and a cosine
)

// A grid is one period of the transform. Its points are a power of two.
type grid struct {
	cost
	first       int // in steps
	frequencies int
}

// A factor is one part of the molecule: its rarer isotopes' shares, and their m/z
// above the commonest.
type factor struct {
	atoms           float64
	shares, offsets []float64
}

// factorise sets r.factors and r.base. It returns the variance of the m/z, and the
// number of rarer isotopes.
func (r *Renderer) factorise() (variance float64, isotopes int) {
	r.base = r.m.Monoisotopic
	r.factors = r.factors[:0]
	for _, part := range r.m.Parts {
		commonest := part.Element.Isotopes[0].Mass
		f := factor{atoms: float64(part.Count)}
		r.base += f.atoms * (commonest - part.Element.Mono.Mass) / r.m.Divisor()
		var mean, meanSquare float64
		for _, isotope := range part.Element.Isotopes[1:] {
			offset := (isotope.Mass - commonest) / r.m.Divisor()
			f.shares = append(f.shares, isotope.Abundance)
			f.offsets = append(f.offsets, offset)
			mean += isotope.Abundance * offset
			meanSquare += isotope.Abundance * offset * offset
		}
		if len(f.shares) > 0 {
			r.factors = append(r.factors, f)
			variance += f.atoms * (meanSquare - mean*mean)
			isotopes += len(f.shares)
		}
	}
	return variance, isotopes
}

// edge bounds the m/z offsets in one direction, 1 or -1, but for a faint
// probability. By Chernoff, every tilt t gives a bound: (log E[exp(t × offset)] -
// logFaint) ÷ t.
func edge(factors []factor, direction, deviation float64) float64 {
	// Tilts are in inverse deviations. The best for a Gaussian is √(-2 logFaint) =
	// 8.6, and rare heavy isotopes need far less. The bound is flat about its best,
	// so coarse steps do.
	const steepest, gentlest, ratio = 16, 1e-3, 1.6
	const aboveMinusOne = -1 + 1e-15 // keeps a logarithm finite

	best := 0.0 // starts with every atom at its farthest isotope
	for _, f := range factors {
		best += f.atoms * max(0, direction*slices.Max(f.offsets), direction*slices.Min(f.offsets))
	}
	for tilt := steepest / deviation; tilt > gentlest/deviation && deviation > 0; tilt /= ratio {
		bound := float64(-logFaint)
		for _, f := range factors {
			sum := 0.0
			for i, share := range f.shares {
				sum += share * math.Expm1(direction*tilt*f.offsets[i])
			}
			bound += f.atoms * math.Log1p(max(sum, aboveMinusOne))
		}
		if bound/tilt < best {
			best = bound / tilt
		}
	}
	return direction * best
}

// planGrid finds a period so wide that the profile does not wrap around. Its work is
// infinite if that takes too many points.
func (r *Renderer) planGrid() grid {
	const (
		sparePoints    = 4    // for rounding at both ends
		maxFrequencies = 1e15 // fits an int, and is far beyond maxWork
	)
	variance, isotopes := r.factorise()
	deviation := math.Sqrt(variance)
	low := edge(r.factors, -1, deviation)
	high := edge(r.factors, 1, deviation)
	margin, highestFrequency := r.shapeExtent(high-low, deviation)
	points := (high-low+2*margin)/r.Step + sparePoints

	var g grid
	if !(points <= maxPoints) {
		g.work = math.Inf(1)
		return g
	}
	g.points = 1 << bits.Len(uint(points))
	g.first = int((r.base+(low+high)/2)/r.Step) - g.points/2
	frequencies := highestFrequency * float64(g.points) * r.Step
	g.frequencies = int(min(frequencies, maxFrequencies))
	eachFrequency := workPerIsotope*isotopes + workPerFactor*len(r.factors) + workPerFrequency
	g.work = workPerPoint*float64(g.points) + frequencies*float64(eachFrequency)
	return g
}

// shapeExtent returns the room that the peak shape needs on each side of sticks with
// some span and deviation, and the frequency at which its transform has died away.
func (r *Renderer) shapeExtent(span, deviation float64) (margin, highestFrequency float64) {
	if !r.Lorentzian {
		sigma := r.Width / sigmasInWidth
		sigmasToFaint := math.Sqrt(-2 * logFaint)
		return sigmasToFaint * sigma, sigmasToFaint / (2 * math.Pi * sigma)
	}
	const (
		clearance = 5   // puts the next period's tails at a 25th of the threshold
		digits    = 0.7 // the share of a float's digits kept: 11, as Floor needs 10
	)
	// No profile is flatter than one spread over four deviations and widths.
	flattest := 1 / (4*deviation + 4*r.Width)
	tailLength := math.Sqrt(r.Width / 2 / math.Pi / (min(r.Threshold, accuracy) * flattest))
	return span/2 + clearance*tailLength, -logFaint * digits / (math.Pi * r.Width)
}
