package nominal

import (
	"math"

	"github.com/isopeak/isopeak/internal/pattern/tilt"
)

// extendTail reaches past underflow in the tail that is known least, with a pass
// whose mean lies just beyond the last known peak.
func (e *Engine) extendTail() {
	tail, direction, limit := lightTail, -1.0, e.low
	if e.floors[heavyTail] > e.floors[lightTail] {
		tail, direction, limit = heavyTail, 1, e.high
	}
	edge := float64(e.known[e.outermost(tail)].Shift)
	passesEdge := func(steepness float64) bool {
		mean, _ := tilt.Tilt{Steepness: steepness}.Moments(e.m)
		return direction*(mean-edge) >= 0.5 // halfway to the next nucleon count
	}
	// It may be that no peak beyond is wanted, or that no isotopologue lies there.
	if direction*(edge-float64(limit)) >= 0 || !passesEdge(direction*tilt.Steepest) {
		e.floors[tail] = math.Inf(-1)
		return
	}
	e.pass(tilt.Solve(direction, passesEdge), deepFloor)
	e.floors[tail] = min(e.floors[tail], e.known[e.outermost(tail)].LogProbability())
}

// outermost is the index of the last known peak of a tail.
func (e *Engine) outermost(tail int) int {
	if tail == lightTail {
		return 0
	}
	return len(e.known) - 1
}

func (e *Engine) tiltedMoments(steepness float64) (mean, variance float64) {
	return tilt.Tilt{Steepness: steepness}.Moments(e.m)
}
