package staircase

// Where a search cuts on its way decides how a weight is rounded, and where a goal
// with slack ends. So the pivots too must have the same bits on every processor.

import (
	"math"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/sums/bucketsort"
)

const (
	// The least power that a hint can give, which also stands in for none.
	minPower = 0.5

	// Until two cuts measure it, the count is taken to grow as the power
	// p/(1 + p/growthCeiling) of the tail: as p for a small p, and never past the
	// ceiling. It is a rule of thumb, which only the number of rounds depends on.
	growthCeiling = 6

	// What a weight leaves of 1 is rounding error below this.
	minRemainder = 1e-16

	// An exact goal is overshot by this part of the pairs that may be sorted, so that
	// a miss on each side still leaves few enough between them.
	overshootDivisor = 3
)

// interpolate guesses the goal's key, and how far from low to high it lies by count.
// It takes the count to be a power of a key's distance from the least.
func interpolate[T bucketsort.Key](least T, low, high *Cut[T], goal Goal, sortable int) (pivot T, fraction float64, ok bool) {
	near, far := float64(low.Key-least), float64(high.Key-least)
	lowCount, highCount := float64(low.Count), float64(high.Count)
	power := max(goal.Power, minPower)
	measured := near > 0 && low.Count > 0 // both cuts lie on the curve
	if measured {
		power = roughLog(highCount/lowCount) / roughLog(far/near)
	}

	count := float64(goal.Count)
	if goal.Weight > 0 {
		// The count is nearly a power of the tail too.
		highTail := tail(high.Weight)
		growth := power / (1 + power/growthCeiling)
		if measured {
			growth = roughLog(highCount/lowCount) / roughLog(highTail/tail(low.Weight))
		}
		count = float64(highCount * roughPow(tail(goal.Weight)/highTail, growth))
	}
	if goal.Slack == 0 {
		// Aim a little past the goal, away from the nearer end, so that both ends
		// close in.
		overshoot := float64(sortable) / overshootDivisor
		if count-lowCount > highCount-count {
			count -= overshoot
		} else {
			count += overshoot
		}
	}

	distance := float64(far * roughExp(roughLog(count/highCount)/power))
	between := distance > near && distance < far // false for NaN
	if !between {
		return 0, 0, false
	}
	pivot = least + T(distance)
	fraction = max(0, min(1, (count-lowCount)/(highCount-lowCount)))
	return pivot, fraction, pivot >= low.Key && pivot < high.Key
}

// tail is how far into the tail a weight reaches: -log(1-weight).
func tail(weight float64) float64 { return -roughLog(max(1-weight, minRemainder)) }

// roughLog is cheap, and most exact where a search ends: for ratios near 1. There it
// is two terms of the series of 2 artanh t.
func roughLog(x float64) float64 {
	if x < 0.5 || x > 2 {
		return portable.Log(x)
	}
	t := (x - 1) / (x + 1)
	return float64(2 * t * (1 + t*t/3))
}

// roughExp is the inverse, by the (2, 2) Padé approximant over the same range.
func roughExp(x float64) float64 {
	const aboutLog2 = 0.7
	if x < -aboutLog2 || x > aboutLog2 {
		return portable.Exp(x)
	}
	return (12 + float64(x*(6+x))) / (12 - float64(x*(6-x)))
}

func roughPow(x, power float64) float64 { return roughExp(float64(power * roughLog(x))) }

// splitAtSample sets c strictly between low and high, whatever the keys. It divides
// the pairs by key, or if those are equal by tie, or else by run.
func (s *Stairs[T]) splitAtSample(c, low, high *Cut[T], round int) {
	key, varied := sample(s.Keys, s.Anchors, low, high, round)
	if varied {
		s.split(c, low, high, key, 0.5)
		return
	}
	if !s.splitByTie(c, low, high, round) {
		Advance(c, low, high, (high.Count-low.Count)/2)
	}
	c.Key = key
}

// splitByTie reports whether it could set c strictly between two cuts of one key.
func (s *Stairs[T]) splitByTie(c, low, high *Cut[T], round int) bool {
	if s.Ties == nil {
		return false
	}
	pivot, varied := sample(s.Ties, s.Anchors, low, high, round)
	if !varied {
		return false
	}
	// Rounding can leave equal sums whose ties are out of order. What a search finds
	// among those depends on its method, so every processor uses the plain one.
	c.At = scratch.Resize(c.At, len(s.Anchors))
	c.Count = low.Count + kernel.SplitPlain(c.At, s.Ties, s.Anchors, low.At, high.At, pivot, 0.5)
	return c.Count > low.Count && c.Count < high.Count
}

// sample returns the sum of a pseudo-random pair between low and high, or the key
// below the greatest if it drew that. varied is false if all sums are equal.
func sample[T, K bucketsort.Key](keys []K, anchors []int32, low, high *Cut[T], round int) (pivot K, varied bool) {
	// The multiples of the golden ratio, less their whole parts, spread evenly.
	const golden = math.Phi - 1
	_, fraction := math.Modf(0.5 + float64(golden*float64(round)))
	rank := int(fraction * float64(high.Count-low.Count))
	var least, greatest K
	seen := false
	for run, anchor := range anchors {
		from, to := int(low.At[run]), int(high.At[run])
		if from == to {
			continue
		}
		first := keys[anchor] + keys[from]
		last := keys[anchor] + keys[to-1]
		if !seen {
			least, greatest = first, last
			pivot = first
			seen = true
		}
		least = min(least, first)
		greatest = max(greatest, last)
		if rank >= 0 && rank < to-from {
			pivot = keys[anchor] + keys[from+rank]
		}
		rank -= to - from
	}
	varied = least < greatest
	if varied && pivot >= greatest {
		pivot = KeyBelow(greatest)
	}
	return pivot, varied
}
