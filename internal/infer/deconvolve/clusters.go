package deconvolve

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/measured"
)

// mostSlip is how many isotopes a cluster's monoisotopic peak may be off.
const mostSlip = 3

// A cluster is the isotope peaks of one mass at one charge.
type cluster struct {
	charge   int
	mass     float64 // monoisotopic, by the best reading of this cluster alone
	weight   float64 // of that, among its mass's clusters
	pattern  *pattern
	evidence float64 // with the prior of its charge in it
	shares   []share
	isJoined bool

	// slips has the evidence with the monoisotopic peak moved by -mostSlip to mostSlip, less the best.
	slips [2*mostSlip + 1]byCarbons

	rival     float64 // the mass by the best reading at another charge, or with other halogens
	rivalLead float64
}

// A share is the part of a measured peak that a mass takes.
type share struct {
	peak   int
	height float64
}

// These say when a reading is believed, as evidence.
const (
	// worthTaking is low, as a weak cluster may yet be borne out by other charges or scans.
	worthTaking = 1.5
	sure        = 9

	// breadthCosts is the power of a pattern's breadth that its odds are divided by. A broad one fits
	// any few peaks of like height, in many ways.
	breadthCosts = 5
)

// nucleon is the gap between two isotope peaks, in Da. It is that of 13C for the lightest molecules,
// and less by nucleonSpread for the heaviest.
const nucleon, nucleonSpread = 1.0029, 0.0006

// findClusters takes each peak that is left, tallest first, for the tallest of a cluster.
func (w *worker) findClusters() error {
	for n := 0; w.queue.Len() > 0; n++ {
		if n%256 == 0 {
			if err := stop.Err(w.Context); err != nil {
				return err
			}
		}
		anchor, height := w.queue.pop()
		if w.free[anchor] != height || w.IsNoise(anchor) { // the first, if some of it has been taken since
			continue
		}
		best, second := w.bestReadings(anchor)
		if best.evidence <= worthTaking {
			continue
		}
		if w.takeLighterTwin(&best) {
			continue
		}
		w.take(best, second)
	}
	return nil
}

// chargePrior is as high for two charges as for one, and then falls with their square.
func chargePrior(charge float64) float64 { return logChargePriors[int(charge)] }

var logChargePriors = func() (logs [MaxCharge + 1]float64) {
	const sum = 0.895 // over all charges
	for charge := range logs {
		logs[charge] = -math.Log(sum * float64(max(4, charge*charge)))
	}
	return logs
}()

func (r *reading) logPrior() float64 { return chargePrior(r.charge) + r.pattern.extra.logPrior }

// tall is the least share of a pattern's tallest peak that may pass for it.
const tall = 0.55

// A contest keeps the best two readings of one anchor.
type contest struct{ best, second reading }

// enter adds the priors to a reading's evidence.
func (c *contest) enter(r reading) {
	r.evidence += r.logPrior()
	switch isSameIon := r.pattern == c.best.pattern && r.charge == c.best.charge; {
	case r.evidence > c.best.evidence && isSameIon: // slips are weighed later
		c.best = r
	case r.evidence > c.best.evidence:
		c.best, c.second = r, c.best
	case r.evidence > c.second.evidence && !isSameIon:
		c.second = r
	}
}

// bestReadings tries each charge at which the anchor has a neighbour.
func (w *worker) bestReadings(anchor int) (best, second reading) {
	const broad = 2 // a pattern's breadth, from which its tall peaks are so alike that one serves to tell the charge
	c := contest{reading{evidence: math.Inf(-1)}, reading{evidence: math.Inf(-1)}}
	w.setCharges(anchor)
	for _, charge := range w.charges {
		mass := w.massAt(w.Peaks[anchor].MZ, charge)
		p := w.patternAround(mass)
		for n, shift := range p.order {
			if p.peaks[shift].height < tall || n > 0 && p.breadth > broad {
				break
			}
			r := reading{anchor: anchor, charge: charge, pattern: p, shift: shift}
			r.evidence = w.weigh(&r, carbonSpread(mass))
			c.enter(r)
		}
	}
	w.enterHalogens(&c, anchor, 1)
	if slices.Contains(w.charges, 2) { // its 13C peak tells it from that of a single charge
		w.enterHalogens(&c, anchor, 2)
	}
	return c.best, c.second
}

// patternAround is that of a molecule whose tallest peak has some mass.
func (w *worker) patternAround(mass float64) *pattern {
	p := w.table.at(mass)
	return w.table.at(mass - p.peaks[p.top()].offset)
}

// enterHalogens tries the patterns that have about the heights that lie one heavy Cl or Br from the anchor.
func (w *worker) enterHalogens(c *contest, anchor int, charge float64) {
	const (
		gap, gapSpread = 1.9975, 0.001 // in Da
		lowest         = 0.15          // of the anchor: half of one chlorine's
		crowded        = 0.002         // the share of such places that have a peak by chance
		factor         = 1.6           // by which a height may be off
	)
	mz := w.Peaks[anchor].MZ
	mass := w.massAt(mz, charge)
	if mass > heaviestHalogenated || mass < lightest || !w.isAllowed[int(charge)] {
		return
	}
	leeway := min(0.45/charge, 2.5*w.accuracy.at(mz)+(gapSpread+measured.OrdinaryCarbon*mass*0.005)/charge) // 13C2 draws the peak up
	shareAt := func(mz float64) (share float64) {
		for i := w.firstFrom(mz - leeway); i < len(w.Peaks) && w.Peaks[i].MZ <= mz+leeway; i++ {
			share = max(share, w.free[i]/w.free[anchor])
		}
		return share
	}
	above, below := shareAt(mz+gap/charge), shareAt(mz-gap/charge)
	if plain := w.table.at(mass).peaks; below < lowest && above < lowest+plain[2].height/plain[0].height {
		return
	}
	unseen := 2 * w.Around(anchor).Limits[0] / w.free[anchor]
	if unseen > 0.3 && w.chanceOf(anchor)*leeway > crowded || unseen > 1 { // the noise has such pairs
		return
	}
	isNear := func(share, expected float64) bool {
		return expected < lowest || expected < factor*max(share, unseen) && share < factor*expected
	}
	for _, p := range w.table.halogenatedAt(mass) {
		for _, shift := range p.order {
			own, before := p.peaks[shift].height, 0.0
			if own < tall {
				break
			}
			if shift >= 2 {
				before = p.peaks[shift-2].height
			}
			if isNear(above, p.peaks[shift+2].height/own) && isNear(below, before/own) {
				r := reading{anchor: anchor, charge: charge, pattern: p, shift: shift}
				r.evidence = w.weigh(&r, carbonSpread(0))
				c.enter(r)
			}
		}
	}
}
