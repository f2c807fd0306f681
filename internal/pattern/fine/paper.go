package fine

// The paper's methods
//
// The tree of heaps, the tensor and brute force (package selection) take one sorted
// list for each element, and a count. So the layered search runs first, to turn
// the request into a count and a depth. The method then selects that many peaks
// again, and they become the root, as one list paired with a list over no atoms.

import (
	"math"

	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/layer"
	"github.com/isopeak/isopeak/internal/sums/selection"
)

// Multinomials lists each element's isotope counts as deep as the selection goes,
// or in full. They are the lists that the paper's methods take.
func (e *Engine) Multinomials(full bool) ([]layer.List, []selection.Node[float64]) {
	depth := e.root.End.Key * depthPadding
	listCap := e.Count()
	if full {
		depth = noDepthLimit
		listCap = math.MaxInt32
	}
	lists := make([]layer.List, len(e.leaves))
	nodes := make([]selection.Node[float64], len(e.leaves))
	e.walker.Rewind()
	for i := range lists {
		best := 1.0
		if i == 0 && len(lists) > 1 && !e.split {
			best = e.tallest // as in the layered tree
		}
		l := &lists[i]
		l.Reset(true)
		e.walker.Whole(l, e.leaves[i].group, depth, listCap, best)
		nodes[i] = &selection.Sorted[float64]{Slot: i, List: selection.List[float64]{Keys: l.Depth[:l.N], Ties: l.Mass[:l.N]}}
	}
	return lists, nodes
}

// reselect takes as many peaks as the root holds by one of the paper's methods,
// and makes them the root.
func (e *Engine) reselect(method selection.Method, keepOrigins bool) error {
	n := e.Count()
	covered := e.root.End.Weight
	if err := method.Check(len(e.leaves), n, e.total); err != nil {
		return err
	}
	lists, leaves := e.Multinomials(method == selection.BruteForce)
	if err := e.listError(); err != nil {
		return err
	}
	sums := selection.New(method, leaves, 1)
	first, err := selection.First(e.ctx, sums, n)
	if err != nil {
		return err
	}

	w, peaks := &e.walker, &e.list
	peaks.Reset(keepOrigins)
	w.Unit(peaks, 1)
	peaks.Reserve(n)
	indices := make([]int, len(lists))
	counts := make([]int32, len(w.Sites))
	for rank, depth := range first.Keys[:n] {
		if err := stop.Err(e.ctx); err != nil {
			return err
		}
		sums.FillIndices(int32(rank), indices)
		mass := 0.0
		for i, index := range indices {
			mass += lists[i].Mass[index]
			w.Counts(counts, &lists[i], int32(index))
		}
		peaks.Push(depth, e.probability(lists, indices, counts), mass)
		if keepOrigins {
			w.Record(peaks, counts)
		}
	}
	e.blocks = append(e.blocks[:0], [2]span{{From: 0, To: 1}, peaks.Since(1)})
	e.makeRoot(first.Keys[n-1])
	e.root.End.Weight = covered
	return nil
}

// probability is that of the peak with an entry of each list, and with those isotope
// counts. It multiplies as the layered tree does, to give the same bits.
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
	e.forksUsed = 0
	switch {
	case e.split:
		left := e.walker.Weight(e.left, counts, e.tallest) * product(0, len(lists)-1)
		return left * e.walker.Weight(e.right, counts, 1)
	case len(lists) == 1:
		return e.tallest * product(0, 1)
	}
	return product(0, len(lists))
}
