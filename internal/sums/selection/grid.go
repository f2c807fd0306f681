package selection

import (
	"context"
	"math/bits"
)

// A grid is a point in the m-dimensional array of sums, with an axis for each leaf.
// It holds the partial sums in the balanced association, so a move along one axis
// takes log m additions.
type grid[K Key] struct {
	leaves []Node[K]
	lists  []List[K] // what each leaf has given so far
	sums   []K       // a binary tree: the root is at 1, and the leaves are the second half
}

// start takes n entries of each leaf, and moves to rank 0 on every axis. It returns
// that point's tie.
func (g *grid[K]) start(ctx context.Context, n int) (tie float64, err error) {
	g.lists = make([]List[K], len(g.leaves))
	g.sums = make([]K, 2<<bits.Len(uint(len(g.leaves)-1)))
	for axis, leaf := range g.leaves {
		g.lists[axis], err = First(ctx, leaf, n)
		if err != nil {
			return 0, err
		}
		g.move(axis, 0)
		tie += g.lists[axis].tie(0)
	}
	return tie, nil
}

func (g *grid[K]) sum() K { return g.sums[1] }

// sumWith is the sum if one axis had another key.
func (g *grid[K]) sumWith(axis int, key K) K {
	for i := len(g.sums)/2 + axis; i > 1; i /= 2 {
		key += g.sums[i^1] // the sibling
	}
	return key
}

func (g *grid[K]) move(axis int, rank int32) {
	i := len(g.sums)/2 + axis
	g.sums[i] = g.lists[axis].Keys[rank]
	for ; i > 1; i /= 2 {
		g.sums[i/2] = g.sums[i] + g.sums[i^1]
	}
}
