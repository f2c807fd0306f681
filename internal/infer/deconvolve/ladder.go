package deconvolve

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/measured"
)

// Where the isotopes are not resolved, a mass is one peak at each of a row of charges: a ladder. From a
// peak and a guess at its charge, the ladder is followed both ways. The right charge wins, as a wrong
// one drifts off the peaks. Half the mass explains only every other rung, and twice the mass misses as many.

// A ladder is the peaks of one mass at successive charges.
type ladder struct {
	mass     float64
	evidence float64
	rungs    []rung
}

type rung struct{ peak, charge int }

const (
	fewestRungs = 3 // any two peaks nearly fit some charge

	// lightestLadder is in Da. Below it, few molecules take three charges.
	lightestLadder = 1500

	// logCentroided is the prior against a ladder in centroids, as unresolved peaks are seldom centroided.
	logCentroided = -4

	// fruitless is how many of the tallest peaks in a row may lead to no ladder before the search ends. That
	// keeps it out of the time of a spectrum whose isotopes are resolved.
	fruitless = 12
)

// topErrors are how truly the peaks' tops may lie, as shares of their width. That depends on their adducts and their noise.
var topErrors = [...]float64{1.0 / 4, 1.0 / 12, 1.0 / 40}

// findLadders works on the peaks that no cluster has taken, tallest first.
func (w *worker) findLadders() (masses []Mass, err error) {
	failures, patience := 0, fruitless
	if w.Profile == nil {
		patience = fruitless / 3
	}
	for _, place := range w.byTop() {
		seed := int(place)
		if w.free[seed] != w.Peaks[seed].Height {
			continue
		}
		if err := stop.Err(w.Context); err != nil {
			return nil, err
		}
		best, second := w.bestLadders(seed)
		if best.evidence <= worthTaking {
			if failures++; failures > patience*(1+len(masses)) {
				break
			}
			continue
		}
		m := Mass{Monoisotopic: math.NaN(), Average: best.mass, Score: best.evidence / math.Ln10}
		m.tolerance = best.mass * w.widthOf(seed) / w.Peaks[seed].MZ / 2
		m.Lead, m.Alternative = (best.evidence-max(0, second.evidence))/math.Ln10, math.NaN()
		if second.evidence > 0 {
			m.Alternative = second.mass
		}
		for _, r := range best.rungs {
			w.addShares(&m, r.charge, []share{{r.peak, w.free[r.peak]}})
			w.free[r.peak] = 0
		}
		m.finish()
		masses = append(masses, m)
	}
	return masses, nil
}

func (w *worker) bestLadders(seed int) (best, second ladder) {
	best.evidence, second.evidence = math.Inf(-1), math.Inf(-1)
	mz, width := w.topOf(seed).MZ, w.widthOf(seed)
	logPrior := -math.Log(highestCharge * float64(len(topErrors)))
	// Of the peaks that are like it, about one in each stretch is a rung.
	logPrior -= math.Log(w.ChanceWithin(seed, ladderSurroundings*mz) * 2 * ladderSurroundings * mz)
	if w.Profile == nil {
		logPrior += logCentroided
	}
	for charge := max(2, int(lightestLadder/mz)+1); charge <= int(w.highest); charge++ {
		if !w.isAllowed[charge] || !w.isUnresolved(seed, charge) {
			continue
		}
		own := ladder{evidence: math.Inf(-1)}
		for _, share := range topErrors {
			l := w.climb(seed, charge, share*width/mz)
			if len(l.rungs) < fewestRungs {
				break
			}
			if l.evidence > own.evidence {
				own = ladder{l.mass, l.evidence, slices.Clone(l.rungs)}
			}
		}
		if own.evidence += logPrior; own.evidence > best.evidence {
			best, second = own, best
		} else if own.evidence > second.evidence {
			second = own
		}
	}
	return best, second
}

// envelopeWidth is the least FWHM, in m/z, of an ion's merged isotope peaks.
func envelopeWidth(mz float64, charge int) float64 {
	const perRootDa = 0.06 // in Da
	return perRootDa * math.Sqrt(mz/float64(charge))
}

// isUnresolved reports whether a peak is as wide as all the isotope peaks of a charge are together.
// Centroids do not say, but then they are taken only if no cluster has them.
func (w *worker) isUnresolved(peak, charge int) bool {
	return w.Profile == nil || w.Widths[peak] > 0.6*envelopeWidth(w.Peaks[peak].MZ, charge)
}

func (w *worker) widthOf(peak int) float64 {
	const usualResolution = 2000 // of a protein's merged peak
	mz := w.Peaks[peak].MZ
	if w.Profile != nil {
		return w.Widths[peak]
	}
	return max(w.plan.Known.WidthAt(mz), mz/usualResolution)
}

// climb follows a ladder both ways from a seed. spread is that of a rung's m/z, as a share of it.
func (w *worker) climb(seed, charge int, spread float64) ladder {
	const (
		// A rung's log height is about its inner neighbour's, less this, as the ladder falls away.
		fall, heightSpread = 0.3, 0.6
		skipped            = 0.05 // the likelihood ratio of a missing rung with more beyond it
		faded              = 0.05 // of the seed: beyond a gap there, the peaks are a multimer's
		goesOn             = 0.7  // the probability of one more rung
	)
	start := w.topOf(seed)
	l := ladder{mass: w.massAt(start.MZ, float64(charge)), rungs: append(w.rungs[:0], rung{seed, charge})}
	weight := start.Height
	for _, step := range []int{1, -1} {
		last, pending := start.Height, 0.0
		for z := charge + step; z >= 1 && z <= int(w.highest) && w.isAllowed[z]; z += step {
			mz := w.mzOf(l.mass, float64(z))
			variance := math.Pow(spread*mz, 2) * (1 + 1/float64(len(l.rungs)))
			peak, ratio := w.nextRung(mz, variance, math.Log(last)-fall, heightSpread*heightSpread)
			ratio *= goesOn
			if ratio <= 1 {
				if pending != 0 || last < faded*start.Height {
					break
				}
				pending = math.Log(skipped)
				continue
			}
			top := w.topOf(peak)
			if gain := pending + math.Log(ratio); gain > 0 {
				l.evidence += gain
			} else {
				break
			}
			last, pending, weight = top.Height, 0, weight+top.Height
			l.mass += (w.massAt(top.MZ, float64(z)) - l.mass) * top.Height / weight
			l.rungs = append(l.rungs, rung{peak, z})
		}
	}
	w.rungs = l.rungs
	return l
}

// nextRung returns the free peak that is likeliest to be a rung, and its likelihood ratio against chance.
func (w *worker) nextRung(mz, mzVariance, logHeight, heightVariance float64) (best int, ratio float64) {
	reach := reachInSpreads * math.Sqrt(mzVariance)
	// A skewed peak's top lies off its centroid, so the search begins one peak early and ends one late.
	for i := max(0, w.firstFrom(mz-reach)-1); i < len(w.Peaks) && (i == 0 || w.Peaks[i-1].MZ <= mz+reach); i++ {
		top := w.topOf(i)
		if w.free[i] != w.Peaks[i].Height || math.Abs(top.MZ-mz) > reach {
			continue
		}
		byMZ, _ := measured.Student(top.MZ-mz, mzVariance)
		byHeight, _ := measured.Student(math.Log(top.Height)-logHeight, heightVariance)
		if one := byMZ * byHeight / w.ChanceWithin(i, ladderSurroundings*mz); one > ratio {
			best, ratio = i, one
		}
	}
	return best, ratio
}

// ladderSurroundings is the share of the m/z over which chance is judged: about from one rung to the next.
const ladderSurroundings = 0.02
