package selection

import (
	"context"

	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// pairs is what a node over two children remembers: for each entry, its rank in
// each child.
type pairs[K Key] struct {
	List[K]
	a, b    Node[K]
	origins []staircase.Pair
}

func (p *pairs[K]) FillIndices(rank int32, indices []int) {
	p.a.FillIndices(p.origins[rank].A, indices)
	p.b.FillIndices(p.origins[rank].B, indices)
}

// A pairHeap pops the sums of two children one at a time, and takes an entry from
// a child only when the fringe touches it.
//
// The pair of ranks (i, j) joins the fringe once (i, j-1) is popped, and (i, 0) once
// (i-1, 0) is. Each pair so has one predecessor, which is no greater: none comes
// twice, and none too late.
type pairHeap[K Key] struct {
	pairs[K]
	fringe       fringe[K, staircase.Pair]
	listA, listB List[K] // what the children have given so far
	expanded     int     // the entries whose successors are on the fringe
}

func newPairHeap[K Key](a, b Node[K]) Node[K] {
	h := new(pairHeap[K])
	h.join(a, b)
	return h
}

// join sets the children of a new heap, which must not be copied afterwards.
func (h *pairHeap[K]) join(a, b Node[K]) {
	h.a, h.b = a, b
	h.fringe.before = h.before
}

// before has the staircase's order, so that heaps and layers agree on ties.
func (h *pairHeap[K]) before(x, y staircase.Pair) bool {
	tieX := h.listA.tie(x.A) + h.listB.tie(x.B)
	tieY := h.listA.tie(y.A) + h.listB.tie(y.B)
	if tieX != tieY {
		return tieX < tieY
	}
	return staircase.Precedes(x.A, x.B, y.A, y.B)
}

// offer puts a pair of ranks on the fringe, if the children have them.
func (h *pairHeap[K]) offer(ctx context.Context, i, j int32) (err error) {
	if int(i) >= len(h.listA.Keys) {
		h.listA, err = h.a.first(ctx, int(i)+1)
		if err != nil {
			return err
		}
	}
	if int(j) >= len(h.listB.Keys) {
		h.listB, err = h.b.first(ctx, int(j)+1)
		if err != nil {
			return err
		}
	}
	if int(i) < len(h.listA.Keys) && int(j) < len(h.listB.Keys) {
		h.fringe.push(h.listA.Keys[i]+h.listB.Keys[j], staircase.Pair{A: i, B: j})
	}
	return nil
}

// expand offers the successors of the last entry, or the first pair if there is
// no entry yet.
func (h *pairHeap[K]) expand(ctx context.Context) error {
	if len(h.origins) == 0 {
		return h.offer(ctx, 0, 0)
	}
	if h.expanded == len(h.origins) {
		return nil
	}
	last := h.origins[h.expanded]
	h.expanded++
	err := h.offer(ctx, last.A, last.B+1)
	if err != nil || last.B > 0 {
		return err
	}
	return h.offer(ctx, last.A+1, 0)
}

func (h *pairHeap[K]) first(ctx context.Context, n int) (List[K], error) {
	for len(h.Keys) < n {
		if err := stop.Err(ctx); err != nil {
			return List[K]{}, err
		}
		if err := h.expand(ctx); err != nil {
			return List[K]{}, err
		}
		if h.fringe.empty() {
			break
		}
		key, pair := h.fringe.pop()
		h.Keys = append(h.Keys, key)
		h.origins = append(h.origins, pair)
		if h.listA.Ties != nil {
			h.Ties = append(h.Ties, h.listA.Ties[pair.A]+h.listB.Ties[pair.B])
		}
	}
	return h.List, nil
}
