package staircase

// Seek finds a cut as a root finder would. It keeps a cut on each side of the goal,
// and in each round:
//
//  1. picks a pivot, a key between theirs (pivot.go);
//  2. cuts every run at the pivot, searching only between the two cuts;
//  3. replaces the cut that is on the same side of the goal as the new one.
//
// Once few pairs lie between the two, it sorts those and steps through them to the goal.
//
// The pivot comes from a power law, which usually needs only a few rounds. Where that
// fails, as among equal sums, it is the sum of a pair picked at random, as in
// quickselect.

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

// reachedBy reports whether a cut lies at the goal or past it.
func (g *Goal) reachedBy(count int, weight float64) bool {
	if g.Weight > 0 {
		return weight >= g.Weight
	}
	return count >= g.Count
}

// A Seeker holds the memory for finding cuts. Goroutines with one each may share
// a Stairs.
type Seeker[T bucketsort.Key] struct {
	Sorter bucketsort.Sorter

	cuts   [3]Cut[T] // for Seek
	shells [2]Cut[T] // for Shells
}

const (
	// Sorting as many pairs as there are runs costs about as much as another round.
	// With few runs, a round's logarithms cost more than sorting this many.
	minSorted = 32

	// The power law is given up after this many rounds, or this many that moved
	// neither cut, so that keys which do not follow it cost a bounded time.
	maxInterpolations = 10
	maxStalls         = 2
)

// Seek sets out to the goal's cut, which must lie between from and to. For a
// weight, those two must be weighed. out may be either of them.
func (k *Seeker[T]) Seek(s *Stairs[T], out, from, to *Cut[T], goal Goal) {
	low, high, middle := &k.cuts[0], &k.cuts[1], &k.cuts[2]
	low.Set(from)
	high.Set(to)
	sortable := max(minSorted, len(s.Anchors))
	stalls := 0
	for round := 0; ; round++ {
		switch {
		case goal.Weight == 0 && high.Count <= goal.Count+goal.Slack:
			out.Set(high)
			return
		case goal.Weight == 0 && low.Count >= goal.Count-goal.Slack:
			out.Set(low)
			return
		case high.Count-low.Count <= sortable:
			k.stepToGoal(s, low, high, goal)
			out.Set(low)
			return
		}
		pivot, fraction, ok := interpolate(s.Start.Key, low, high, goal, sortable)
		if ok && stalls < maxStalls && round < maxInterpolations {
			s.split(middle, low, high, pivot, fraction)
		} else {
			s.splitAtSample(middle, low, high, round)
		}
		if middle.Count == low.Count || middle.Count == high.Count {
			stalls++
		}
		if goal.Weight > 0 {
			s.Weigh(middle)
		}
		if goal.reachedBy(middle.Count, middle.Weight) {
			high, middle = middle, high
		} else {
			low, middle = middle, low
		}
	}
}

// stepToGoal sorts the pairs between low and high, and moves low up to the goal.
func (k *Seeker[T]) stepToGoal(s *Stairs[T], low, high *Cut[T], goal Goal) {
	shell := k.Sort(s, low, high)
	for _, record := range shell.Records {
		if goal.reachedBy(low.Count, low.Weight) {
			return
		}
		run, entry := shell.Code.Place(record)
		anchor := s.Anchors[run]
		if goal.Weight > 0 {
			low.Weight += float64(s.Weights[anchor] * s.Weights[low.At[run]])
		}
		low.At[run]++
		low.Count++
		low.Key = s.Keys[anchor] + s.Keys[entry]
	}
}

// Advance sets c to n pairs past from, taking whole runs first, up to limit. c
// may be from.
func Advance[T bucketsort.Key](c, from, limit *Cut[T], n int) {
	c.Set(from)
	c.Count += n
	for run := 0; n > 0; run++ {
		step := min(n, int(limit.At[run]-c.At[run]))
		c.At[run] += int32(step)
		n -= step
	}
}

// KeyBelow returns the greatest key below key.
func KeyBelow[T bucketsort.Key](key T) T {
	if x, ok := any(key).(float64); ok {
		return T(math.Nextafter(x, math.Inf(-1)))
	}
	return key - 1
}
