package deconvolve

import (
	"math"
	"slices"
)

// take makes a cluster of a reading, and subtracts its peaks.
func (w *worker) take(r, rival reading) {
	c := cluster{charge: int(r.charge), rivalLead: math.Inf(1)}
	if rival.pattern != nil {
		c.rival, c.rivalLead = w.monoisotopicOf(&rival), r.evidence-rival.evidence
	}
	r.shift += w.weighSlips(&c, r)
	c.pattern = r.pattern
	c.evidence = max(r.evidence, w.weigh(&r, carbonSpread(w.monoisotopicOf(&r)))+r.logPrior())
	c.evidence -= breadthCosts * math.Log(max(1, r.pattern.breadth))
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
		beside    = 0.012 // in Da: from 34S to 13C2
		lobes     = 2e-5  // of the m/z
		sulfurous = 10    // the factor by which sulfur can raise a faint peak
		lobe      = 0.04  // of the peak beside it
		lesser    = 0.1   // of the pattern's tallest peak
	)
	first := len(w.shares)
	scale, limit := math.Exp(w.logScale), w.Around(r.anchor).Limits[0]
	own := &r.pattern.peaks[r.shift]
	spread := carbonSpread(w.monoisotopicOf(r))
	for _, partner := range w.partners {
		p := &r.pattern.peaks[partner.shift]
		expected, tilt := scale*p.height, spread*(p.light-own.light)
		taken := w.free[partner.peak]
		if partner.peak != r.anchor && taken > min(lesser*scale, sulfurous*expected) && taken > expected*math.Exp(leeway*math.Sqrt(2*heightVariance(expected, limit)+tilt*tilt)) {
			taken = expected
		}
		w.takeFrom(partner.peak, taken, r.charge)
	}
	mono := w.Peaks[r.anchor].MZ - own.offset/r.charge
	for _, shift := range r.pattern.order {
		p := &r.pattern.peaks[shift]
		if shift > 2 && scale*p.height < limit/sulfurous {
			break
		}
		mz := mono + p.offset/r.charge
		reach := min(0.25/r.charge, beside/r.charge+lobes*mz)
		for i := w.firstFrom(mz - reach); i < len(w.Peaks) && w.Peaks[i].MZ <= mz+reach; i++ {
			most := lobe * p.height
			if shift > 0 && math.Abs(w.Peaks[i].MZ-mz) <= beside/r.charge+w.accuracy.at(mz) {
				most = lesser * min(1, sulfurous*p.height)
			}
			if w.free[i] == w.Peaks[i].Height && w.free[i] < most*scale {
				w.takeFrom(i, w.free[i], 0)
			}
		}
	}
	return slices.Clip(w.shares[first:])
}

// takeLighterTwin looks one isotope below a small molecule's tallest peak, for a tall one that its pattern does not explain. That
// is the monoisotopic peak of another molecule, such as the amide beside a deamidated peptide, whose isotope
// peaks lie under this one's. It must go first, to leave the right heights.
func (w *worker) takeLighterTwin(r *reading) bool {
	const (
		lowest    = 0.15         // of the anchor
		gap, span = 0.996, 0.024 // in Da: from deamidation's 0.984 to hydrogen's 1.008
		heights   = 3            // the range of its log height
		logPrior  = -1           // high, as a tall peak is some ion's, and this one has no isotope peaks elsewhere
	)
	if r.pattern.top() > 1 || r.shift > 1 || r.pattern.extra.parts != nil || r.evidence < sure {
		return false
	}
	height, spread := w.free[r.anchor], carbonSpread(w.monoisotopicOf(r))
	most := height
	if r.shift == 1 { // the reading has that peak for its own, which stands unless it is far too low
		variance := 2*heightVariance(height, w.Around(r.anchor).Limits[0]) + spread*spread
		most *= r.pattern.peaks[0].height / r.pattern.peaks[1].height * math.Exp(-farTaller*math.Sqrt(variance))
	}
	mz := w.Peaks[r.anchor].MZ - gap/r.charge
	reach := span/2/r.charge + 2*w.accuracy.at(mz)
	from, to := w.Peaks.Span(mz, reach)
	for i := from; i < to; i++ {
		evidence := logPrior - math.Log(2*reach*heights*w.Around(i).Chance)
		if w.free[i] < lowest*height || w.free[i] > most || evidence <= worthTaking {
			continue
		}
		if own, _ := w.bestReadings(i); own.evidence > worthTaking && math.Mod(r.charge, own.charge) != 0 {
			continue
		}
		twin := reading{anchor: i, charge: r.charge, pattern: r.pattern}
		w.weigh(&twin, spread)
		if !slices.ContainsFunc(w.partners, func(p partner) bool { return p.peak == r.anchor }) {
			continue // its own isotope peaks are apart, so it will have its turn
		}
		c := cluster{charge: int(r.charge), mass: w.monoisotopicOf(&twin), weight: w.free[i], pattern: r.pattern, evidence: evidence}
		c.rival, c.rivalLead = c.mass+nucleon, evidence
		for slip := range c.slips {
			if slip != mostSlip {
				c.slips[slip] = flat(impossible)
			}
		}
		w.logScale = w.logFree(i) - r.pattern.peaks[0].logHeight
		c.shares = w.subtract(&twin, 0)
		w.clusters = append(w.clusters, c)
		return true
	}
	return false
}
