package measured

import (
	"math"
	"slices"
)

// A profile's peak is close, evenly spaced points that fall away from its top. So are the
// centroids of a large ion. But those lie one nucleon apart at a whole charge, the hump is as
// broad as isotopes make one of that mass, and no grid goes on beyond it.

// HasProfile reports whether the scan's points, which the caller has sorted, are a profile.
func (s *Scan) HasProfile(points Peaks) bool {
	return s.IsProfile || !s.IsCentroided && isProfile(points)
}

// These are judgements, not fits.
const (
	widest      = 0.26 // in m/z: a profile has at least four points to a unit
	widestShare = 2e-4 // or of the m/z, where native proteins lie

	unevenness = 0.35 // how far a gap may differ from the mean; printed m/z values are rounded
	shoulder   = 0.2  // the share of the top that its two neighbours reach together
)

// isProfile reports whether most of the tallest points are on a sampled curve. One is
// not enough, since a dense list of centroids has some that look so by chance.
func isProfile(points Peaks) bool {
	const sampled = 15
	votes := 0
	for _, i := range points.TallestFew(sampled) {
		switch {
		case i < 2 || i+2 >= len(points) || points[i].Height < points[i-2+points[i-2:i+3].Tallest()].Height: // it is on a flank
		case isTopOfCurve(points[i-2:i+3]) && isSampled(points, i):
			votes++
		default:
			votes--
		}
	}
	return votes > 0
}

// isSampled reports whether the top of a curve is a profile's. Coarse points must show their grid
// if they are spaced like the centroids of a protein with a charge of one to three.
func isSampled(points Peaks, top int) bool {
	const coarseLeeway = 0.05 // in Da; such centroids scatter widely
	five := points[top-2 : top+3]
	if spacing, _ := five.spacing(); spacing >= widest {
		_, scatter := five.spacing()
		isNucleon := math.Abs(math.Round(nucleon/spacing)*spacing-nucleon) < coarseLeeway
		return !isNucleon && scatter < coarseLeeway*spacing || five.isRoundGrid() || gridGoesOn(points, top)
	}
	return !isIsotopeCluster(points, top)
}

// spacing is the mean gap between points, and scatter the most that one differs from that.
func (p Peaks) spacing() (mean, scatter float64) {
	mean = (p[len(p)-1].MZ - p[0].MZ) / float64(len(p)-1)
	for i := range p[1:] {
		scatter = max(scatter, math.Abs(p[i+1].MZ-p[i].MZ-mean))
	}
	return mean, scatter
}

// isTopOfCurve reports whether close, evenly spaced points fall away from the middle one of five.
func isTopOfCurve(five Peaks) bool {
	spacing, scatter := five.spacing()
	if spacing <= 0 || spacing >= max(widest, widestShare*five[2].MZ) || scatter > unevenness*spacing {
		return false
	}
	inner := five[1].Height + five[3].Height
	outer := five[0].Height + five[4].Height
	margin := shoulder * five[2].Height
	return inner > margin && outer < inner+margin
}

// around returns the points around a top, five at least, for as long as each further one and its gap pass a test.
func (p Peaks) around(top int, passes func(point Peak, gap float64) bool) Peaks {
	first, last := top-2, top+2
	for first > 0 && passes(p[first-1], p[first].MZ-p[first-1].MZ) {
		first--
	}
	for last+1 < len(p) && passes(p[last+1], p[last+1].MZ-p[last].MZ) {
		last++
	}
	return p[first : last+1]
}

// isIsotopeCluster reports whether the evenly spaced points around a top are the centroids of one ion.
func isIsotopeCluster(points Peaks, top int) bool {
	const (
		highestCharge = 100
		foot          = 0.05 // of the top; weaker centroids are placed poorly

		leeway = 0.01 // in Da: any ion's mean gap is that near nucleon

		// Against an ordinary ion's, a cluster is narrower with much fluorine or iodine, and broader with metals.
		narrowest, broadest = 0.55, 4
	)
	near, _ := points[top-2 : top+3].spacing()
	hump := points.around(top, func(p Peak, gap float64) bool {
		return p.Height > foot*points[top].Height && math.Abs(gap-near) < unevenness*near
	})
	spacing, _ := hump.spacing()
	charge := math.Round(nucleon / spacing)
	if charge > highestCharge || math.Abs(charge*spacing-nucleon) > leeway {
		return false
	}
	breadth := hump.spread() / spacing / math.Sqrt(IsotopeVariance*charge*points[top].MZ)
	return breadth > narrowest && breadth < broadest && !hump.isRoundGrid() && !gridGoesOn(points, top)
}

// spread is the standard deviation of the m/z, weighted by height.
func (p Peaks) spread() float64 {
	var sum, squares float64
	for _, point := range p {
		offset := point.MZ - p[0].MZ
		sum += point.Height * offset
		squares += point.Height * offset * offset
	}
	total := p.Height()
	return math.Sqrt(max(0, squares/total-(sum/total)*(sum/total)))
}

// isRoundGrid reports whether points lie a constant step apart, or a whole number to each m/z.
// An ion's gaps vary, even when they are computed, and their mean is seldom just 1 Da.
func (p Peaks) isRoundGrid() bool {
	const exactly = 1e-9 // in m/z
	spacing, scatter := p.spacing()
	rounding := gapRounding(p)
	return scatter <= exactly || scatter <= rounding && math.Abs(spacing-1/math.Round(1/spacing)) <= rounding/float64(len(p)-1)
}

// gridGoesOn reports whether smoothly spaced points lead from a top to nothing, or through a valley
// to another peak. Measured centroids scatter, and computed ones only fall away.
func gridGoesOn(points Peaks, top int) bool {
	const (
		nothing = 1e-9 // of the top
		valley  = 1.5  // the rise from a low point that shows another peak
	)
	spacing, _ := points[top-2 : top+3].spacing()
	widening := 2 * spacing * spacing / points[top].MZ // from gap to gap, on an FT-ICR's grid; others have less
	leeway := gapRounding(points[top-2:top+3]) + widening
	for _, step := range []int{-1, 1} {
		lowest := points[top].Height
		for i := top + step; i >= 0 && i < len(points); i += step {
			if _, scatter := points[i-step-1 : i-step+2].spacing(); 2*scatter > leeway {
				break
			}
			if lowest = min(lowest, points[i].Height); lowest < nothing*points[top].Height || points[i].Height > valley*lowest {
				return true
			}
		}
	}
	return false
}

// gapRounding is the most by which a grid's gaps differ, as these of its points are written.
func gapRounding(points Peaks) float64 {
	const margin = 1.01
	step := points.roundingAmong(0.1, 0.01, 1e-3, 1e-4, 1e-5)
	if !slices.ContainsFunc(points, func(p Peak) bool { return float64(float32(p.MZ)) != p.MZ }) {
		step = max(step, 2*singlePrecision*points[0].MZ)
	}
	return margin * step
}
