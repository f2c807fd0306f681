package selection

import (
	"cmp"
	"math/bits"
)

// A grid holds one entry from each leaf, and their sums in the balanced
// association.
type grid[K Key] struct {
	leaves []Node[K]
	lists  []List[K]
	sums   []K // a binary tree: the root is at 1, and the leaves are the second half
}

func newGrid[K Key](leaves []Node[K]) grid[K] {
	return grid[K]{leaves, make([]List[K], len(leaves)), make([]K, 2<<bits.Len(uint(len(leaves)-1)))}
}

// with is the sum if one axis had another key.
func (g *grid[K]) with(axis int, key K) K {
	for i := len(g.sums)/2 + axis; i > 1; i /= 2 {
		key += g.sums[i^1]
	}
	return key
}

func (g *grid[K]) set(axis int, rank int32) {
	i := len(g.sums)/2 + axis
	for g.sums[i] = g.lists[axis].Keys[rank]; i > 1; i /= 2 {
		g.sums[i/2] = g.sums[i] + g.sums[i^1]
	}
}

// A tensor keeps the fringe of the m-dimensional array of sums in one heap. An
// entry is its parent (a) with one axis (b) advanced to a rank (c). Only that axis
// and later ones advance further, so no entry comes twice.
type tensor[K Key] struct {
	List[K]
	grid     grid[K]
	fringe   fringe[K]
	popped   []candidate[K]
	expanded int
	firstTie float64
}

func newTensor[K Key](leaves []Node[K]) Node[K] {
	t := &tensor[K]{grid: newGrid(leaves)}
	t.fringe.before = func(x, y candidate[K]) bool {
		return cmp.Or(cmp.Compare(t.tieOf(x), t.tieOf(y)), int(x.a-y.a), int(x.b-y.b)) < 0
	}
	for axis, leaf := range leaves {
		t.grid.lists[axis] = leaf.Reach(1)
		t.grid.set(axis, 0)
		t.firstTie += t.grid.lists[axis].tie(0)
	}
	t.fringe.push(candidate[K]{key: t.grid.sums[1], a: -1})
	return t
}

func (t *tensor[K]) tieOf(c candidate[K]) float64 {
	list := &t.grid.lists[c.b]
	if c.a < 0 || list.Ties == nil {
		return t.firstTie
	}
	return t.Ties[c.a] + (list.Ties[c.c] - list.Ties[c.c-1])
}

// advanced calls f for each axis of an entry that is not at rank 0.
func (t *tensor[K]) advanced(entry int32, f func(axis int, rank int32)) {
	for c := t.popped[entry]; c.a >= 0; c = t.popped[c.a] {
		f(int(c.b), c.c)
	}
}

func (t *tensor[K]) expand(entry int32) {
	g, last := &t.grid, t.popped[entry]
	t.advanced(entry, g.set)
	for axis, rank := int(last.b), last.c+1; axis < len(g.leaves); axis, rank = axis+1, 1 {
		if int(rank) >= len(g.lists[axis].Keys) {
			g.lists[axis] = g.leaves[axis].Reach(int(rank) + 1)
		}
		if keys := g.lists[axis].Keys; int(rank) < len(keys) {
			t.fringe.push(candidate[K]{g.with(axis, keys[rank]), entry, int32(axis), rank})
		}
	}
	t.advanced(entry, func(axis int, _ int32) { g.set(axis, 0) })
}

func (t *tensor[K]) Reach(n int) List[K] {
	for len(t.Keys) < n {
		if t.expanded < len(t.popped) {
			t.expand(int32(t.expanded))
			t.expanded++
		}
		if len(t.fringe.heap) == 0 {
			break
		}
		c := t.fringe.pop()
		if t.grid.lists[0].Ties != nil {
			t.Ties = append(t.Ties, t.tieOf(c))
		}
		// Passing over a parent on the same axis keeps each chain within m links.
		if c.a >= 0 && t.popped[c.a].b == c.b && t.popped[c.a].a >= 0 {
			c.a = t.popped[c.a].a
		}
		t.Keys, t.popped = append(t.Keys, c.key), append(t.popped, c)
	}
	return t.List
}

func (t *tensor[K]) FillIndices(rank int32, indices []int) {
	for _, leaf := range t.grid.leaves {
		leaf.FillIndices(0, indices)
	}
	t.advanced(rank, func(axis int, rank int32) { t.grid.leaves[axis].FillIndices(rank, indices) })
}
