package fine

import (
	"math"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/pattern/layer"
	"github.com/isopeak/isopeak/internal/pattern/multinomial"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

type (
	span   = staircase.Span
	cut    = staircase.Cut[float64]
	stairs = staircase.Stairs[float64]
)

// A tree holds the lists of every node but the root, which is only counted.
type tree struct {
	shape
	walker multinomial.Walker
	list   layer.List
	root   stairs

	most    int     // no list is longer
	horizon float64 // every list is complete above this depth; +Inf if none was cut short

	blocks [][2]span // the root's pairs of children
	fork   int       // the next of shape.forks
	node   stairs
	seeker staircase.Seeker[float64]
}

// build fills the tree to a depth, with lists of at most most entries.
func (t *tree) build(depth float64, most int, traced bool) {
	t.most, t.horizon, t.fork, t.blocks = most, math.Inf(1), 0, t.blocks[:0]
	t.list.Reset(traced)
	t.walker.Rewind()
	switch n := len(t.leaves); {
	case t.split:
		t.buildSplit(depth)
	case n < 2:
		t.blocks = append(t.blocks, [2]span{t.subtree(0, 0, depth, t.tallest), t.subtree(0, n, depth, 1)})
	default:
		fork := t.nextFork()
		t.blocks = append(t.blocks, [2]span{t.subtree(0, fork, depth, t.tallest), t.subtree(fork, n, depth, 1)})
	}
	t.plant(depth)
}

// plant makes the root of the blocks.
func (t *tree) plant(depth float64) {
	t.root.Reset(t.list.Depth, t.list.Mass, depth)
	t.root.Weights, t.root.Totals = t.list.Prob, scratch.Resize(t.root.Totals, t.list.N)
	for _, block := range t.blocks {
		t.root.Add(block[0], block[1])
		for _, side := range block {
			sum, totals := 0.0, t.root.Totals[side.From:side.To]
			for i, p := range t.list.Prob[side.From:side.To] {
				sum += p
				totals[i] = sum
			}
		}
	}
}

func (t *tree) nextFork() int {
	t.fork++
	return t.forks[t.fork-1]
}

// subtree lists the entries of a range of leaves. The best has the probability
// prob.
func (t *tree) subtree(from, to int, depth, prob float64) span {
	start := t.list.N
	switch to - from {
	case 0:
		t.walker.Unit(&t.list, prob)
		return t.list.Since(start)
	case 1:
		t.walker.Whole(&t.list, t.leaves[from].group, depth, t.most, prob)
		return t.listed(start)
	}
	fork := t.nextFork()
	return t.join(t.subtree(from, fork, depth, prob), t.subtree(fork, to, depth, 1), depth)
}

// listed returns the list just made, and notes if it may have been cut short.
func (t *tree) listed(start int) span {
	if t.list.N-start == t.most {
		t.horizon = min(t.horizon, t.list.Depth[t.list.N-1])
	}
	return t.list.Since(start)
}

// join lists the pairs of two lists.
func (t *tree) join(a, b span, depth float64) span {
	start := t.list.N
	if a.Len()*b.Len() <= layer.FewPairs && !t.list.Traced {
		t.list.JoinFew(a, b, depth)
		t.list.N = min(t.list.N, start+t.most)
		return t.listed(start)
	}
	s := &t.node
	s.Reset(t.list.Depth, t.list.Mass, depth)
	s.Add(a, b)
	if s.End.Count > t.most {
		t.seeker.Seek(s, &s.End, &s.Start, &s.End, staircase.Goal{Count: t.most, Power: 2})
	}
	t.list.Reserve(s.End.Count)
	t.seeker.Shells(s, &s.Start, &s.End, 2, func(shell staircase.Shell) { t.list.AppendPairs(shell, s.Anchors) })
	return t.listed(start)
}

// buildSplit gives the root one block for each number of atoms that may move
// between the two groups of the largest leaf.
func (t *tree) buildSplit(depth float64) {
	w, others := &t.walker, len(t.leaves)-1
	rest := t.subtree(0, others, depth, 1)
	w.Tabulate(t.left, depth)
	w.Tabulate(t.right, depth)
	leftLow, leftHigh := w.Offsets(t.left)
	rightLow, rightHigh := w.Offsets(t.right)
	// Subtracting rounds at great depths, and must lose no entry.
	padded := depth * (1 + 1e-14)
	for moved := max(leftLow, -rightHigh); moved <= min(leftHigh, -rightLow); moved++ {
		leftFloor, rightFloor := w.Floor(t.left, moved), w.Floor(t.right, -moved)
		if leftFloor+rightFloor > depth {
			continue
		}
		leftDepth, rightDepth := min(depth, padded-rightFloor), min(depth, padded-leftFloor)
		start := t.list.N
		w.List(&t.list, t.left, moved, leftDepth, t.most, t.tallest)
		left := t.listed(start)
		if others > 0 {
			left = t.join(left, rest, leftDepth)
		}
		start = t.list.N
		w.List(&t.list, t.right, -moved, rightDepth, t.most, 1)
		t.blocks = append(t.blocks, [2]span{left, t.listed(start)})
	}
}
