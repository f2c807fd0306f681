package fine

import (
	"math"

	"github.com/isopeak/isopeak/internal/pattern/layer"
	"github.com/isopeak/isopeak/internal/sums/selection"
)

// Multinomials lists each element's isotope counts as deep as the selection goes,
// or in full. They are the lists that the paper's methods take.
func (e *Engine) Multinomials(full bool) ([]layer.List, []selection.Node[float64]) {
	depth, most := e.root.End.Key*(1+1e-14), e.Count()
	if full {
		depth, most = math.MaxFloat64, math.MaxInt32
	}
	lists, nodes := make([]layer.List, len(e.leaves)), make([]selection.Node[float64], len(e.leaves))
	e.walker.Rewind()
	for i := range lists {
		l, prob := &lists[i], 1.0
		if i == 0 && len(lists) > 1 && !e.split {
			prob = e.tallest
		}
		l.Reset(true)
		e.walker.Whole(l, e.leaves[i].group, depth, most, prob)
		nodes[i] = &selection.Sorted[float64]{Slot: i, List: selection.List[float64]{Keys: l.Depth[:l.N], Ties: l.Mass[:l.N]}}
	}
	return lists, nodes
}

// reselect takes as many peaks as the root holds by one of the paper's methods,
// and makes them the root.
func (e *Engine) reselect(r Request) error {
	n, covered := e.Count(), e.root.End.Weight
	if err := r.Method.Check(len(e.leaves), n, e.total); err != nil {
		return err
	}
	lists, leaves := e.Multinomials(r.Method == selection.BruteForce)
	if e.walker.Overrun {
		return ErrTies
	}
	root := selection.New(r.Method, leaves, 1)
	first, err := selection.First(nil, root, n)
	if err != nil {
		return err
	}
	depths := first.Keys[:n]

	w, out := &e.walker, &e.list
	out.Reset(r.Traced)
	w.Unit(out, 1)
	out.Reserve(n)
	indices, counts := make([]int, len(lists)), make([]int32, len(w.Sites))
	for rank, depth := range depths {
		root.FillIndices(int32(rank), indices)
		mass := 0.0
		for i, index := range indices {
			mass += lists[i].Mass[index]
			w.Counts(counts, &lists[i], int32(index))
		}
		if out.Push(depth, e.probability(lists, indices, counts), mass); r.Traced {
			w.Record(out, counts)
		}
	}
	e.blocks = append(e.blocks[:0], [2]span{{From: 0, To: 1}, out.Since(1)})
	e.plant(depths[n-1])
	e.root.End.Weight = covered
	return nil
}

// probability multiplies in the order of the layered tree, to give the same bits.
func (e *Engine) probability(lists []layer.List, indices []int, counts []int32) float64 {
	var product func(from, to int) float64
	product = func(from, to int) float64 {
		switch to - from {
		case 0:
			return 1
		case 1:
			return lists[from].Prob[indices[from]]
		}
		fork := e.nextFork()
		return product(from, fork) * product(fork, to)
	}
	e.fork = 0
	switch n := len(lists); {
	case e.split:
		return e.walker.Weight(e.left, counts, e.tallest) * product(0, n-1) * e.walker.Weight(e.right, counts, 1)
	case n == 1:
		return e.tallest * product(0, 1)
	}
	return product(0, len(lists))
}
