package selection

import (
	"cmp"
	"slices"
	"sync"
)

// A tally is a subtree of a selection whose entries have states. It knows its
// best key for each total of states that matters, which max-convolution gives.
// The entries with one total are a node of their own, made when first needed.
type tally[K Key] struct {
	a, b *tally[K]
	span int32 // its totals lie from 0 to this

	totals []int32 // those that can be reached, ascending
	best   []K     // for each of them
	nodes  map[int32]Node[K]

	leaf    *Leaf[K]
	states  []int32
	byState []int32 // the leaf's indices, sorted by state
}

// WithTotal returns the sums whose states add up to a total. Each leaf's least
// state is 0.
func WithTotal[K Key](leaves []*Leaf[K], states [][]int32, total int32, threads int) Node[K] {
	tallies := make([]*tally[K], len(leaves))
	for i, leaf := range leaves {
		tallies[i] = &tally[K]{leaf: leaf, states: states[i], span: slices.Max(states[i])}
	}
	root := balance(tallies, func(a, b *tally[K]) *tally[K] { return &tally[K]{a: a, b: b, span: a.span + b.span} })
	root.fill(total, total, threads)
	if _, found := slices.BinarySearch(root.totals, total); !found {
		return &Sorted[K]{}
	}
	return root.node(total)
}

// fill finds the best keys for the totals from low to high.
func (t *tally[K]) fill(low, high int32, threads int) {
	if t.leaf != nil {
		t.fillLeaf()
		return
	}
	low, high = max(low, 0), min(high, t.span)
	var group sync.WaitGroup
	if left := func() { t.a.fill(low-t.b.span, high, (threads+1)/2) }; threads > 1 {
		group.Go(left)
	} else {
		left()
	}
	t.b.fill(low-t.a.span, high, threads/2)
	group.Wait()

	best, reached := make([]K, high-low+1), make([]bool, high-low+1)
	for i, s := range t.a.totals {
		from, _ := slices.BinarySearch(t.b.totals, low-s)
		to, _ := slices.BinarySearch(t.b.totals, high-s+1)
		key, keys := t.a.best[i], t.b.best[from:to]
		for j, other := range t.b.totals[from:to] {
			if at, sum := s+other-low, key+keys[j]; !reached[at] || sum < best[at] {
				best[at], reached[at] = sum, true
			}
		}
	}
	for i, ok := range reached {
		if ok {
			t.totals, t.best = append(t.totals, low+int32(i)), append(t.best, best[i])
		}
	}
}

func (t *tally[K]) fillLeaf() {
	keys := make([]K, t.leaf.Len)
	t.leaf.Fill(keys, 0)
	t.byState = make([]int32, len(keys))
	for i := range t.byState {
		t.byState[i] = int32(i)
	}
	slices.SortFunc(t.byState, func(i, j int32) int {
		return cmp.Or(int(t.states[i]-t.states[j]), cmp.Compare(keys[i], keys[j]), int(i-j))
	})
	for n, i := range t.byState {
		if n == 0 || t.states[i] != t.states[t.byState[n-1]] {
			t.totals, t.best = append(t.totals, t.states[i]), append(t.best, keys[i])
		}
	}
}

// node returns the entries with a total that can be reached.
func (t *tally[K]) node(total int32) Node[K] {
	if node := t.nodes[total]; node != nil {
		return node
	}
	if t.nodes == nil {
		t.nodes = map[int32]Node[K]{}
	}
	if t.leaf == nil {
		t.nodes[total] = newUnion(t, total)
		return t.nodes[total]
	}
	from, _ := slices.BinarySearchFunc(t.byState, total, func(i, state int32) int { return int(t.states[i] - state) })
	leaf := &Leaf[K]{Slot: t.leaf.Slot}
	for _, i := range t.byState[from:] {
		if t.states[i] != total {
			break
		}
		leaf.keys, leaf.places = append(leaf.keys, 0), append(leaf.places, i)
		t.leaf.Fill(leaf.keys[len(leaf.keys)-1:], int(i))
	}
	t.nodes[total] = leaf
	return leaf
}
