package nominal

import (
	"math"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/machine/portable"
)

// To tilt a molecule is to weigh each isotope by exp(tilt × shift). Every
// isotopologue of one nucleon count gains the same factor, so a peak keeps its mean
// mass, and its true probability is easily had back. The bulk of the pattern moves
// into a tail that would otherwise underflow.
const (
	// steepestTilt outweighs any ratio of two abundances, which is at most e^745.
	steepestTilt = 1500
	// tiltBisections find a tilt to 1e-12, which moves no pattern's mean noticeably.
	tiltBisections = 50
)

// extendTail reaches past underflow in the tail that is known least, with a pass
// whose mean lies just beyond the last known peak.
func (e *Engine) extendTail() {
	tail, direction := lightTail, -1.0
	if e.floors[heavyTail] > e.floors[lightTail] {
		tail, direction = heavyTail, 1
	}
	edge := float64(e.known[e.outermost(tail)].Shift)
	passesEdge := func(steepness float64) bool {
		mean, _ := e.tiltedMoments(direction * steepness)
		return direction*(mean-edge) >= 0.5 // halfway to the next nucleon count
	}
	if !passesEdge(steepestTilt) { // no isotopologue lies beyond
		e.floors[tail] = math.Inf(-1)
		return
	}
	low, high := 0.0, float64(steepestTilt)
	for range tiltBisections {
		middle := float64((low + high) / 2)
		if passesEdge(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	e.pass(direction*high, deepFloor)
	e.floors[tail] = min(e.floors[tail], e.known[e.outermost(tail)].LogProbability())
}

// outermost is the index of the last known peak of a tail.
func (e *Engine) outermost(tail int) int {
	if tail == lightTail {
		return 0
	}
	return len(e.known) - 1
}

// tiltedMoments returns the mean and the variance of the tilted molecule's shift.
func (e *Engine) tiltedMoments(tilt float64) (mean, variance float64) {
	for _, part := range e.m.Parts {
		tilted := tiltElement(part.Element, tilt)
		var first, second float64 // the moments of one atom
		for i := range tilted.Isotopes {
			share, shift := tilted.share(i), tilted.shift(i)
			first += float64(share * float64(shift))
			second += float64(share * float64(shift*shift))
		}
		atoms := float64(part.Count)
		mean += float64(atoms * first)
		variance += float64(atoms * (second - float64(first*first)))
	}
	return mean, variance
}

// A tiltedElement is an element with its shares tilted, and scaled to add up to 1.
type tiltedElement struct {
	*element.Element
	tilt     float64
	logTotal float64 // of the tilted shares before that scaling
}

func tiltElement(e *element.Element, tilt float64) tiltedElement {
	t := tiltedElement{Element: e, tilt: tilt}
	if tilt == 0 {
		return t
	}
	largest := math.Inf(-1) // is taken out of the sum, which might overflow
	for i := range e.Isotopes {
		largest = max(largest, t.logWeight(i))
	}
	total := 0.0
	for i := range e.Isotopes {
		total += portable.Exp(t.logWeight(i) - largest)
	}
	t.logTotal = largest + portable.Log(total)
	return t
}

// shift is how many nucleons isotope i has more than the monoisotopic one.
func (t tiltedElement) shift(i int) int { return t.Isotopes[i].MassNumber - t.Mono.MassNumber }

func (t tiltedElement) logWeight(i int) float64 {
	return t.Logs[i] + float64(t.tilt*float64(t.shift(i)))
}

func (t tiltedElement) share(i int) float64 {
	if t.tilt == 0 {
		return t.Isotopes[i].Abundance
	}
	return portable.Exp(t.logWeight(i) - t.logTotal)
}
