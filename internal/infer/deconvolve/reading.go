package deconvolve

import (
	"math"

	"github.com/isopeak/isopeak/internal/measured"
)

// A reading takes a measured peak, its anchor, for one of a pattern's at some charge.
type reading struct {
	anchor  int // its place in the spectrum
	charge  float64
	pattern *pattern
	shift   int // of the anchor

	evidence float64 // the log of the likelihood ratio of the pattern's other peaks, against chance
}

// A partner is the measured peak that a reading takes for one of its pattern's.
type partner struct {
	peak, shift int
	residual    float64 // of its m/z, in spreads
}

// What is known of heights. Their errors are in the logarithm.
const (
	strongError = 0.1  // of a strong peak
	weakError   = 0.35 // what one at the detection limit adds; it falls as √height, as a count's noise does

	// A peak is too tall with the probability overlapped, as another ion's lies on it, by up to tallerBy.
	overlapped, tallerBy = 0.1, 2.5

	// bend is the spread of the slope of log measured on log expected heights. An Orbitrap steepens it.
	bend = 0.2

	// hidden is the likelihood ratio of a peak that may lie within what a taller ion has taken.
	hidden = 0.7

	// underMonomer is that of one under a peak of half the mass and charge, which is no coincidence.
	underMonomer = 3
)

// carbonSpread is how far molecules of a mass differ from the average in their heavy isotopes, in
// the logarithm. Small ones run from sugar phosphates to steroids, and large ones average out.
func carbonSpread(mass float64) float64 {
	const least, most, fading = 0.02, 0.35, 70 // the last in Da
	return min(most, least+fading/mass)
}

// weigh returns a reading's evidence. As in package score, the other peaks are taken tallest first, and
// each partner refines the scale and the calibration for the next. spread allows for a molecule that is
// not average. The partners are left in w.partners.
func (w *worker) weigh(r *reading, spread float64) float64 {
	const (
		faintest = 0.3  // a peak expected at less than this share of the detection limit says nothing
		hopeless = 1e-3 // a product from which no reading recovers
		huge     = 1e100
	)
	own := &r.pattern.peaks[r.shift]
	anchor := w.Peaks[r.anchor]
	limit := w.Around(r.anchor).Limits[0]
	scale := w.free[r.anchor] / own.height
	e := expectation{
		mono: anchor.MZ - own.offset/r.charge, monoVariance: 1,
		logScale: w.logFree(r.anchor) - own.logHeight, scaleVariance: heightVariance(w.free[r.anchor], limit),
		logLimit: w.logLimit(r.anchor),
	}
	w.partners = append(w.partners[:0], partner{peak: r.anchor, shift: r.shift})
	product, evidence := 1.0, 0.0
	for _, shift := range r.pattern.order {
		p := &r.pattern.peaks[shift]
		if scale*p.height < faintest*limit || product < hopeless && evidence == 0 {
			break
		}
		if shift != r.shift {
			tilt := spread * (p.light - own.light)
			bent := bend * (p.logHeight - own.logHeight)
			product *= w.judge(r, shift, &e, scale*p.height, limit, tilt*tilt+bent*bent)
		}
		if product > huge {
			product, evidence = 1, evidence+math.Log(product)
		}
	}
	w.logScale = e.logScale
	return evidence + math.Log(product)
}

// An expectation is what a reading's partners so far say of the next.
type expectation struct {
	mono, monoVariance      float64 // the monoisotopic m/z; the variance is in that of one peak
	logScale, scaleVariance float64 // of the pattern's tallest peak
	logLimit                float64
}

func heightVariance(height, limit float64) float64 {
	return strongError*strongError + weakError*weakError*min(1, limit/height)
}

// absence is the probability that a peak is not in the list, from its share of the tallest, its height over the
// detection limit, and the log of the inverse of that, with its variance. Lists thin out well above their weakest
// peak, and lose minor peaks altogether. A major one that stands clear of the noise is hardly ever lost.
func absence(share, overLimit, logBelow, variance float64) float64 {
	const (
		logThinning, thinningSpread = 1, 0.6
		lost                        = 0.7
		major, clear                = 0.2, 4 // a share, and a height over the limit
	)
	size := share * share / (major * major) * (1 + overLimit*overLimit/(clear*clear))
	return min(1, lost/(1+size)+measured.StudentBelow(logBelow+logThinning, variance+thinningSpread*thinningSpread))
}

// judge returns the likelihood ratio of one expected peak: it is one of those nearby, or is absent.
func (w *worker) judge(r *reading, shift int, e *expectation, height, limit, tiltVariance float64) (ratio float64) {
	p := &r.pattern.peaks[shift]
	mz := e.mono + p.offset/r.charge
	if !w.Scan.Covers(mz) {
		return 1
	}
	spread, blur := w.accuracy.at(mz), p.blur/r.charge
	mzVariance := spread*spread*(1+e.monoVariance) + blur*blur
	reach := min(reachInSpreads*math.Sqrt(mzVariance), 0.45/r.charge)
	noise := heightVariance(height, limit) + tiltVariance
	logHeight, variance := e.logScale+p.logHeight, noise+e.scaleVariance

	absent := absence(p.height, height/limit, e.logLimit-logHeight, variance)
	best, bestRatio := none, 0.0
	var mzExcess, heightExcess float64
	for i := w.firstFrom(mz - reach); i < len(w.Peaks) && w.Peaks[i].MZ <= mz+reach; i++ {
		if taken := w.Peaks[i].Height - w.free[i]; taken > height {
			absent = max(absent, hidden)
			if w.isOfMonomer(i, r.charge) && math.Abs(w.Peaks[i].MZ-mz) < reach/2 {
				absent = underMonomer
			}
		}
		if w.free[i] == 0 {
			continue
		}
		residual := w.logFree(i) - logHeight
		byMZ, ofMZ := measured.Student(w.Peaks[i].MZ-mz, mzVariance)
		byHeight, ofHeight := measured.Student(residual, variance)
		byHeight *= 1 - overlapped
		if residual > 0 && residual < tallerBy {
			byHeight += overlapped / tallerBy
		}
		one := byMZ * byHeight / (w.chanceOf(i) + w.related*byMZ)
		ratio += one
		if one > bestRatio {
			best, bestRatio, mzExcess, heightExcess = i, one, ofMZ, ofHeight
		}
	}
	if bestRatio > absent {
		offset := w.Peaks[best].MZ - mz
		w.partners = append(w.partners, partner{best, shift, offset / math.Sqrt(mzVariance)})
		gain := e.monoVariance / (e.monoVariance + mzExcess*mzExcess + blur*blur/(spread*spread))
		e.mono, e.monoVariance = e.mono+gain*offset, e.monoVariance*(1-gain)
		gain = e.scaleVariance / (e.scaleVariance + noise*heightExcess*heightExcess)
		e.logScale, e.scaleVariance = e.logScale+gain*(w.logFree(best)-logHeight), e.scaleVariance*(1-gain)
	}
	return ratio + absent
}
