// Package nominal adds up a molecule's isotopologues by nucleon count, as a product
// of truncated polynomials. Every term is positive, so tails keep their digits.
package nominal

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// ErrTooWide refuses a pattern that would take many seconds.
var ErrTooWide = errors.New("the nominal pattern is wider than the limit of about 150,000 peaks")

const widest = 150_000

// A pass drops coefficients below a floor, and so knows those that are a margin
// above it to 12 digits.
const (
	shallow = 1e-23
	deep    = 1e-290
	margin  = 1e13
)

// An Engine finds ever smaller peaks of one molecule, and keeps its memory for the
// next. A peak keeps the bits of the first pass that knows it.
type Engine struct {
	// Context, if it is not nil, stops Deepen when it ends. The error is its cause.
	Context context.Context

	arena
	m        *molecule.Data
	passes   int
	factors  []series
	known    []peaklist.Peak // by shift
	floors   [2]float64      // the log-probability that unknown peaks lie below, on each side
	complete []peaklist.Peak
}

// Load sets the molecule.
func (e *Engine) Load(m *molecule.Data) { e.m, e.passes, e.known = m, 0, e.known[:0] }

// Deepen returns, by shift, all peaks above a log-probability that is lower with
// each call, and in the end -Inf.
func (e *Engine) Deepen() (peaks []peaklist.Peak, floor float64, err error) {
	e.ctx = e.Context
	switch e.passes++; e.passes {
	case 1, 2:
		floor := [...]float64{shallow, deep}[e.passes-1]
		e.pass(0, floor)
		if floor = math.Log(floor * margin); !e.trimmed {
			floor = math.Inf(-1)
		}
		e.floors = [2]float64{floor, floor}
	default:
		e.extend()
	}
	if err := stop.Err(e.Context); err != nil {
		return nil, 0, err
	}
	if e.overrun || e.passes > 2 && len(e.known) > widest {
		return nil, 0, ErrTooWide
	}
	if floor = max(e.floors[0], e.floors[1]); e.passes <= 2 {
		return e.known, floor, nil
	}
	e.complete = slices.DeleteFunc(append(e.complete[:0], e.known...), func(p peaklist.Peak) bool { return p.LogProbability() < floor })
	return e.complete, floor, nil
}

// extend reaches past underflow on the side that is known least. It weighs each
// isotope by exp(tilt × shift), which moves the pattern's bulk to the edge of what
// is known, and leaves each nucleon count's mean mass as it was.
func (e *Engine) extend() {
	side, direction := 0, -1.0
	if e.floors[1] > e.floors[0] {
		side, direction = 1, 1
	}
	edge := func() peaklist.Peak { return e.known[side*(len(e.known)-1)] }
	const steepest = 1500 // outweighs any ratio of two abundances
	if end, _ := e.tiltedMoments(direction * steepest); direction*(end-float64(edge().Shift)) < 0.5 {
		e.floors[side] = math.Inf(-1)
		return
	}
	low, high := 0.0, float64(steepest)
	for range 50 {
		if mean, _ := e.tiltedMoments(direction * (low + high) / 2); direction*(mean-float64(edge().Shift)) < 0.5 {
			low = (low + high) / 2
		} else {
			high = (low + high) / 2
		}
	}
	e.pass(direction*high, deep)
	e.floors[side] = min(e.floors[side], edge().LogProbability())
}

// weights calls f with each isotope's shift, mass offset and tilted share, and
// returns the logarithm of what the shares were divided by.
func weights(part molecule.Part, tilt float64, f func(shift int, offset, share float64)) (logTotal float64) {
	kind := part.Element
	exponent := func(i int) float64 {
		return kind.Logs[i] + float64(tilt*float64(kind.Isotopes[i].MassNumber-kind.Mono.MassNumber))
	}
	if tilt != 0 {
		top, total := math.Inf(-1), 0.0
		for i := range kind.Isotopes {
			top = max(top, exponent(i))
		}
		for i := range kind.Isotopes {
			total += math.Exp(exponent(i) - top)
		}
		logTotal = top + math.Log(total)
	}
	for i, isotope := range kind.Isotopes {
		if tilt != 0 {
			isotope.Abundance = math.Exp(exponent(i) - logTotal)
		}
		f(isotope.MassNumber-kind.Mono.MassNumber, isotope.Mass-kind.Mono.Mass, isotope.Abundance)
	}
	return logTotal
}

func (e *Engine) tiltedMoments(tilt float64) (mean, variance float64) {
	for _, part := range e.m.Parts {
		var first, second float64
		weights(part, tilt, func(shift int, _, share float64) {
			first, second = first+share*float64(shift), second+share*float64(shift*shift)
		})
		mean, variance = mean+float64(part.Count)*first, variance+float64(part.Count)*(second-first*first)
	}
	return mean, variance
}

func (e *Engine) atom(part molecule.Part, tilt float64) (s series, logTotal float64) {
	low, high := math.MaxInt, math.MinInt
	for _, isotope := range part.Element.Isotopes {
		low, high = min(low, isotope.MassNumber), max(high, isotope.MassNumber)
	}
	s = series{polynomial{low - part.Element.Mono.MassNumber, e.zeros(high - low + 1)}, e.zeros(high - low + 1)}
	return s, weights(part, tilt, func(shift int, offset, share float64) {
		s.values[shift-s.low] += share
		s.moments[shift-s.low] += float64(share * offset)
	})
}

// pass adds the peaks that it knows to e.known.
func (e *Engine) pass(tilt, floor float64) {
	e.memory, e.factors, e.trimmed = e.memory[:0], e.factors[:0], false
	_, variance := e.tiltedMoments(tilt)
	if e.overrun = -8*math.Log(floor)*variance > widest*widest; e.overrun {
		return
	}
	logScale := 0.0
	for _, part := range e.m.Parts {
		atom, logTotal := e.atom(part, tilt)
		e.factors, logScale = append(e.factors, e.power(atom, part.Count, floor)), logScale+float64(float64(part.Count)*logTotal)
	}
	slices.SortStableFunc(e.factors, func(a, b series) int { return len(a.values) - len(b.values) })
	all := e.factors[0]
	for _, factor := range e.factors[1:] {
		all = e.join(all, factor, floor)
	}
	total := 0.0
	for _, value := range all.values {
		total += value
	}
	old := len(e.known)
	for i, value := range all.values {
		if value == 0 || (e.trimmed || tilt != 0) && value < floor*margin {
			continue
		}
		p := peaklist.Peak{MZ: e.m.Monoisotopic + all.moments[i]/value/e.m.Divisor(), Probability: value / total, Shift: all.low + i}
		if tilt != 0 || p.Probability < peaklist.Tiny {
			p.Log = math.Log(p.Probability) + logScale - float64(tilt*float64(p.Shift))
			p.Probability = math.Exp(p.Log)
		}
		e.known = append(e.known, p)
	}
	if old > 0 {
		slices.SortStableFunc(e.known, func(a, b peaklist.Peak) int { return a.Shift - b.Shift })
		e.known = slices.CompactFunc(e.known, func(a, b peaklist.Peak) bool { return a.Shift == b.Shift })
	}
}
