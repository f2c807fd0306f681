package multinomial

import (
	"sync"

	"github.com/isopeak/isopeak/internal/machine/portable"
)

// Depths and masses are rounded to grids on which their sums are exact, so that a
// sum does not depend on the order of its terms. Adding a large number and taking
// it away again rounds to the last place of that number.
const (
	// depthRounder gives multiples of 2^-46, or 1.4e-14: well within the 1e-12 that
	// probabilities are good to.
	depthRounder = 64
	// exactDepths is where sums of such multiples run out of bits.
	exactDepths = 2 * depthRounder
	// reachesInRounder keeps the rounder plus any mass above twice the reach, so
	// that the grid is coarse enough for every sum of masses.
	reachesInRounder = 4
)

func roundDepth(depth float64) float64 { return (depth + depthRounder) - depthRounder }

// massOf is the m/z that count atoms of a site add to the monoisotopic.
func (w *Walker) massOf(s *Site, count int) float64 {
	return (float64(float64(count)*s.massPerAtom) + w.massRounder) - w.massRounder
}

// lowerBound keeps a sum of least depths from passing the true sum where the two
// may be rounded differently.
func lowerBound(depth float64) float64 {
	const rounding = 1e-14 // more than the 64 sites of a part can gather, at 2^-53 each
	if depth >= exactDepths {
		return depth * (1 - rounding)
	}
	return depth
}

// smallLogs holds the logarithms of the counts that most molecules have, in 8 KB.
// Beyond it, a step's depth comes from the logarithm of its ratio, as a difference
// of two large logarithms would lose digits.
var smallLogs [1024]float64

var fillSmallLogs = sync.OnceFunc(func() {
	for k := range smallLogs {
		smallLogs[k] = portable.Log(float64(k))
	}
})

func isSmall(count int) bool { return uint(count) < uint(len(smallLogs)) }

func logOfCount(count int) float64 {
	if isSmall(count) {
		return smallLogs[count]
	}
	return portable.Log(float64(count))
}

// RoundDepth puts a depth from elsewhere on the entries' grid.
func RoundDepth(depth float64) float64 { return roundDepth(depth) }
