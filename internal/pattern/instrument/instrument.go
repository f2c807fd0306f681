// Package instrument gives a molecule's pattern a peak shape, and finds the
// centroids of that profile.
//
// A profile is a sum over sticks (isotopologues, which have no width) where there
// are few, and else the inverse Fourier transform of a product of characteristic
// functions. Both fill the same grid, the multiples of a step. Each way is planned
// first, and the one that is less work is taken.
package instrument

import (
	"context"
	"math"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/cluster"
	"github.com/isopeak/isopeak/internal/pattern/fine"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

const (
	// Floor is the least share of the tallest that is reported of a molecule with
	// more than fewIsotopologues. The transform's rounding hides what lies below.
	Floor = 1e-10

	// fewIsotopologues are so quick to sum that no floor is needed.
	fewIsotopologues = 2000

	// lorentzianThreshold stands in for a threshold of 0, since a Lorentzian's tails
	// have no end. It is reached 500 widths from the centre.
	lorentzianThreshold = 1e-6

	// accuracy is how close a profile is promised to be, as a share of its tallest point.
	accuracy = 1e-4

	// finestStep, as a share of the m/z, is some 50 units in its last place. Finer
	// points could not be told apart.
	finestStep = 1e-14

	sigmasInWidth = 2.3548200450309493 // 2√(2 ln 2)

	// pointsPerPoll is how often a cheap loop asks whether to stop: every few
	// milliseconds at most.
	pointsPerPoll = 1 << 12
)

// A Curve says how to draw a profile.
type Curve struct {
	Width      float64 // at half the height
	Step       float64 // points lie at its multiples
	Lorentzian bool
	Threshold  float64         // the least share of the tallest point that is wanted; may be 0
	MaxPeaks   int             // of the result
	Context    context.Context // stops the work when it ends; may be nil

	Window   Window
	Fragment *cluster.Choice // the weights of its clusters, if the molecule is a fragment
}

// A segment is consecutive points of a profile: the probability per step.
type segment struct {
	first  int // in steps
	values []float64
	noise  float64 // no error is larger
}

// A Renderer keeps its memory from one molecule to the next.
type Renderer struct {
	Curve
	LogScale float64 // of the factor that makes the last result's heights probabilities

	m      *molecule.Data
	engine fine.Engine
	floor  float64 // of what is reported

	slope, nearEdge float64      // the tilt for each m/z, and the end of the window at which it is 1
	stretches       [][2]float64 // of the last centroids, by m/z

	base    float64 // the m/z of the commonest isotopes
	factors []factor

	mz, probability, values []float64
	windows                 []window
	spectrum                []complex128
	transform               *fourier.FFT
}

// render passes the profile to use, by rising m/z, and stops at its first error.
func (r *Renderer) render(m *molecule.Data, c Curve, use func(segment) error) error {
	r.Curve = c
	r.tiltTowardsWindow(m)
	yield := func(s segment) error {
		if s = r.untilt(s); len(s.values) == 0 {
			return nil
		}
		return use(s)
	}
	r.floor = Floor
	r.Threshold = max(c.Threshold, Floor)
	if c.Lorentzian && c.Threshold == 0 {
		r.Threshold = lorentzianThreshold
	}
	if r.Step < finestStep*m.Average() {
		return c.tooManyPoints()
	}

	grid := r.planGrid()
	if c.Fragment != nil { // its transform is no product over its atoms
		grid.work = math.Inf(1)
	}
	sticks, bySticks := r.planSticks(min(grid.work, maxWork), c.Threshold)
	if err := stop.Err(c.Context); err != nil {
		return err
	}
	if bySticks {
		if !c.allows(sticks) {
			return c.tooManyPoints()
		}
		return r.sumSticks(yield)
	}

	r.floor = Floor
	if !c.allows(grid.cost) {
		return c.tooManyPoints()
	}
	whole, err := r.invert(grid)
	if err != nil {
		return err
	}
	return yield(whole)
}

// Profile appends the points that pass the curve's threshold, and perhaps more.
func (r *Renderer) Profile(dst []peaklist.Peak, m *molecule.Data, c Curve) ([]peaklist.Peak, error) {
	// A point right at the threshold is left for the caller's cut-offs to decide.
	const leniency = 0.999
	tallest := 0.0
	err := r.render(m, c, func(s segment) error {
		if c.Window.To > 0 {
			s = s.within(c.Window.From, c.Window.To, c.Step)
		}
		for _, value := range s.values {
			tallest = max(tallest, value)
		}
		least := max(s.noise, r.Threshold*tallest*leniency)
		for i, value := range s.values {
			if i%pointsPerPoll == 0 {
				if err := stop.Err(c.Context); err != nil {
					return err
				}
			}
			if value > least && s.first+i > 0 {
				dst = append(dst, peaklist.Peak{MZ: multiple(s.first+i, c.Step), Probability: value})
			}
		}
		return nil
	})
	if err != nil {
		return dst[:0], err
	}
	return above(dst, r.Threshold*leniency), nil
}

// multiple makes 150058 steps of 0.001 come out as 150.058.
func multiple(steps int, step float64) float64 {
	perUnit := math.Round(1 / step)
	if 1/perUnit == step {
		return float64(steps) / perUnit
	}
	return float64(steps) * step
}

// above drops the peaks below a share of the tallest.
func above(peaks []peaklist.Peak, share float64) []peaklist.Peak {
	passed, _, _ := peaklist.CutOffs{Threshold: share}.Apply(peaks[:0], peaks)
	return passed
}
