// Package nominal adds up a molecule's isotopologues by nucleon count, as a product
// of truncated polynomials. Every term is positive, so tails keep their digits.
//
// One atom is a polynomial whose coefficient of x^s is the share of the isotope
// with a shift of s nucleons: chlorine is 0.76 + 0.24x². A molecule is the product
// of its atoms, so Cl2 is 0.57 + 0.37x² + 0.06x⁴.
//
// A pass works that product out, and drops the coefficients below a floor as it
// goes. The first pass is shallow and quick, and the second reaches almost to
// underflow. Later ones tilt the abundances (tilt.go) to see farther still.
package nominal

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// ErrTooWide refuses a pattern that would take many seconds.
var ErrTooWide = errors.New("the nominal pattern is wider than the limit of about 150,000 peaks")

// maxWidth is the limit in ErrTooWide. The work grows as its square.
const maxWidth = 150_000

const (
	// A coefficient that is this many times the floor has lost less than its
	// twelfth digit to what was dropped.
	trustedAboveFloor = 1e13

	// The first pass knows the peaks down to 1e-10, which is enough for most queries.
	shallowFloor = 1e-23
	// Later passes go as low as leaves a float64 its full precision, with room for
	// the lower floors within a power.
	deepFloor = 1e-290
)

// The two tails of a pattern.
const (
	lightTail = iota
	heavyTail
)

// An Engine finds ever smaller peaks of one molecule, and keeps its memory for the
// next. A peak keeps the bits of the first pass that knows it.
type Engine struct {
	// Context, if it is not nil, stops Deepen when it ends. The error is its cause.
	Context context.Context

	arena
	m        *molecule.Data
	passes   int
	factors  []series        // one for each part
	known    []peaklist.Peak // by shift
	floors   [2]float64      // the log-probability that unknown peaks lie below, in each tail
	complete []peaklist.Peak // those of known that lie above both floors
}

// Load sets the molecule.
func (e *Engine) Load(m *molecule.Data) {
	e.m = m
	e.passes = 0
	e.known = e.known[:0]
	e.err = nil
}

// Deepen returns, by shift, all peaks above a log-probability that is lower with
// each call, and in the end -Inf. After an error, the molecule must be loaded again.
func (e *Engine) Deepen() (peaks []peaklist.Peak, floor float64, err error) {
	if err := stop.Err(e.Context); err != nil {
		return nil, 0, err
	}
	e.ctx = e.Context
	e.passes++
	switch e.passes {
	case 1:
		peaks = e.plainPass(shallowFloor)
	case 2:
		peaks = e.plainPass(deepFloor)
	default:
		peaks = e.tiltedPass()
	}
	e.ctx = nil
	if e.err != nil {
		return nil, 0, e.err
	}
	return peaks, e.floor(), nil
}

func (e *Engine) floor() float64 { return max(e.floors[lightTail], e.floors[heavyTail]) }

// plainPass returns the peaks that a pass with the true abundances knows.
func (e *Engine) plainPass(floor float64) []peaklist.Peak {
	e.pass(0, floor)
	unknownBelow := math.Inf(-1)
	if e.trimmed {
		unknownBelow = portable.Log(floor * trustedAboveFloor)
	}
	e.floors = [2]float64{unknownBelow, unknownBelow}
	return e.known
}

// tiltedPass extends one tail, and returns the peaks down to where both are known.
func (e *Engine) tiltedPass() []peaklist.Peak {
	e.extendTail()
	if len(e.known) > maxWidth {
		e.err = ErrTooWide
	}
	floor := e.floor()
	e.complete = e.complete[:0]
	for _, p := range e.known {
		if p.LogProbability() >= floor {
			e.complete = append(e.complete, p)
		}
	}
	return e.complete
}

// pass adds the peaks that it knows to e.known.
func (e *Engine) pass(tilt, floor float64) {
	e.reset()
	// A bell curve falls to the floor at √(-2 variance log floor) on each side.
	_, variance := e.tiltedMoments(tilt)
	squaredWidth := -8 * portable.Log(floor) * variance
	if squaredWidth > maxWidth*maxWidth {
		e.err = ErrTooWide
		return
	}
	all, logScale := e.multiplyParts(tilt, floor)
	if e.err != nil {
		return
	}
	total := 0.0 // 1, but for rounding that the powers have magnified
	for _, value := range all.values {
		total += value
	}
	trusted := 0.0
	if e.trimmed || tilt != 0 {
		trusted = floor * trustedAboveFloor
	}
	earlier := len(e.known)
	for i, value := range all.values {
		if value == 0 || value < trusted {
			continue
		}
		meanOffset := all.moments[i] / value
		p := peaklist.Peak{MZ: e.m.Monoisotopic + meanOffset/e.m.Divisor(), Probability: value / total, Shift: all.low + i}
		if tilt != 0 || p.Probability < peaklist.Tiny {
			p.Log = portable.Log(p.Probability) + logScale - float64(tilt*float64(p.Shift))
			p.Probability = portable.Exp(p.Log)
		}
		e.known = append(e.known, p)
	}
	if earlier > 0 { // of two peaks with one shift, the earlier stays
		slices.SortStableFunc(e.known, func(a, b peaklist.Peak) int { return a.Shift - b.Shift })
		e.known = slices.CompactFunc(e.known, func(a, b peaklist.Peak) bool { return a.Shift == b.Shift })
	}
}

// multiplyParts returns the series of the tilted molecule, and the logarithm of
// what it was divided by to add up to 1.
func (e *Engine) multiplyParts(tilt, floor float64) (all series, logScale float64) {
	e.factors = e.factors[:0]
	for _, part := range e.m.Parts {
		tilted := tiltElement(part.Element, tilt)
		e.factors = append(e.factors, e.power(e.atom(tilted), part.Count, floor))
		logScale += float64(float64(part.Count) * tilted.logTotal)
	}
	// Taking the shortest first keeps the product short for longest.
	slices.SortStableFunc(e.factors, func(a, b series) int { return len(a.values) - len(b.values) })
	all = e.factors[0]
	for _, factor := range e.factors[1:] {
		all = e.join(all, factor, floor)
	}
	return all, logScale
}

// atom returns the series of one atom.
func (e *Engine) atom(t tiltedElement) series {
	low, high := math.MaxInt, math.MinInt
	for i := range t.Isotopes {
		low = min(low, t.shift(i))
		high = max(high, t.shift(i))
	}
	values := e.zeros(high - low + 1)
	moments := e.zeros(high - low + 1)
	for i, isotope := range t.Isotopes {
		share := t.share(i)
		values[t.shift(i)-low] += share
		moments[t.shift(i)-low] += float64(share * (isotope.Mass - t.Mono.Mass))
	}
	return series{polynomial{low, values}, moments}
}
