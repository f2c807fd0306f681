package selection

// Sums with a given total of states are selected in two stages, on the balanced tree.
//
// First, from the leaves up, each subtree finds its least key for each total t:
//
//	best(t) = min over s of a.best(s) + b.best(t-s)
//
// This is max-convolution, with less as better. Only the totals from which the rest
// of the tree can still make the one that is asked for are kept.
//
// Then entries are drawn from the root down. A subtree's entries with the total t are
// the union, over the splits t = s + (t-s), of the pairs of its children's entries.
// The first stage gave each split's least sum, so a split is opened only when that
// sum is next.

import (
	"context"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A subtree is some neighbouring lists, whose entries have states.
type subtree[K Key] struct {
	a, b *subtree[K] // nil for one list
	span int32       // its totals lie from 0 to this

	totals []int32           // those that can be reached, ascending
	best   []K               // the least key for each of them
	nodes  map[int32]Node[K] // the entries with a total, made when first needed

	// For one list:
	leaf    *Leaf[K]
	states  []int32
	byState indexedKeys[K] // its keys, grouped by state
	starts  []int32        // where each state's group starts, and where the last ends
}

// WithTotal returns the sums whose states add up to a total. Each leaf's least
// state is 0, and total lies between 0 and the sum of the greatest. ctx is as for
// [First].
func WithTotal[K Key](ctx context.Context, leaves []*Leaf[K], states [][]int32, total int32, threads int) (Node[K], error) {
	lists := make([]*subtree[K], len(leaves))
	for i, leaf := range leaves {
		if err := stop.Err(ctx); err != nil {
			return nil, err
		}
		lists[i] = &subtree[K]{leaf: leaf, states: states[i], span: slices.Max(states[i])}
	}
	root := balance(lists, func(a, b *subtree[K]) *subtree[K] {
		return &subtree[K]{a: a, b: b, span: a.span + b.span}
	})
	if err := root.findBest(ctx, total, total, threads); err != nil {
		return nil, err
	}
	if !slices.Contains(root.totals, total) {
		return &Sorted[K]{}, nil
	}
	return root.node(total), nil
}

// findBest finds the least keys for the totals from low to high.
func (t *subtree[K]) findBest(ctx context.Context, low, high int32, threads int) error {
	if t.leaf != nil {
		return t.groupByState(ctx)
	}
	low = max(low, 0)
	high = min(high, t.span)
	if err := t.findChildrensBest(ctx, low, high, threads); err != nil {
		return err
	}
	return t.convolve(ctx, low, high)
}

func (t *subtree[K]) findChildrensBest(ctx context.Context, low, high int32, threads int) error {
	if threads > 1 {
		return inParallel(
			func() error { return t.a.findBest(ctx, low-t.b.span, high, (threads+1)/2) },
			func() error { return t.b.findBest(ctx, low-t.a.span, high, threads/2) },
		)
	}
	if err := t.a.findBest(ctx, low-t.b.span, high, 1); err != nil {
		return err
	}
	return t.b.findBest(ctx, low-t.a.span, high, 1)
}

// convolve combines the children's least keys, for the totals from low to high.
func (t *subtree[K]) convolve(ctx context.Context, low, high int32) error {
	best := make([]K, high-low+1)
	reached := make([]bool, high-low+1)
	for i, totalA := range t.a.totals {
		if err := stop.Err(ctx); err != nil {
			return err
		}
		from, _ := slices.BinarySearch(t.b.totals, low-totalA)
		to, _ := slices.BinarySearch(t.b.totals, high-totalA+1)
		lowerBest(best, reached, totalA-low, t.a.best[i], t.b.totals[from:to], t.b.best[from:to])
	}
	for i := range reached {
		if reached[i] {
			t.totals = append(t.totals, low+int32(i))
			t.best = append(t.best, best[i])
		}
	}
	return nil
}

// lowerBest offers base plus each key to best, at offset plus that key's total.
func lowerBest[K Key](best []K, reached []bool, offset int32, base K, totals []int32, keys []K) {
	keys = keys[:len(totals)]
	reached = reached[:len(best)]
	for j, total := range totals {
		at := offset + total
		sum := base + keys[j]
		if !reached[at] || sum < best[at] {
			best[at] = sum
			reached[at] = true
		}
	}
}

// groupByState sorts one list by state, by counting, and finds each state's least key.
func (t *subtree[K]) groupByState(ctx context.Context) error {
	t.starts = make([]int32, t.span+2)
	for i, state := range t.states {
		if err := poll(ctx, i); err != nil {
			return err
		}
		t.starts[state+1]++
	}
	for state := range t.span + 1 {
		t.starts[state+1] += t.starts[state]
	}

	n := t.leaf.Len
	t.byState = indexedKeys[K]{make([]K, n), make([]int32, n)}
	next := slices.Clone(t.starts)
	block := make([]K, min(leafBlock, n))
	for from := 0; from < n; from += leafBlock {
		if err := stop.Err(ctx); err != nil {
			return err
		}
		block = block[:min(leafBlock, n-from)]
		t.leaf.Fill(block, from)
		for i, key := range block {
			state := t.states[from+i]
			t.byState.keys[next[state]] = key
			t.byState.indices[next[state]] = int32(from + i)
			next[state]++
		}
	}

	for state := range t.span + 1 {
		keys := t.group(state).keys
		if len(keys) > 0 {
			t.totals = append(t.totals, state)
			t.best = append(t.best, slices.Min(keys))
		}
	}
	return nil
}

// group returns one list's entries that have a state.
func (t *subtree[K]) group(state int32) indexedKeys[K] {
	start, end := t.starts[state], t.starts[state+1]
	return t.byState.part(int(start), int(end-start))
}

// node returns the entries with a total that can be reached.
func (t *subtree[K]) node(total int32) Node[K] {
	node := t.nodes[total]
	if node != nil {
		return node
	}
	if t.leaf == nil {
		node = newUnion(t, total)
	} else {
		node = newSublist(t.leaf.Slot, t.group(total))
	}
	if t.nodes == nil {
		t.nodes = map[int32]Node[K]{}
	}
	t.nodes[total] = node
	return node
}

// A sublist is a leaf over some of a list's entries.
type sublist[K Key] struct {
	Leaf[K]
	indices []int32 // of those entries, in the whole list
}

func newSublist[K Key](slot int, entries indexedKeys[K]) Node[K] {
	if len(entries.keys) == 1 { // the usual case, with nothing to sort
		return &Leaf[K]{Slot: slot, Len: 1, least: entries}
	}
	fill := func(dst []K, from int) { copy(dst, entries.keys[from:]) }
	return &sublist[K]{Leaf[K]{Slot: slot, Len: len(entries.keys), Fill: fill}, entries.indices}
}

func (s *sublist[K]) FillIndices(rank int32, indices []int) {
	indices[s.Slot] = int(s.indices[s.least.indices[rank]])
}
