package multinomial

import (
	"math"

	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/pattern/layer"
)

// A tail is one side of a binomial. It leaves the mode by moving atoms from one
// isotope to the other, one at a time.
type tail struct {
	giver, taker  int     // the two isotopes' counts
	odds, logOdds float64 // the taker's rate over the giver's
	unrounded     float64 // the depth
	depth, prob   float64
}

// start puts t at the mode.
func (t *tail) start(giver, taker *Site, prob float64) {
	t.giver = giver.Mode
	t.taker = taker.Mode
	t.odds = taker.rate / giver.rate
	t.logOdds = taker.logRate - giver.logRate
	t.prob = prob
}

// step moves one atom. With none left to move, the depth becomes infinite.
func (t *tail) step() {
	if t.giver == 0 {
		t.depth = math.Inf(1)
		return
	}
	t.taker++
	ratio := float64(t.giver) / float64(t.taker) * t.odds
	if isSmall(t.giver) && isSmall(t.taker) {
		t.unrounded += smallLogs[t.taker] - smallLogs[t.giver] - t.logOdds
	} else {
		t.unrounded -= portable.Log(ratio)
	}
	t.giver--
	t.depth = roundDepth(t.unrounded)
	if t.depth > 0 {
		t.prob *= ratio
	} else { // a second mode, which must tie with the first
		t.depth, t.unrounded = 0, 0
	}
}

// binomial is Whole for a part with two isotopes. It needs no tables and no sort:
// each tail is in order already, and the two are merged.
func (w *Walker) binomial(dst *layer.List, g Group, bound float64, limit int, prob float64) {
	lightSite, heavySite := int32(g.From), int32(g.From+1)
	if w.Sites[heavySite].massPerAtom < w.Sites[lightSite].massPerAtom {
		lightSite, heavySite = heavySite, lightSite
	}
	light, heavy := &w.Sites[lightSite], &w.Sites[heavySite]
	atoms := light.atoms

	// The mode counts as the first of the heavier tail, and a tie goes to the
	// lighter tail. That puts the lighter of two modes first too.
	var lighter, heavier tail
	heavier.start(light, heavy, prob)
	lighter.depth = math.Inf(1)
	if heavy.Mode > 0 {
		lighter.start(heavy, light, prob)
		lighter.step()
	}
	for listed := range min(limit, atoms+1) {
		next, heavyAtoms := &heavier, heavier.taker
		if lighter.depth <= heavier.depth {
			next, heavyAtoms = &lighter, lighter.giver
		}
		if next.depth > bound {
			return
		}
		lightAtoms := atoms - heavyAtoms
		dst.Reserve(1)
		dst.Push(next.depth, next.prob, w.massOf(heavy, heavyAtoms)+w.massOf(light, lightAtoms))
		if dst.HasOrigins {
			w.record(dst, lightSite, int32(lightAtoms), heavySite, int32(heavyAtoms))
		}
		if (listed+1)%pollEvery == 0 && w.stopped(pollEvery) {
			return
		}
		next.step()
	}
}
