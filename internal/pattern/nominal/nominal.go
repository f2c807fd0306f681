// Package nominal adds up a molecule's isotopologues by nucleon count, as a product
// of truncated polynomials. Every term is positive, so tails keep their digits.
//
// One atom is a polynomial whose coefficient of x^s is the share of the isotope
// with a shift of s nucleons: chlorine is 0.76 + 0.24x². A molecule is the product
// of its atoms, so Cl2 is 0.57 + 0.37x² + 0.06x⁴.
//
// A pass works that product out, and drops the coefficients below a floor as it
// goes. The first pass is shallow and quick, and the second reaches almost to
// underflow. Later ones tilt the abundances (package tilt) to see farther still.
package nominal

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
	"github.com/isopeak/isopeak/internal/pattern/tilt"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// ErrTooWide refuses a pattern that would take many seconds.
var ErrTooWide = fault.New("too-wide", "the nominal pattern is wider than the limit of about 150,000 peaks; "+
	"ask for fewer with a higher {threshold}, or merge them with {resolution}")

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
	m         *molecule.Data
	low, high int     // the shifts that are wanted
	steepness float64 // the tilt of the first two passes
	passes    int
	factors   []series        // one for each part
	known     []peaklist.Peak // by shift
	floors    [2]float64      // the log-probability that unknown peaks lie below, in each tail
	complete  []peaklist.Peak // those of known that lie above both floors
}

// Load sets the molecule.
func (e *Engine) Load(m *molecule.Data) { e.LoadRange(m, -unlimited, unlimited, 0) }

// unlimited is beyond any molecule's shifts.
const unlimited = 1 << 50

// LoadRange is Load for some shifts alone, with a tilt that makes the likeliest of them central.
func (e *Engine) LoadRange(m *molecule.Data, low, high int, steepness float64) {
	e.m = m
	e.low, e.high, e.steepness = low, high, steepness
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
		e.firstPass(shallowFloor)
	case 2:
		e.firstPass(deepFloor)
	default:
		e.extendTail()
		if len(e.known) > maxWidth {
			e.err = ErrTooWide
		}
	}
	e.ctx = nil
	if e.err != nil {
		return nil, 0, e.err
	}
	if e.passes <= 2 && e.high == unlimited { // all that is known lies above the floor
		return e.known, e.floor(), nil
	}
	return e.aboveFloor(), e.floor(), nil
}

func (e *Engine) floor() float64 { return max(e.floors[lightTail], e.floors[heavyTail]) }

// firstPass is one that is aimed at the middle of the range.
func (e *Engine) firstPass(floor float64) {
	logScale := e.pass(e.steepness, floor)
	unknownBelow := math.Inf(-1)
	if e.trimmed || e.steepness != 0 {
		unknownBelow = portable.Log(floor * trustedAboveFloor)
	}
	if e.steepness != 0 { // undoing the tilt lifts the nearer end of the range most
		unknownBelow += logScale - min(float64(e.steepness*float64(e.low)), float64(e.steepness*float64(e.high)))
	}
	e.floors = [2]float64{unknownBelow, unknownBelow}
}

// aboveFloor returns the wanted peaks down to where both tails are known.
func (e *Engine) aboveFloor() []peaklist.Peak {
	place := func(shift int) int {
		return sort.Search(len(e.known), func(i int) bool { return e.known[i].Shift >= shift })
	}
	wanted := e.known[place(e.low):place(e.high+1)]
	if len(wanted) == e.high-e.low+1 {
		e.floors = [2]float64{math.Inf(-1), math.Inf(-1)}
	}
	floor := e.floor()
	e.complete = e.complete[:0]
	for _, p := range wanted {
		if p.LogProbability() >= floor {
			e.complete = append(e.complete, p)
		}
	}
	return e.complete
}

// pass adds the peaks that it knows to e.known, and returns its tilt's logScale.
func (e *Engine) pass(steepness, floor float64) (logScale float64) {
	e.reset()
	// A bell curve falls to the floor at √(-2 variance log floor) on each side.
	_, variance := e.tiltedMoments(steepness)
	squaredWidth := -8 * portable.Log(floor) * variance
	if squaredWidth > maxWidth*maxWidth {
		e.err = ErrTooWide
		return 0
	}
	all, logScale := e.multiplyParts(steepness, floor)
	if e.err != nil {
		return 0
	}
	total := 0.0 // 1, but for rounding that the powers have magnified
	for _, value := range all.values {
		total += value
	}
	trusted := 0.0
	if e.trimmed || steepness != 0 {
		trusted = floor * trustedAboveFloor
	}
	earlier := len(e.known)
	for i, value := range all.values {
		if value == 0 || value < trusted {
			continue
		}
		meanOffset := all.moments[i] / value
		p := peaklist.Peak{MZ: e.m.Monoisotopic + meanOffset/e.m.Divisor(), Probability: value / total, Shift: all.low + i}
		if steepness != 0 || p.Probability < peaklist.Tiny {
			p.Log = portable.Log(p.Probability) + logScale - float64(steepness*float64(p.Shift))
			p.Probability = portable.Exp(p.Log)
		}
		e.known = append(e.known, p)
	}
	if earlier > 0 { // of two peaks with one shift, the earlier stays
		slices.SortStableFunc(e.known, func(a, b peaklist.Peak) int { return a.Shift - b.Shift })
		e.known = slices.CompactFunc(e.known, func(a, b peaklist.Peak) bool { return a.Shift == b.Shift })
	}
	return logScale
}

// multiplyParts returns the series of the tilted molecule, and the logarithm of
// what it was divided by to add up to 1.
func (e *Engine) multiplyParts(steepness, floor float64) (all series, logScale float64) {
	e.factors = e.factors[:0]
	for _, part := range e.m.Parts {
		tilted := tilt.Tilt{Steepness: steepness}.Element(part.Element)
		e.factors = append(e.factors, e.power(e.atom(tilted), part.Count, floor))
		logScale += float64(float64(part.Count) * tilted.LogTotal)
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
func (e *Engine) atom(t tilt.Element) series {
	low, high := tilt.ShiftsOf(t.Element)
	values := e.zeros(high - low + 1)
	moments := e.zeros(high - low + 1)
	for i, isotope := range t.Isotopes {
		share := t.Share(i)
		values[t.Shift(i)-low] += share
		moments[t.Shift(i)-low] += float64(share * (isotope.Mass - t.Mono.Mass))
	}
	return series{polynomial{low, values}, moments}
}
