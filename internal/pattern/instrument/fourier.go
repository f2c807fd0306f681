package instrument

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/isopeak/isopeak/internal/machine/scratch"
)

// faint is the logarithm of a size that does not count beside 1.
const faint = -37

// A grid is one period of the transform.
type grid struct {
	first, points int
	frequencies   int
	work          float64
}

// A factor is one part of the molecule: its rarer isotopes' shares, and their m/z
// above the commonest.
type factor struct {
	atoms           float64
	shares, offsets []float64
}

// factorise sets r.factors and r.base, and returns the variance of the m/z.
func (r *Renderer) factorise() (variance float64, isotopes int) {
	r.base, r.factors = r.m.Monoisotopic, r.factors[:0]
	for _, part := range r.m.Parts {
		common, f := part.Element.Isotopes[0].Mass, factor{atoms: float64(part.Count)}
		r.base += f.atoms * (common - part.Element.Mono.Mass) / r.m.Divisor()
		var first, second float64
		for _, isotope := range part.Element.Isotopes[1:] {
			offset := (isotope.Mass - common) / r.m.Divisor()
			f.shares, f.offsets = append(f.shares, isotope.Abundance), append(f.offsets, offset)
			first, second = first+isotope.Abundance*offset, second+isotope.Abundance*offset*offset
		}
		if len(f.shares) > 0 {
			r.factors, variance, isotopes = append(r.factors, f), variance+f.atoms*(second-first*first), isotopes+len(f.shares)
		}
	}
	return variance, isotopes
}

// edge bounds the m/z offsets in one direction, but for a faint probability
// (Chernoff).
func edge(factors []factor, direction, deviation float64) float64 {
	best := 0.0
	for _, f := range factors {
		best += f.atoms * max(0, direction*slices.Max(f.offsets), direction*slices.Min(f.offsets))
	}
	for tilt := 16 / deviation; tilt > 1e-3/deviation && deviation > 0; tilt /= 1.6 {
		bound := float64(-faint)
		for _, f := range factors {
			sum := 0.0
			for i, share := range f.shares {
				sum += share * math.Expm1(direction*tilt*f.offsets[i])
			}
			bound += f.atoms * math.Log1p(max(sum, -1+1e-15))
		}
		if bound/tilt < best {
			best = bound / tilt
		}
	}
	return direction * best
}

func (r *Renderer) planGrid() (g grid) {
	variance, isotopes := r.factorise()
	low, high := edge(r.factors, -1, math.Sqrt(variance)), edge(r.factors, 1, math.Sqrt(variance))
	sigma := r.Width / sigmasInWidth
	margin, highest := math.Sqrt(-2*faint)*sigma, math.Sqrt(-2*faint)/(2*math.Pi*sigma)
	if r.Lorentzian {
		// The next period's tails must stay well below the threshold. No profile
		// is flatter than one spread over four deviations and widths.
		flattest := 1 / (4*math.Sqrt(variance) + 4*r.Width)
		margin = (high-low)/2 + 5*math.Sqrt(r.Width/2/math.Pi/(min(r.Threshold, 1e-4)*flattest))
		highest = -faint * 0.7 / (math.Pi * r.Width)
	}
	points := (high-low+2*margin)/r.Step + 4
	if !(points <= mostPoints) {
		return grid{work: math.Inf(1)}
	}
	g.points = 1 << bits.Len(uint(points))
	g.first = int((r.base+(low+high)/2)/r.Step) - g.points/2
	frequencies := highest * float64(g.points) * r.Step
	g.frequencies, g.work = int(min(frequencies, 1e15)), 50*float64(g.points)+frequencies*float64(20*isotopes+50*len(r.factors)+50)
	return g
}

// characteristic is the transform of the profile at an angular frequency, with the
// origin at an m/z.
func (r *Renderer) characteristic(omega, origin float64) complex128 {
	logSize, phase := -omega*r.Width/2, -omega*(r.base-origin)
	if !r.Lorentzian {
		logSize = -math.Pow(omega*r.Width/sigmasInWidth, 2) / 2
	}
	for _, f := range r.factors {
		// An atom's function is 1+u+iv. Keeping the 1 apart keeps the digits that
		// a large count multiplies.
		var u, v float64
		for i, share := range f.shares {
			sin, cos := math.Sincos(omega * f.offsets[i] / 2)
			u, v = u-2*share*sin*sin, v-2*share*sin*cos
		}
		if u > -0.3 {
			logSize += f.atoms * math.Log1p(2*u+u*u+v*v) / 2
		} else {
			logSize += f.atoms * math.Log(math.Hypot(1+u, v))
		}
		if logSize < faint-5 {
			return 0
		}
		phase += f.atoms * math.Atan2(v, 1+u)
	}
	return cmplx.Rect(math.Exp(logSize), phase)
}

func (r *Renderer) invert(g grid) run {
	n := g.points
	r.spectrum = scratch.Resize(r.spectrum, n/2+1)
	clear(r.spectrum)
	r.spectrum[0] = 1
	for k := 1; k <= g.frequencies; k++ {
		// Frequencies beyond the grid's fold back into it.
		switch c, at := r.characteristic(2*math.Pi*float64(k)/(float64(n)*r.Step), float64(g.first)*r.Step), k&(n-1); {
		case at == 0 || at == n/2:
			r.spectrum[at] += complex(2*real(c), 0)
		case at < n/2:
			r.spectrum[at] += c
		default:
			r.spectrum[n-at] += cmplx.Conj(c)
		}
	}
	if r.transform == nil || r.transform.Len() != n {
		r.transform = fourier.NewFFT(n)
	}
	r.values = r.transform.Sequence(scratch.Resize(r.values, n), r.spectrum)
	// No true value is negative, so the least one shows the rounding.
	noise := max(-10*slices.Min(r.values), 1e-14*slices.Max(r.values)) / float64(n)
	for i, value := range r.values {
		if r.values[i] = value / float64(n); r.values[i] < noise {
			r.values[i] = 0
		}
	}
	return run{g.first, r.values, noise}
}
