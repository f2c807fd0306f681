package deconvolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/scratch"
)

// A queue yields peaks, tallest first. Few come back, with what a cluster has left of them.
type queue struct {
	first   []int32   // all the peaks, tallest first
	heights []float64 // that they had at first
	next    int
	back    []share // tallest last
	keys    []uint64
}

func (q *queue) reset(heights []float64) {
	// A height's first 32 bits and a peak's place make one key, which sorts far faster than a pair.
	tallest := slices.Max(heights)
	q.keys = scratch.Resize(q.keys, len(heights))
	for i, height := range heights {
		q.keys[i] = uint64(^math.Float32bits(float32(height/tallest)))<<32 | uint64(i)
	}
	slices.Sort(q.keys)
	q.first = scratch.Resize(q.first, len(heights))
	for i, key := range q.keys {
		q.first[i] = int32(uint32(key))
	}
	q.heights, q.next, q.back = append(q.heights[:0], heights...), 0, q.back[:0]
}

func (q *queue) Len() int { return len(q.first) - q.next + len(q.back) }

func (q *queue) push(peak int, height float64) {
	place, _ := slices.BinarySearchFunc(q.back, height, func(s share, height float64) int { return cmp.Compare(s.height, height) })
	q.back = slices.Insert(q.back, place, share{peak, height})
}

func (q *queue) pop() (peak int, height float64) {
	if q.next < len(q.first) {
		peak = int(q.first[q.next])
		height = q.heights[peak]
	}
	if last := len(q.back) - 1; last >= 0 && q.back[last].height > height {
		s := q.back[last]
		q.back = q.back[:last]
		return s.peak, s.height
	}
	q.next++
	return peak, height
}
