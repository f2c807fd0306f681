package fit

import (
	"math"
	"slices"
)

// A quadrupole's peaks tail or front, and a tail under the next isotope peak looks much like an ion with
// one hydrogen more. So where peaks are wide enough for that, their shape is fitted too.

const (
	overlapping = 1.0 / 3 // of the spacing: the tail of a narrower peak ends before its neighbour
	mostSkew    = 0.5     // one side is then three times as wide as the other
	usualSkew   = 0.2     // its standard deviation, where the spectrum says little
	usualWings  = 0.3     // the same
	skewStride  = 0.04
	tailReach   = 4 // in widths; even a long tail has fallen to about 1% there
)

// A shape is how a peak differs from a Gaussian, which is the zero value.
type shape struct {
	skew  float64 // the half width above the apex less that below it, as a share of the whole width
	wings float64 // above 0 both sides reach farther, and below it the top is flat
}

// at is the height of a peak whose height and width are 1. With no wings, it is the
// exponential-Gaussian hybrid, whose long side falls off exponentially.
func (s shape) at(distance float64) float64 {
	const mostExponential = 0.9 // at 1, the apex is a cusp
	skew := s.skew * math.Copysign(1, distance)
	x := math.Abs(distance) / ((1 + skew) / 2) // in half widths of this side
	exponential := min(mostExponential, 2*skew/(1+skew)+s.wings)
	spread := 1 + exponential*(x-1)
	if spread <= 0 {
		return 0
	}
	return math.Exp2(-x * x / spread)
}

// cost is less the logarithm of the shape's probability, before the spectrum is seen.
func (s shape) cost() float64 {
	skew, wings := s.skew/usualSkew, s.wings/usualWings
	return (skew*skew + wings*wings) / 2
}

// A blurredPeak is a shape as heightAt sees it, tabulated by the distance from its apex.
type blurredPeak struct {
	heights     []float64
	first, step float64 // in widths
}

// newBlurredPeak takes the width of heightAt's weights, in widths of the peak.
func newBlurredPeak(own shape, weights float64) blurredPeak {
	const perWidth = 24 // straight lines between so many points are off by 0.1% of the height
	step := max(1, weights/2) / perWidth
	ownPoints, weightPoints := int(tailReach/step), int(gaussianReach*weights/step)
	kernel := make([]float64, 2*weightPoints+1)
	for k := range kernel {
		kernel[k] = gaussian(float64(k-weightPoints)*step, weights)
	}
	scale := step * math.Hypot(1, weights) / (gaussianArea * weights)
	heights := make([]float64, 2*(ownPoints+weightPoints)+1)
	for i := range 2*ownPoints + 1 {
		height := scale * own.at(float64(i-ownPoints)*step)
		for k, weight := range kernel {
			heights[i+k] += height * weight
		}
	}
	return blurredPeak{heights: heights, first: -float64(ownPoints+weightPoints) * step, step: step}
}

func (b blurredPeak) at(distance float64) float64 {
	place := (distance - b.first) / b.step
	if !(place >= 0 && place < float64(len(b.heights)-1)) {
		return 0
	}
	i := int(place)
	return b.heights[i] + (place-float64(i))*(b.heights[i+1]-b.heights[i])
}

// shapedChannels is profileChannels for peaks that are not Gaussian.
func (s *Spectrum) shapedChannels(places Peaks, components []Peaks, offset float64, weightsWidth func(mz float64) float64) Channels {
	c := newChannels(places, len(components))
	peak := newBlurredPeak(s.shape, weightsWidth(s.centre)/s.Width(s.centre))
	for j, component := range components {
		if !s.showsEnough(component, offset) {
			continue
		}
		for _, p := range component {
			mz := p.MZ * (1 + offset)
			width := s.Width(mz)
			height, reach := p.Height*s.Width(s.centre)/width, -peak.first*width
			for i := places.FirstFrom(mz - reach); i < len(places) && places[i].MZ < mz+reach; i++ {
				c.Columns[j][i] += height * peak.at((places[i].MZ-mz)/width)
			}
		}
	}
	return c
}

// skews strides away from a symmetric fit on both sides, until the fits are too poor to count.
// The apex, the width and the wings move with the skew, so each stride fits them anew.
func (p *profileSearch) skews(symmetric calibration) []calibration {
	if symmetric.width == 0 && p.known.Width == nil {
		symmetric = p.try(symmetric.offset, p.Width(p.centre), shape{})
	}
	fits := []calibration{p.settle(symmetric)}
	for _, stride := range []float64{-skewStride, skewStride} {
		c, moved := fits[0], 0.0
		for skew := stride; math.Abs(skew) <= mostSkew; skew += stride {
			next := p.settle(p.try(p.allowed(c.offset+moved), c.width, shape{skew, c.shape.wings}))
			c, moved = next, next.offset-c.offset
			if !(c.cost < slices.MinFunc(fits, byCost).cost+negligibleCost) {
				break
			}
			fits = append(fits, c)
		}
	}
	return fits
}

// allowed holds an envelope's offset to the limit. Resolved peaks say where they lie, be that beyond it.
func (p *profileSearch) allowed(offset float64) float64 {
	if !p.IsEnvelope() {
		return offset
	}
	return max(-p.reach, min(p.reach, offset))
}

// settle improves the offset, the width and the wings of a calibration in turn, until that gains little.
func (p *profileSearch) settle(c calibration) calibration {
	const (
		nudge      = 0.03 // of the width
		wingsNudge = 0.05
		mostRounds = 8
		littleGain = 0.05 // of cost
	)
	offsetNudge := nudge * min(p.spacing, p.Width(p.centre)) / p.centre
	byOffset := func(steps float64) calibration {
		return p.try(p.allowed(c.offset+steps*offsetNudge), c.width, c.shape)
	}
	byWidth := func(steps float64) calibration {
		width := c.width * math.Exp(steps*nudge)
		if p.isWidthRough {
			width = max(p.narrowest, min(p.widest, width))
		}
		return p.try(c.offset, width, c.shape)
	}
	byWings := func(steps float64) calibration {
		return p.try(c.offset, c.width, shape{c.shape.skew, c.shape.wings + steps*wingsNudge})
	}
	for range mostRounds {
		before := c.cost
		c = downhill(c, byOffset)
		if p.known.Width == nil {
			c = downhill(c, byWidth)
		}
		c = downhill(c, byWings)
		if before-c.cost < littleGain {
			break
		}
	}
	return c
}

// downhill tries a step to either side, and then the vertex of the parabola through the three costs.
func downhill(c calibration, at func(steps float64) calibration) calibration {
	const farthest = 3 // in steps
	fits := []calibration{c, at(-1), at(1)}
	if curvature := fits[1].cost + fits[2].cost - 2*c.cost; curvature > 0 {
		vertex := (fits[1].cost - fits[2].cost) / (2 * curvature)
		fits = append(fits, at(max(-farthest, min(farthest, vertex))))
	}
	return slices.MinFunc(fits, byCost)
}
