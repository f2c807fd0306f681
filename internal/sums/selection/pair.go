package selection

import "github.com/isopeak/isopeak/internal/sums/staircase"

// pairs is what a node over two children remembers: two ranks for each entry.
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
type pairHeap[K Key] struct {
	pairs[K]
	fringe      fringe[K]
	left, right List[K]
	expanded    int // the entries whose successors are on the fringe
}

func newPairHeap[K Key](a, b Node[K]) Node[K] {
	h := &pairHeap[K]{pairs: pairs[K]{a: a, b: b}}
	h.fringe.before = h.before
	h.offer(0, 0)
	return h
}

// before has the staircase's order, so that heaps and layers agree on ties.
func (h *pairHeap[K]) before(x, y candidate[K]) bool {
	if s, t := h.left.tie(x.a)+h.right.tie(x.b), h.left.tie(y.a)+h.right.tie(y.b); s != t {
		return s < t
	}
	return staircase.Precedes(x.a, x.b, y.a, y.b)
}

func (h *pairHeap[K]) offer(i, j int32) {
	if int(i) >= len(h.left.Keys) {
		h.left = h.a.Reach(int(i) + 1)
	}
	if int(j) >= len(h.right.Keys) {
		h.right = h.b.Reach(int(j) + 1)
	}
	if int(i) < len(h.left.Keys) && int(j) < len(h.right.Keys) {
		h.fringe.push(candidate[K]{key: h.left.Keys[i] + h.right.Keys[j], a: i, b: j})
	}
}

func (h *pairHeap[K]) Reach(n int) List[K] {
	for len(h.Keys) < n {
		if h.expanded < len(h.origins) {
			// Each pair has one predecessor that offers it, so none comes twice.
			last := h.origins[h.expanded]
			if h.offer(last.A, last.B+1); last.B == 0 {
				h.offer(last.A+1, 0)
			}
			h.expanded++
		}
		if len(h.fringe.heap) == 0 {
			break
		}
		c := h.fringe.pop()
		h.Keys, h.origins = append(h.Keys, c.key), append(h.origins, staircase.Pair{A: c.a, B: c.b})
		if h.left.Ties != nil {
			h.Ties = append(h.Ties, h.left.Ties[c.a]+h.right.Ties[c.b])
		}
	}
	return h.List
}
