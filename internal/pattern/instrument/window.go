package instrument

import (
	"math"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/pattern/tilt"
)

// A Window is the stretch of m/z that is wanted of a profile. The zero Window is all of it.
type Window struct {
	From, To float64

	// IsFaint says that it holds so little of the probability that it might lie under
	// the Floor. A Gaussian profile is then drawn from a molecule that is tilted by mass.
	// That multiplies the curve by exp(slope × m/z) and moves it by slope × σ², and both
	// are undone exactly.
	IsFaint bool
}

func (w Window) holds(mz float64) bool { return w.To == 0 || mz >= w.From && mz <= w.To }

// tiltTowardsWindow sets the molecule that is drawn, and how to undo its tilt.
func (r *Renderer) tiltTowardsWindow(m *molecule.Data) {
	r.m, r.slope, r.LogScale = m, 0, 0
	w := r.Window
	if !w.IsFaint || r.Lorentzian || w.holds(m.Average()) {
		return
	}
	charge, variance := m.Divisor(), math.Pow(r.Width/sigmasInWidth, 2)
	direction, target := 1.0, min(w.To, w.From+0.5/charge) // the middle of the nearest cluster
	r.nearEdge = w.From
	if w.To < m.Average() {
		direction, target = -1, max(w.From, w.To-0.5/charge)
		r.nearEdge = w.To
	}
	steepness := tilt.Solve(direction, func(steepness float64) bool {
		const slack = 0.25 // in Da, since no mean reaches the last cluster itself
		mean, _ := tilt.Tilt{Steepness: steepness, ByMass: true}.Moments(m)
		return direction*(m.Monoisotopic+mean/charge+steepness*charge*variance-target) >= -slack/charge
	})
	tilted, logScale := tilt.Tilt{Steepness: steepness, ByMass: true}.Molecule(m)
	r.m, r.slope = tilted, steepness*charge
	tilted.Monoisotopic += r.slope * variance
	r.LogScale = logScale - r.slope*(r.nearEdge-m.Monoisotopic) + r.slope*r.slope*variance/2
}

// untilt gives a segment its true shape near the window, and cuts off the rest.
func (r *Renderer) untilt(s segment) segment {
	// A centroid that the cut runs through must lie far outside the window.
	const marginRise = 20 // the logarithm of what the curve is multiplied by at the cut
	if r.slope == 0 {
		return s
	}
	if cut := r.nearEdge - marginRise/r.slope; r.slope > 0 {
		s = s.within(cut, math.MaxFloat32, r.Step)
	} else {
		s = s.within(0, cut, r.Step)
	}
	for i := range s.values {
		s.values[i] *= math.Exp(-r.slope * (float64(s.first+i)*r.Step - r.nearEdge))
	}
	return s
}

// within returns a segment's points in a range of m/z.
func (s segment) within(from, to, step float64) segment {
	place := func(steps float64) int { return int(max(0, min(float64(len(s.values)), steps-float64(s.first)))) }
	first, end := place(math.Ceil(from/step)), place(math.Floor(to/step)+1)
	return segment{first: s.first + first, values: s.values[first:max(first, end)], noise: s.noise}
}
