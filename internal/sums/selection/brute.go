package selection

import (
	"cmp"
	"math"
	"slices"
)

// bruteForce computes every sum, and sorts them.
type bruteForce[K Key] struct {
	List[K]
	grid    grid[K]
	numbers []int32 // each entry's ranks, as the digits of one number
}

func newBruteForce[K Key](leaves []Node[K]) Node[K] {
	f := &bruteForce[K]{grid: newGrid(leaves)}
	g, total, tie := &f.grid, 1, 0.0
	var varied []int
	for axis, leaf := range leaves {
		g.lists[axis] = leaf.Reach(math.MaxInt32)
		g.set(axis, 0)
		total, tie = total*len(g.lists[axis].Keys), tie+g.lists[axis].tie(0)
		if len(g.lists[axis].Keys) > 1 {
			varied = append(varied, axis)
		}
	}
	type entry struct {
		key    K
		tie    float64
		number int32
	}
	all, ranks := make([]entry, total), make([]int32, len(leaves))
	for i := range all {
		all[i] = entry{g.sums[1], tie, int32(i)}
		for _, axis := range varied {
			list, old := &g.lists[axis], ranks[axis]
			ranks[axis] = (old + 1) % int32(len(list.Keys))
			tie += list.tie(ranks[axis]) - list.tie(old)
			if g.set(axis, ranks[axis]); ranks[axis] > 0 {
				break
			}
		}
	}
	slices.SortFunc(all, func(a, b entry) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return cmp.Or(cmp.Compare(a.tie, b.tie), int(a.number-b.number))
	})
	f.Keys, f.numbers = make([]K, total), make([]int32, total)
	for i, e := range all {
		f.Keys[i], f.numbers[i] = e.key, e.number
	}
	return f
}

func (f *bruteForce[K]) Reach(int) List[K] { return f.List }

func (f *bruteForce[K]) FillIndices(rank int32, indices []int) {
	number := f.numbers[rank]
	for axis, leaf := range f.grid.leaves {
		n := int32(len(f.grid.lists[axis].Keys))
		leaf.FillIndices(number%n, indices)
		number /= n
	}
}
