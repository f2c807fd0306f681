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
		if w.free[anchor] != height { // some of it has been taken since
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

// chargePrior falls with the charge, and adds up to 1.
func chargePrior(charge float64) float64 { return -math.Log(charge * (charge + 1)) }

// bestReadings tries each charge at which the anchor has a neighbour.
func (w *worker) bestReadings(anchor int) (best, second reading) {
	const tall = 0.55 // the least share of the tallest peak that may pass for it
	best.evidence, second.evidence = math.Inf(-1), math.Inf(-1)
	try := func(charge float64, p *pattern, spread float64) {
		// A broad pattern's tall peaks are so alike that one of them serves to tell the charge.
		const broad = 2
		own := reading{evidence: math.Inf(-1)}
		for n, shift := range p.order {
			if p.peaks[shift].height < tall || n > 0 && p.breadth > broad && p.halogens.logPrior == 0 {
				break
			}
			r := reading{anchor: anchor, charge: charge, pattern: p, shift: shift}
			if r.evidence = w.weigh(&r, spread); r.evidence > own.evidence {
				own = r
			}
		}
		if own.evidence += chargePrior(charge) + p.halogens.logPrior; own.evidence > best.evidence {
			best, second = own, best
		} else if own.evidence > second.evidence {
			second = own
		}
	}
	w.setCharges(anchor)
	for _, charge := range w.charges {
		mass := w.massAt(w.Peaks[anchor].MZ, charge)
		try(charge, w.patternAround(mass), carbonSpread(mass))
	}
	for charge := 1.0; charge <= 2; charge++ {
		if mass := w.massAt(w.Peaks[anchor].MZ, charge); w.mayHaveHalogens(anchor, charge, mass) {
			for _, p := range w.table.halogenatedAt(mass) {
				try(charge, p, carbonSpread(0))
			}
		}
	}
	return best, second
}

// patternAround is that of a molecule whose tallest peak has some mass.
func (w *worker) patternAround(mass float64) *pattern {
	p := w.table.at(mass)
	return w.table.at(mass - p.peaks[p.top()].offset)
}

// setCharges lists those that would make one of the anchor's neighbours its next isotope peak.
func (w *worker) setCharges(anchor int) {
	const lowest = 0.2 // of the anchor: a large ion's tallest peak has a neighbour that is taller than this
	w.charges = w.charges[:0]
	mz := w.Peaks[anchor].MZ
	leeway := reachInSpreads * w.accuracy.at(mz)
	highest := min(w.highest, heaviest/mz, nucleon/w.closestAt(anchor))
	for i := w.firstFrom(mz - nucleon - leeway); i < len(w.Peaks) && w.Peaks[i].MZ <= mz+nucleon+leeway; i++ {
		gap, ratio := math.Abs(w.Peaks[i].MZ-mz), w.free[i]/w.free[anchor]
		if ratio == 0 || i == anchor {
			continue
		}
		for charge := math.Ceil((nucleon - 3*nucleonSpread) / (gap + leeway)); charge <= highest && charge*(gap-leeway) <= nucleon+3*nucleonSpread; charge++ {
			carbons := measured.OrdinaryCarbon * mz * charge
			isTallEnough := i > anchor && ratio > lowest*min(1, carbons) || ratio > lowest && carbons > lowest*3
			if isTallEnough && w.isAllowed[int(charge)] && mz*charge > lightest && !slices.Contains(w.charges, charge) {
				w.charges = append(w.charges, charge)
			}
		}
	}
}

// closestAt is the least gap in m/z that the instrument shows around a peak.
func (w *worker) closestAt(peak int) float64 {
	const resolvedGaps = 0.8 // widths
	mz := w.Peaks[peak].MZ
	closest := max(resolvedGaps*w.plan.Known.WidthAt(mz), 2*w.accuracy.at(mz))
	if w.Profile != nil {
		closest = max(closest, resolvedGaps*w.Widths[peak])
	}
	return closest
}

// mayHaveHalogens looks for a tall peak one heavy Cl or Br away.
func (w *worker) mayHaveHalogens(anchor int, charge, mass float64) bool {
	const (
		gap, gapSpread = 1.9975, 0.001 // in Da
		lowest         = 0.15          // of the anchor: half of one chlorine's
	)
	if mass > heaviestHalogenated || mass < lightest || !w.isAllowed[int(charge)] {
		return false
	}
	mz := w.Peaks[anchor].MZ
	leeway := min(0.45/charge, 3*w.accuracy.at(mz)+gapSpread+measured.OrdinaryCarbon*mass*0.005) // 13C2 draws the peak up
	for _, at := range []float64{mz + gap/charge, mz - gap/charge} {
		for i := w.firstFrom(at - leeway); i < len(w.Peaks) && w.Peaks[i].MZ <= at+leeway; i++ {
			if w.free[i] > lowest*w.free[anchor] {
				return true
			}
		}
	}
	return false
}

// take makes a cluster of a reading, and subtracts its peaks.
func (w *worker) take(r, rival reading) {
	c := cluster{charge: int(r.charge), rivalLead: math.Inf(1)}
	if rival.pattern != nil {
		c.rival, c.rivalLead = w.monoisotopicOf(&rival), r.evidence-rival.evidence
	}
	r.shift += w.weighSlips(&c, r)
	c.pattern = r.pattern
	c.evidence = max(r.evidence, w.weigh(&r, carbonSpread(w.monoisotopicOf(&r)))+chargePrior(r.charge)+r.pattern.halogens.logPrior)
	c.mass, c.weight = w.meanMass(&r)
	if c.evidence > sure {
		w.accuracy.learn(w.partners)
	}
	c.shares = w.subtract(&r, farTaller)
	w.clusters = append(w.clusters, c)
}

func (w *worker) monoisotopicOf(r *reading) float64 {
	return w.massAt(w.Peaks[r.anchor].MZ, r.charge) - r.pattern.peaks[r.shift].offset
}

// meanMass is the monoisotopic mass by all the partners, and its weight.
func (w *worker) meanMass(r *reading) (mass, weight float64) {
	for _, partner := range w.partners {
		p, mz := &r.pattern.peaks[partner.shift], w.Peaks[partner.peak].MZ
		spread := w.accuracy.at(mz) * r.charge
		one := p.height * p.height / (spread*spread + 4*p.blur*p.blur) / (1 + partner.residual*partner.residual)
		mass += one * (w.massAt(mz, r.charge) - p.offset)
		weight += one
	}
	return mass / weight, weight * w.free[r.anchor]
}

// farTaller is how many spreads a log height must lie above what is expected, to hold another ion too.
const farTaller = 3

// subtract takes from each partner what the reading expects there. It takes all of one that is not taller
// by a leeway, and the lesser peaks beside it: its fine structure, and a Fourier transform's side lobes.
func (w *worker) subtract(r *reading, leeway float64) []share {
	const (
		beside = 0.012 // in Da: from 34S to 13C2
		lobes  = 2e-5  // of the m/z
		lesser = 0.1   // of the pattern's tallest peak
	)
	first := len(w.shares)
	scale, limit := math.Exp(w.logScale), w.Around(r.anchor).Limits[0]
	own := &r.pattern.peaks[r.shift]
	spread := carbonSpread(w.monoisotopicOf(r))
	for _, partner := range w.partners {
		p := &r.pattern.peaks[partner.shift]
		expected, tilt := scale*p.height, spread*(p.light-own.light)
		taken := w.free[partner.peak]
		if partner.peak != r.anchor && taken > lesser*scale && taken > expected*math.Exp(leeway*math.Sqrt(2*heightVariance(expected, limit)+tilt*tilt)) {
			taken = expected
		}
		w.takeFrom(partner.peak, taken)
	}
	mono := w.Peaks[r.anchor].MZ - own.offset/r.charge
	for _, shift := range r.pattern.order {
		p := &r.pattern.peaks[shift]
		if shift > 2 && scale*p.height < limit/30 { // sulfur can raise a peak so far
			break
		}
		mz := mono + p.offset/r.charge
		reach := min(0.25/r.charge, beside/r.charge+lobes*mz)
		for i := w.firstFrom(mz - reach); i < len(w.Peaks) && w.Peaks[i].MZ <= mz+reach; i++ {
			if w.free[i] > 0 && w.free[i] == w.Peaks[i].Height && w.free[i] < lesser*scale*min(1, 30*p.height) {
				w.takeFrom(i, w.free[i])
			}
		}
	}
	return slices.Clip(w.shares[first:])
}

// takeLighterTwin looks one isotope below a small molecule for a tall peak that nothing explains. That is the
// monoisotopic peak of another, such as the amide beside a deamidated peptide, whose isotope peaks lie
// under this one's. It must go first, to leave the right heights.
func (w *worker) takeLighterTwin(r *reading) bool {
	const (
		lowest    = 0.15         // of the anchor
		logPrior  = -3           // of such a pair
		gap, span = 0.996, 0.024 // in Da: from deamidation's 0.984 to hydrogen's 1.008
		heights   = 3            // the range of its log height
	)
	if r.pattern.top() > 1 || r.evidence < sure {
		return false
	}
	mz := w.Peaks[r.anchor].MZ - (r.pattern.peaks[r.shift].offset+gap)/r.charge
	reach := span/2/r.charge + 2*w.accuracy.at(mz)
	from, to := w.Peaks.Span(mz, reach)
	for i := from; i < to; i++ {
		evidence := logPrior - math.Log(2*reach*heights*w.Around(i).Chance)
		if w.free[i] < lowest*w.free[r.anchor] || evidence <= worthTaking {
			continue
		}
		twin := reading{anchor: i, charge: r.charge, pattern: r.pattern}
		w.weigh(&twin, carbonSpread(w.monoisotopicOf(&twin)))
		if !slices.ContainsFunc(w.partners, func(p partner) bool { return p.peak == r.anchor }) {
			continue // its own isotope peaks are apart, so it will have its turn
		}
		c := cluster{charge: int(r.charge), mass: w.monoisotopicOf(&twin), weight: w.free[i], pattern: r.pattern, evidence: evidence, rivalLead: math.Inf(1)}
		for slip := range c.slips {
			if slip != mostSlip {
				c.slips[slip] = flat(-evidence - sure)
			}
		}
		w.logScale = w.logFree(i) - r.pattern.peaks[0].logHeight
		c.shares = w.subtract(&twin, 0)
		w.clusters = append(w.clusters, c)
		return true
	}
	return false
}
