package selection

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/sums/bucketsort"
)

// sortBlock is the most keys that are sorted in one call, which cannot be stopped.
// Even where that falls back on comparisons, it takes a fraction of a second.
const sortBlock = 1 << 19

// indexedKeys are some of a list's keys, each with its index in that list.
type indexedKeys[K Key] struct {
	keys    []K
	indices []int32
}

func (e *indexedKeys[K]) add(key K, index int32) {
	e.keys = append(e.keys, key)
	e.indices = append(e.indices, index)
}

// resize sets the length. The content is lost only if it grows.
func (e *indexedKeys[K]) resize(n int) {
	e.keys = scratch.Resize(e.keys, n)
	e.indices = scratch.Resize(e.indices, n)
}

// part returns n entries from start on, or as many as there are.
func (e *indexedKeys[K]) part(start, n int) indexedKeys[K] {
	start = min(start, len(e.keys))
	end := min(start+n, len(e.keys))
	return indexedKeys[K]{e.keys[start:end], e.indices[start:end]}
}

// keepLeast sorts w.kept, stably, and cuts it to n. It sorts blocks, and merges them
// in pairs. Of each sorted part, only the first n entries are written.
func (w *workspace[K]) keepLeast(ctx context.Context, n int) error {
	total := len(w.kept.keys)
	w.spare.resize(total)
	for start := 0; start < total; start += sortBlock {
		if err := stop.Err(ctx); err != nil {
			return err
		}
		block := w.kept.part(start, sortBlock)
		sorted := w.spare.part(start, min(sortBlock, n))
		positions := ascending(&w.seeker.Sorter, block.keys)[:len(sorted.keys)]
		bucketsort.Gather(sorted.keys, block.keys, positions)
		bucketsort.Gather(sorted.indices, block.indices, positions)
	}
	w.kept, w.spare = w.spare, w.kept
	for width := sortBlock; width < total; width *= 2 {
		for start := 0; start < total; start += 2 * width {
			a := w.kept.part(start, min(width, n))
			b := w.kept.part(start+width, min(width, n))
			if err := merge(ctx, w.spare.part(start, min(2*width, n)), a, b); err != nil {
				return err
			}
		}
		w.kept, w.spare = w.spare, w.kept
	}
	w.kept.resize(n)
	return nil
}

// ascending returns the positions of keys in order, equal ones as they came.
func ascending[K Key](sorter *bucketsort.Sorter, keys []K) []uint64 {
	low, high := slices.Min(keys), slices.Max(keys)
	if float64(high-low) <= math.MaxFloat64 {
		return bucketsort.Sort(sorter, keys, nil, low, high)
	}
	// Buckets cannot divide an infinite range.
	positions := sorter.Records(len(keys))
	for i := range positions {
		positions[i] = uint64(i)
	}
	slices.SortFunc(positions, func(a, b uint64) int {
		return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b))
	})
	return positions
}

// merge fills dst with the least entries of a and b. Among equals, a's come first.
func merge[K Key](ctx context.Context, dst, a, b indexedKeys[K]) error {
	i, j := 0, 0
	for out := range dst.keys {
		if err := poll(ctx, out); err != nil {
			return err
		}
		if j == len(b.keys) || i < len(a.keys) && a.keys[i] <= b.keys[j] {
			dst.keys[out], dst.indices[out] = a.keys[i], a.indices[i]
			i++
		} else {
			dst.keys[out], dst.indices[out] = b.keys[j], b.indices[j]
			j++
		}
	}
	return nil
}
