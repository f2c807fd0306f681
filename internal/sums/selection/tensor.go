package selection

import (
	"cmp"
	"context"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A tensor keeps the fringe of the m-dimensional array of sums in one heap. An
// entry is an earlier one with one axis advanced. From there only that axis and
// later ones advance, so no entry comes twice.
type tensor[K Key] struct {
	List[K]
	grid     grid[K] // at rank 0 on every axis, except during expand
	fringe   fringe[K, step]
	steps    []step // for each entry
	expanded int    // the entries whose successors are on the fringe
	firstTie float64
}

// A step makes an entry from its parent, by moving one axis to a rank.
type step struct{ parent, axis, rank int32 }

// noParent is the parent of the first entry, which has rank 0 on every axis.
const noParent = -1

func newTensor[K Key](leaves []Node[K]) Node[K] {
	t := &tensor[K]{grid: grid[K]{leaves: leaves}}
	t.fringe.before = func(x, y step) bool {
		byTie := cmp.Compare(t.tieOf(x), t.tieOf(y))
		return cmp.Or(byTie, int(x.parent-y.parent), int(x.axis-y.axis)) < 0
	}
	return t
}

// tieOf is the tie of a candidate, which lies one rank past its parent.
func (t *tensor[K]) tieOf(s step) float64 {
	ties := t.grid.lists[s.axis].Ties
	if s.parent == noParent || ties == nil {
		return t.firstTie
	}
	return t.Ties[s.parent] + (ties[s.rank] - ties[s.rank-1])
}

// eachAdvancedAxis calls f for each axis of an entry that is not at rank 0.
func (t *tensor[K]) eachAdvancedAxis(entry int32, f func(axis int, rank int32)) {
	for s := t.steps[entry]; s.parent != noParent; s = t.steps[s.parent] {
		f(int(s.axis), s.rank)
	}
}

// expand offers the successors of the last entry, or the first sum if there is no
// entry yet.
func (t *tensor[K]) expand(ctx context.Context) (err error) {
	g := &t.grid
	if len(t.steps) == 0 {
		t.firstTie, err = g.start(ctx, 1)
		t.fringe.push(g.sum(), step{parent: noParent})
		return err
	}
	if t.expanded == len(t.steps) {
		return nil
	}
	entry := int32(t.expanded)
	t.expanded++
	last := t.steps[entry]
	t.eachAdvancedAxis(entry, g.move)
	rank := last.rank + 1
	for axis := int(last.axis); axis < len(g.leaves); axis++ {
		if int(rank) >= len(g.lists[axis].Keys) {
			g.lists[axis], err = g.leaves[axis].first(ctx, int(rank)+1)
			if err != nil {
				return err
			}
		}
		keys := g.lists[axis].Keys
		if int(rank) < len(keys) {
			t.fringe.push(g.sumWith(axis, keys[rank]), step{entry, int32(axis), rank})
		}
		if err := poll(ctx, axis); err != nil {
			return err
		}
		rank = 1 // the later axes are at rank 0
	}
	t.eachAdvancedAxis(entry, func(axis int, _ int32) { g.move(axis, 0) })
	return nil
}

func (t *tensor[K]) first(ctx context.Context, n int) (List[K], error) {
	for len(t.Keys) < n {
		if err := stop.Err(ctx); err != nil {
			return List[K]{}, err
		}
		if err := t.expand(ctx); err != nil {
			return List[K]{}, err
		}
		if t.fringe.empty() {
			break
		}
		key, s := t.fringe.pop()
		if t.grid.lists[0].Ties != nil {
			t.Ties = append(t.Ties, t.tieOf(s))
		}
		t.Keys = append(t.Keys, key)
		t.steps = append(t.steps, t.shorten(s))
	}
	return t.List, nil
}

// shorten passes over a parent that moved the same axis, so that the chain of an
// entry's parents names each axis once.
func (t *tensor[K]) shorten(s step) step {
	if s.parent == noParent {
		return s
	}
	previous := t.steps[s.parent]
	if previous.axis == s.axis && previous.parent != noParent {
		s.parent = previous.parent
	}
	return s
}

func (t *tensor[K]) FillIndices(rank int32, indices []int) {
	for _, leaf := range t.grid.leaves {
		leaf.FillIndices(0, indices)
	}
	t.eachAdvancedAxis(rank, func(axis int, rank int32) { t.grid.leaves[axis].FillIndices(rank, indices) })
}
