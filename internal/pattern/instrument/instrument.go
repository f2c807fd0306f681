// Package instrument gives a molecule's pattern a peak shape, and finds the
// centroids of that profile.
//
// A profile is a sum over sticks where there are few, and else the inverse Fourier
// transform of a product of characteristic functions. Both fill the same grid.
package instrument

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/pattern/fine"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// ErrTooManyPoints is in the error for a profile that neither way can give in some
// seconds.
var ErrTooManyPoints = errors.New("too many points")

func (c Curve) tooFine() error {
	millions := int(c.allowance()*mostPoints) >> 20
	return fmt.Errorf("%w: the profile would pass the limit of %d million points", ErrTooManyPoints, millions)
}

// allowance is the share of the limits that a caller gets who takes few peaks.
func (c Curve) allowance() float64 { return max(0.25, min(1, float64(c.MaxPeaks)*4/mostPoints)) }

func (c Curve) allows(points int, work float64) bool {
	return float64(points) <= c.allowance()*mostPoints && work <= c.allowance()*mostWork
}

const (
	mostPoints = 1 << 24
	mostWork   = 6e9 // about nanoseconds

	// Floor is the least share of the tallest that is reported of a molecule with
	// more than few isotopologues. Rounding hides what lies below.
	Floor = 1e-10
	few   = 2000

	sigmasInWidth = 2.3548200450309493 // 2√(2 ln 2)
)

// A Curve says how to draw a profile.
type Curve struct {
	Width      float64 // at half the height
	Step       float64 // points lie at its multiples
	Lorentzian bool
	Threshold  float64 // the least share of the tallest point that is wanted; may be 0
	MaxPeaks   int     // of the result
}

// A run is consecutive points of a profile: the probability per step.
type run struct {
	first  int // in steps
	values []float64
	noise  float64 // no error is larger
}

// A Renderer keeps its memory from one molecule to the next.
type Renderer struct {
	Curve
	m      *molecule.Data
	engine fine.Engine
	floor  float64 // of what is reported

	base    float64 // the m/z of the commonest isotopes
	factors []factor

	mz, probability, values []float64
	windows                 []window
	spectrum                []complex128
	transform               *fourier.FFT
}

// render passes the profile to f, by rising m/z.
func (r *Renderer) render(m *molecule.Data, c Curve, f func(run)) error {
	r.m, r.Curve, r.floor = m, c, Floor
	if r.Threshold = max(c.Threshold, Floor); c.Lorentzian && c.Threshold == 0 {
		r.Threshold = 1e-6 // its tails have no end
	}
	if r.Step < 1e-14*m.Average() {
		return c.tooFine()
	}
	grid := r.planGrid()
	if points, work, ok := r.planSticks(min(grid.work, mostWork), c.Threshold); ok {
		if !c.allows(points, work) {
			return c.tooFine()
		}
		r.sumSticks(f)
		return nil
	}
	if r.floor = Floor; !c.allows(grid.points, grid.work) {
		return c.tooFine()
	}
	f(r.invert(grid))
	return nil
}

// Profile appends the points that pass the curve's threshold, and perhaps more.
func (r *Renderer) Profile(dst []peaklist.Peak, m *molecule.Data, c Curve) ([]peaklist.Peak, error) {
	tallest := 0.0
	err := r.render(m, c, func(run run) {
		for _, value := range run.values {
			tallest = max(tallest, value)
		}
		least := max(run.noise, r.Threshold*tallest*0.999)
		for i, value := range run.values {
			if value > least && run.first+i > 0 {
				dst = append(dst, peaklist.Peak{MZ: multiple(run.first+i, c.Step), Probability: value})
			}
		}
	})
	return above(dst, r.Threshold*0.999), err
}

// multiple makes 150058 steps of 0.001 come out as 150.058.
func multiple(steps int, step float64) float64 {
	if perUnit := math.Round(1 / step); 1/perUnit == step {
		return float64(steps) / perUnit
	}
	return float64(steps) * step
}

// above drops the peaks below a share of the tallest.
func above(peaks []peaklist.Peak, share float64) []peaklist.Peak {
	passed, _, _ := peaklist.CutOffs{Threshold: share}.Apply(peaks[:0], peaks)
	return passed
}
