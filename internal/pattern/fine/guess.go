package fine

import (
	"math"

	"github.com/isopeak/isopeak/internal/pattern/multinomial"
)

// The guesses here decide only how much work is done, never the result.
//
// A large molecule's isotope counts are nearly Gaussian. With d free counts, the
// depth of a random isotopologue has a gamma distribution of shape d/2, and the
// number within a depth grows as that power of it. An isotope that is rarely
// present counts for less.

// rareSites calls f for each site but the commonest of its part.
func (t *tree) rareSites(f func(*multinomial.Site)) {
	for i := range t.leaves {
		for k := t.leaves[i].group.From + 1; k < t.leaves[i].group.To; k++ {
			f(&t.walker.Sites[k])
		}
	}
}

// power is the gamma shape.
func (t *tree) power() float64 {
	power := 0.0
	t.rareSites(func(s *multinomial.Site) {
		power += 0.5 / (1 + 0.3*max(0, -1-log2(s.Variance)))
	})
	return max(power, 0.3)
}

// depthForCover is the Wilson-Hilferty gamma quantile, a little deep.
// A small molecule's depths lie far apart, and going deeper costs it less than a
// second try.
func (t *tree) depthForCover(cover, power float64) float64 {
	tail := min(cover, 1-cover)
	u := math.Sqrt(-2 * math.Log(tail))
	z := u - (2.30753+0.27061*u)/(1+u*(0.99229+0.04481*u)) // Abramowitz and Stegun, 26.2.22
	if cover < 0.5 {
		z = -z
	}
	root := max(0.1, 1-1/(9*power)+z/(3*math.Sqrt(power)))
	margin := 0.25
	if t.logTallest > -4 {
		margin += 1.15 / max(1, 0.8*power)
	}
	return power*root*root*root*1.03 + margin
}

// depthForCount is about the depth that holds count isotopologues.
func (t *tree) depthForCount(count, power float64) float64 {
	logShare := math.Log(count) + t.logTallest
	solve := func() float64 {
		logGamma := (power+0.5)*math.Log(power+1) - power - 0.081 + 1/(12*power+12)
		return math.Exp((logShare + logGamma) / power)
	}
	depth := solve()
	if depth > power {
		// Deep down, rare isotopes count in full and the growth is faster.
		return min(depth, power+3*logShare+2)
	}
	// Near the top, a narrow count stays at its mode, and drops out.
	scale, full := depth/power, power
	for range 2 {
		power, logShare = 0, math.Log(count)
		t.rareSites(func(s *multinomial.Site) {
			if spread := 2 * math.Pi * s.Variance; spread*scale > 1 {
				power += 0.5
				logShare -= math.Log(spread) / 2
			}
		})
		if power == 0 {
			break
		}
		if narrowed := solve(); narrowed < depth {
			depth, scale = narrowed, narrowed/max(power, full/2)
		}
	}
	// With many counts, a small error in depth is a large one in number. A shallow try
	// costs little, and measures the growth.
	if full > 6 && count > 1e4 {
		depth *= 0.55
	}
	return depth
}
