package multinomial

import (
	"math"

	"github.com/isopeak/isopeak/internal/pattern/layer"
)

// A side moves atoms from one isotope to the other, one at a time.
type side struct {
	giver, taker  int // their counts
	odds, logOdds float64
	exact         float64 // the depth before rounding
	depth, prob   float64
}

func (s *side) step() {
	if s.giver == 0 {
		s.depth = math.Inf(1)
		return
	}
	s.taker++
	ratio := float64(s.giver) / float64(s.taker) * s.odds
	if uint(s.giver) < uint(len(logs)) && uint(s.taker) < uint(len(logs)) {
		s.exact += logs[s.taker] - logs[s.giver] - s.logOdds
	} else {
		s.exact -= math.Log(ratio)
	}
	s.giver--
	if s.depth = onGrid(s.exact); s.depth > 0 {
		s.prob *= ratio
	} else { // a second mode
		s.depth, s.exact = 0, 0
	}
}

// binomial lists a part with two isotopes. Its two slopes merge into sorted
// order as they are walked.
func (w *Walker) binomial(dst *layer.List, g Group, bound float64, most int, prob float64) {
	common, rare := &w.Sites[g.From], &w.Sites[g.From+1]
	atoms, logOdds := common.atoms, rare.logRate-common.logRate
	var up, down side
	up.giver, up.taker, up.odds, up.logOdds, up.prob = common.Mode, rare.Mode, rare.rate/common.rate, logOdds, prob
	if down.depth = math.Inf(1); rare.Mode > 0 {
		down.giver, down.taker, down.odds, down.logOdds, down.prob = rare.Mode, common.Mode, common.rate/rare.rate, -logOdds, prob
		down.step()
	}
	upIsLighter := rare.step < common.step
	for most = min(most, atoms+1); most > 0; most-- {
		next, count := &up, up.taker
		if down.depth < up.depth || down.depth == up.depth && !upIsLighter {
			next, count = &down, down.giver
		}
		if next.depth > bound {
			return
		}
		dst.Reserve(1)
		dst.Push(next.depth, next.prob, w.mass(rare, count)+w.mass(common, atoms-count))
		if dst.Traced {
			w.record(dst, int32(g.From), int32(atoms-count), int32(g.From+1), int32(count))
		}
		if w.stopped(1) {
			return
		}
		next.step()
	}
}
