package staircase

import (
	"math"

	"github.com/isopeak/isopeak/internal/sums/bucketsort"
)

// A Goal says where to cut: after Count pairs, or, if Weight is set, after the
// fewest that weigh as much. Weights must add up to at most 1.
type Goal struct {
	Count  int
	Slack  int // how far from Count the cut may fall
	Weight float64

	// Power is a hint: the count grows about as this power of a sum's distance
	// from the least.
	Power float64
}

// A Seeker holds the memory for finding cuts. Goroutines with one each may share
// a Stairs.
type Seeker[T bucketsort.Key] struct {
	Sorter bucketsort.Sorter

	cuts   [3]Cut[T]
	shells [2]Cut[T]
}

// Seek sets out to the goal's cut, which must lie between from and to. For a
// weight, those two must be weighed. out may be either of them.
func (k *Seeker[T]) Seek(s *Stairs[T], out, from, to *Cut[T], goal Goal) {
	low, high, middle := &k.cuts[0], &k.cuts[1], &k.cuts[2]
	low.Set(from)
	high.Set(to)
	// Sorting this many pairs costs about as much as another pass.
	few := max(32, len(s.Anchors))
	for round, stalls := 0, 0; ; round++ {
		switch {
		case goal.Weight == 0 && high.Count <= goal.Count+goal.Slack:
			out.Set(high)
			return
		case goal.Weight == 0 && low.Count >= goal.Count-goal.Slack:
			out.Set(low)
			return
		case high.Count-low.Count <= few:
			k.walk(s, low, high, goal)
			out.Set(low)
			return
		}
		pivot, fraction, ok := interpolate(s, low, high, goal, few)
		if ok && stalls < 2 && round < 10 {
			split(middle, s.Keys, s.Anchors, low, high, pivot, fraction)
			middle.Key = pivot
		} else {
			splitAnywhere(s, middle, low, high, round)
		}
		if middle.Count == low.Count || middle.Count == high.Count {
			stalls++
		}
		reached := middle.Count >= goal.Count
		if goal.Weight > 0 {
			s.Weigh(middle)
			reached = middle.Weight >= goal.Weight
		}
		if reached {
			high, middle = middle, high
		} else {
			low, middle = middle, low
		}
	}
}

// interpolate guesses the goal's key, and how far along it is by count. Counts
// are nearly a power law of the key, and so is -log(1-weight).
func interpolate[T bucketsort.Key](s *Stairs[T], low, high *Cut[T], goal Goal, few int) (pivot T, fraction float64, ok bool) {
	near, far := float64(low.Key-s.Start.Key), float64(high.Key-s.Start.Key)
	lowCount, highCount, want := float64(low.Count), float64(high.Count), float64(goal.Count)
	power := max(goal.Power, 0.5)
	twoSided := near > 0 && low.Count > 0
	if twoSided {
		power = roughLog(highCount/lowCount) / roughLog(far/near)
	}
	if goal.Weight > 0 {
		tail := func(weight float64) float64 { return -roughLog(max(1-weight, 1e-16)) }
		top, growth := tail(high.Weight), power/(1+power/6)
		if twoSided {
			growth = roughLog(highCount/lowCount) / roughLog(top/tail(low.Weight))
		}
		want = highCount * roughExp(growth*roughLog(tail(goal.Weight)/top))
	}
	// Aim a little past the goal, away from the nearer end, so that both ends
	// close in.
	if margin := float64(few) / 3; goal.Slack == 0 && want-lowCount > highCount-want {
		want -= margin
	} else if goal.Slack == 0 {
		want += margin
	}
	distance := far * roughExp(roughLog(want/highCount)/power)
	if !(distance > near && distance < far) {
		return 0, 0, false
	}
	pivot = s.Start.Key + T(distance)
	return pivot, max(0, min(1, (want-lowCount)/(highCount-lowCount))), pivot >= low.Key && pivot < high.Key
}

// roughLog and roughExp are cheap, and most exact where the search ends: for
// ratios near 1.
func roughLog(x float64) float64 {
	if x < 0.5 || x > 2 {
		return math.Log(x)
	}
	t := (x - 1) / (x + 1)
	return 2 * t * (1 + t*t/3)
}

func roughExp(x float64) float64 {
	if x < -0.7 || x > 0.7 {
		return math.Exp(x)
	}
	return (12 + x*(6+x)) / (12 - x*(6-x))
}

// splitAnywhere sets c strictly between low and high, whatever the keys.
func splitAnywhere[T bucketsort.Key](s *Stairs[T], c, low, high *Cut[T], round int) {
	key, varied := sample(s.Keys, s.Anchors, low, high, round)
	if c.Key = key; varied {
		split(c, s.Keys, s.Anchors, low, high, key, 0.5)
		return
	}
	if s.Ties != nil {
		if pivot, varied := sample(s.Ties, s.Anchors, low, high, round); varied {
			// Rounding can leave equal sums whose ties are out of order.
			if split(c, s.Ties, s.Anchors, low, high, pivot, 0.5); c.Count > low.Count && c.Count < high.Count {
				return
			}
		}
	}
	Advance(c, low, high, (high.Count-low.Count)/2)
	c.Key = key
}

// Advance sets c to n pairs past from, taking whole runs first, up to limit. c
// may be from.
func Advance[T bucketsort.Key](c, from, limit *Cut[T], n int) {
	c.Set(from)
	c.Count += n
	for r := 0; n > 0; r++ {
		step := min(n, int(limit.At[r]-c.At[r]))
		c.At[r] += int32(step)
		n -= step
	}
}

// sample returns the sum of a pseudo-random pair between low and high, or one
// below the greatest if it drew that. varied is false if all sums are equal.
func sample[T, K bucketsort.Key](keys []K, anchors []int32, low, high *Cut[T], round int) (pivot K, varied bool) {
	const golden = 0.6180339887498949
	_, share := math.Modf(0.5 + golden*float64(round))
	rank := int(share * float64(high.Count-low.Count))
	var least, greatest K
	seen := false
	for r, anchor := range anchors {
		from, to := int(low.At[r]), int(high.At[r])
		if from == to {
			continue
		}
		first, last := keys[anchor]+keys[from], keys[anchor]+keys[to-1]
		if !seen {
			least, greatest, pivot, seen = first, last, first, true
		}
		least, greatest = min(least, first), max(greatest, last)
		if rank >= 0 && rank < to-from {
			pivot = keys[anchor] + keys[from+rank]
		}
		rank -= to - from
	}
	if least < greatest && pivot >= greatest {
		pivot = KeyBelow(greatest)
	}
	return pivot, least < greatest
}

// KeyBelow returns the greatest key below key.
func KeyBelow[T bucketsort.Key](key T) T {
	if x, ok := any(key).(float64); ok {
		return T(math.Nextafter(x, math.Inf(-1)))
	}
	return key - 1
}

// walk sorts the pairs between low and high, and moves low up to the goal.
func (k *Seeker[T]) walk(s *Stairs[T], low, high *Cut[T], goal Goal) {
	shell := k.Sort(s, low, high)
	for _, record := range shell.Records {
		r, j := shell.Code.Place(record)
		if goal.Weight > 0 {
			if low.Weight >= goal.Weight {
				break
			}
			low.Weight += float64(s.Weights[s.Anchors[r]] * s.Weights[low.At[r]])
		} else if low.Count >= goal.Count {
			break
		}
		low.At[r]++
		low.Count++
		low.Key = s.Keys[s.Anchors[r]] + s.Keys[j]
	}
}
