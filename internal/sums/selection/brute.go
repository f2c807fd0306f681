package selection

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

// bruteForce computes every sum, and sorts them.
type bruteForce[K Key] struct {
	List[K]
	grid    grid[K]
	numbers []int32 // for each entry
}

// A combination is one entry from each leaf.
type combination[K Key] struct {
	key    K
	tie    float64
	number int32 // its ranks as the digits of one number, the first leaf's lowest
}

func newBruteForce[K Key](leaves []Node[K]) Node[K] {
	return &bruteForce[K]{grid: grid[K]{leaves: leaves}}
}

func (f *bruteForce[K]) first(ctx context.Context, _ int) (List[K], error) {
	if f.Keys != nil {
		return f.List, nil
	}
	all, err := f.enumerate(ctx)
	if err != nil {
		return List[K]{}, err
	}
	if err := sortCombinations(ctx, all); err != nil {
		return List[K]{}, err
	}
	f.Keys = make([]K, len(all))
	f.numbers = make([]int32, len(all))
	for i, c := range all {
		f.Keys[i] = c.key
		f.numbers[i] = c.number
	}
	return f.List, nil
}

// enumerate lists the combinations by counting through their numbers.
func (f *bruteForce[K]) enumerate(ctx context.Context) ([]combination[K], error) {
	g := &f.grid
	tie, err := g.start(ctx, math.MaxInt32)
	if err != nil {
		return nil, err
	}
	count := 1
	var varied []int // the axes with more than one entry
	for axis, list := range g.lists {
		count *= len(list.Keys)
		if len(list.Keys) > 1 {
			varied = append(varied, axis)
		}
	}
	all := make([]combination[K], count)
	ranks := make([]int32, len(g.leaves))
	for number := range all {
		if err := poll(ctx, number); err != nil {
			return nil, err
		}
		all[number] = combination[K]{g.sum(), tie, int32(number)}
		for _, axis := range varied {
			list := &g.lists[axis]
			rank := (ranks[axis] + 1) % int32(len(list.Keys))
			tie += list.tie(rank) - list.tie(ranks[axis])
			ranks[axis] = rank
			g.move(axis, rank)
			if rank > 0 {
				break // nothing to carry
			}
		}
	}
	return all, nil
}

// sortCombinations sorts by key, tie and number. A library sort cannot be left, so
// once ctx has ended everything compares as equal, which ends it in linear time.
func sortCombinations[K Key](ctx context.Context, all []combination[K]) (err error) {
	comparisons := 0
	slices.SortFunc(all, func(a, b combination[K]) int {
		if comparisons%pollInterval == 0 && err == nil {
			err = stop.Err(ctx)
		}
		comparisons++
		switch {
		case err != nil:
			return 0
		case a.key < b.key:
			return -1
		case a.key > b.key:
			return +1
		}
		return cmp.Or(cmp.Compare(a.tie, b.tie), int(a.number-b.number))
	})
	return err
}

func (f *bruteForce[K]) FillIndices(rank int32, indices []int) {
	number := f.numbers[rank]
	for axis, leaf := range f.grid.leaves {
		radix := int32(len(f.grid.lists[axis].Keys))
		leaf.FillIndices(number%radix, indices)
		number /= radix
	}
}
