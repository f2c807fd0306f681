package deconvolve

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/measured"
)

// setCharges lists those that would make one of the anchor's neighbours its next isotope peak.
func (w *worker) setCharges(anchor int) {
	const lowest = 0.2 // of the anchor: a large ion's tallest peak has a neighbour that is taller than this
	w.charges = w.charges[:0]
	mz := w.Peaks[anchor].MZ
	leeway := 4 * w.accuracy.at(mz)
	highest := min(w.highest, heaviest/mz, nucleon/w.closestAt(anchor), w.highestByCrowd(anchor))
	for i := w.firstFrom(mz - nucleon - leeway); i < len(w.Peaks) && w.Peaks[i].MZ <= mz+nucleon+leeway; i++ {
		if i == anchor {
			continue
		}
		gap := math.Abs(w.Peaks[i].MZ - mz)
		for charge := math.Ceil((nucleon - 3*nucleonSpread) / (gap + leeway)); charge <= highest && charge*(gap-leeway) <= nucleon+3*nucleonSpread; charge++ {
			ratio := w.free[i] / w.free[anchor]
			if w.isOfMonomer(i, charge) {
				ratio = w.Peaks[i].Height / w.free[anchor]
			}
			carbons := measured.OrdinaryCarbon * mz * charge
			isTallEnough := i > anchor && ratio > lowest*min(1, carbons) || ratio > lowest && carbons > lowest*3
			if isTallEnough && w.isAllowed[int(charge)] && mz*charge > lightest && !slices.Contains(w.charges, charge) {
				w.charges = append(w.charges, charge)
			}
		}
	}
}

// highestByCrowd bounds an anchor's charge. The higher that is, the more tall peaks its cluster has, and the
// closer they lie. At least half of those within a standard deviation of its top must be there.
func (w *worker) highestByCrowd(anchor int) float64 {
	const tall = 0.25 // of the anchor
	mz, least := w.Peaks[anchor].MZ, tall*w.free[anchor]
	varianceByCharge := measured.IsotopeVariance * mz
	below, above := anchor-1, anchor+1
	highest := math.Inf(1)
	for needed := 2.0; highest > (needed-1)*(needed-1)/varianceByCharge; needed++ {
		for below >= 0 && w.Peaks[below].Height < least {
			below--
		}
		for above < len(w.Peaks) && w.Peaks[above].Height < least {
			above++
		}
		distance := math.Inf(1)
		if below >= 0 && (above == len(w.Peaks) || mz-w.Peaks[below].MZ < w.Peaks[above].MZ-mz) {
			distance, below = mz-w.Peaks[below].MZ, below-1
		} else if above < len(w.Peaks) {
			distance, above = w.Peaks[above].MZ-mz, above+1
		}
		// From this charge on, the standard deviation is as many peaks as are needed.
		from := needed * needed / varianceByCharge
		highest = min(highest, w.highest, max(from, 1.1*needed*nucleon/distance))
	}
	return highest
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
