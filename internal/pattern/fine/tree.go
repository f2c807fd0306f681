package fine

import (
	"context"
	"math"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/layer"
	"github.com/isopeak/isopeak/internal/pattern/multinomial"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

type (
	span   = staircase.Span
	cut    = staircase.Cut[float64]
	stairs = staircase.Stairs[float64]
)

const (
	// How many pairs are computed between two polls of the context, if they are sorted
	// and if they are not. Either takes some milliseconds, beside which the pass over
	// the runs that finds the next such stretch costs little.
	sortedPerPoll   = 1 << 18
	unsortedPerPoll = 1 << 22

	// depthPadding widens a bound so that rounding loses no entry. Sums of depths are
	// exact only below 128.
	depthPadding = 1 + 1e-14

	// innerGrowth tells a seek in an inner node how its count grows with depth. It is
	// only a hint, and is right for two lists of evenly spread depths.
	innerGrowth = 2
)

// A tree holds the lists of every node but the root, which is only counted.
type tree struct {
	shape
	ctx    context.Context
	walker multinomial.Walker
	list   layer.List // every node's list is a span of this one

	// The root is the pairs of each block's two lists. There is one block, unless the
	// shape is split.
	root   stairs
	blocks [][2]span

	listCap       int     // no list is longer
	completeBelow float64 // no list lacks a shallower entry; +Inf if none fills the cap

	clusters clusters
	best     float64 // the probability of the first entry on the root's left

	forksUsed int    // of shape.forks, in this descent
	node      stairs // the inner node that is being listed
	from, to  cut    // the stretch of it that is being listed
	seeker    staircase.Seeker[float64]
}

func (t *tree) setContext(ctx context.Context) {
	t.ctx = ctx
	t.walker.Context = ctx
}

// stopped reports whether the context has ended.
func (t *tree) stopped() bool { return stop.Err(t.ctx) != nil }

// listError tells why the lists just made are incomplete, or is nil.
func (t *tree) listError() error {
	if err := stop.Err(t.ctx); err != nil {
		return err
	}
	if t.walker.Overrun {
		return ErrTies
	}
	return nil
}

// build fills the tree to a depth, with lists of at most listCap entries.
//
// Probabilities in the lists are relative to the list's best, except that the
// first leaf on the root's left carries the tallest peak's probability. The
// product of a pair in the root is then its peak's own.
func (t *tree) build(depth float64, listCap int, keepOrigins bool) error {
	isChosen := t.clusters.isChosen
	t.clear(keepOrigins || isChosen) // an entry's shift comes from its origin
	t.listCap = listCap
	listDepth := depth
	t.best = t.tallest
	if isChosen {
		listDepth, t.best = float64((depth+t.clusters.base)*depthPadding), 1
	}
	if t.split {
		t.addSplitBlocks(listDepth)
	} else {
		t.addOneBlock(listDepth)
	}
	if isChosen && t.listError() == nil {
		t.groupBlocks(depth)
	}
	if err := t.listError(); err != nil {
		return err
	}
	t.makeRoot(depth)
	return nil
}

// clear forgets the lists of an earlier build.
func (t *tree) clear(keepOrigins bool) {
	t.completeBelow = math.Inf(1)
	t.forksUsed = 0
	t.blocks = t.blocks[:0]
	t.clusters.shifts = t.clusters.shifts[:0]
	t.list.Reset(keepOrigins)
	t.walker.Rewind()
}

func (t *tree) addOneBlock(depth float64) {
	fork := 0 // a lone leaf is paired with a list over no atoms
	if len(t.leaves) >= 2 {
		fork = t.nextFork()
	}
	left := t.subtree(0, fork, depth, t.best)
	right := t.subtree(fork, len(t.leaves), depth, 1)
	t.blocks = append(t.blocks, [2]span{left, right})
}

// addSplitBlocks adds one block for each number of atoms that may move between the
// two groups of the largest leaf. The other leaves join the left group.
func (t *tree) addSplitBlocks(depth float64) {
	w := &t.walker
	otherLeaves := len(t.leaves) - 1
	rest := t.subtree(0, otherLeaves, depth, 1)
	w.Tabulate(t.left, depth)
	w.Tabulate(t.right, depth)
	leftLow, leftHigh := w.Offsets(t.left)
	rightLow, rightHigh := w.Offsets(t.right)
	padded := float64(depth * depthPadding)
	for moved := max(leftLow, -rightHigh); moved <= min(leftHigh, -rightLow); moved++ {
		if t.listError() != nil {
			return
		}
		// Each side may use the depth that the other's best entry leaves.
		leftFloor := w.Floor(t.left, moved)
		rightFloor := w.Floor(t.right, -moved)
		if leftFloor+rightFloor > depth {
			continue
		}
		leftDepth := min(depth, padded-rightFloor)
		rightDepth := min(depth, padded-leftFloor)

		left := t.listGroup(t.left, moved, leftDepth, t.best)
		if otherLeaves > 0 {
			left = t.join(left, rest, leftDepth)
		}
		right := t.listGroup(t.right, -moved, rightDepth, 1)
		t.blocks = append(t.blocks, [2]span{left, right})
	}
}

// listGroup lists some isotopes of a leaf, given how many atoms have moved to them.
func (t *tree) listGroup(g multinomial.Group, moved int, depth, best float64) span {
	start := t.list.N
	t.walker.List(&t.list, g, moved, depth, t.listCap, best)
	return t.endList(start)
}

// makeRoot makes the root the pairs of t.blocks that lie within a depth.
func (t *tree) makeRoot(depth float64) {
	root := &t.root
	root.Reset(t.list.Depth, t.list.Mass, depth)
	root.Weights = t.list.Prob
	root.Totals = scratch.Resize(root.Totals, t.list.N)
	for _, block := range t.blocks {
		root.Add(block[0], block[1])
		for _, side := range block {
			runningSums(root.Totals[side.From:side.To], t.list.Prob[side.From:side.To])
		}
	}
}

func runningSums(dst, values []float64) {
	dst = dst[:len(values)]
	sum := 0.0
	for i, value := range values {
		sum += value
		dst[i] = sum
	}
}

// nextFork is where the next inner node of a depth-first descent divides its leaves.
func (t *tree) nextFork() int {
	t.forksUsed++
	return t.forks[t.forksUsed-1]
}

// subtree lists the entries of a range of leaves. best is the probability to give
// the first.
func (t *tree) subtree(from, to int, depth, best float64) span {
	start := t.list.N
	switch to - from {
	case 0:
		t.walker.Unit(&t.list, best)
		return t.list.Since(start)
	case 1:
		t.walker.Whole(&t.list, t.leaves[from].group, depth, t.listCap, best)
		return t.prune(t.endList(start), from, to)
	}
	fork := t.nextFork()
	left := t.subtree(from, fork, depth, best)
	right := t.subtree(fork, to, depth, 1)
	return t.prune(t.join(left, right, depth), from, to)
}

// endList returns the list just made. If that fills the cap, entries may be missing
// from its last depth on.
func (t *tree) endList(start int) span {
	if t.list.N-start == t.listCap {
		t.completeBelow = min(t.completeBelow, t.list.Depth[t.list.N-1])
	}
	return t.list.Since(start)
}

// join lists the pairs of two lists that lie within a depth.
func (t *tree) join(a, b span, depth float64) span {
	start := t.list.N
	if a.Len() == 0 || b.Len() == 0 {
		return t.list.Since(start)
	}
	if a.Len()*b.Len() <= layer.FewPairs && !t.list.HasOrigins {
		t.list.JoinFew(a, b, depth)
		t.list.N = min(t.list.N, start+t.listCap)
		return t.endList(start)
	}
	node := &t.node
	node.Reset(t.list.Depth, t.list.Mass, depth)
	node.Add(a, b)
	if node.End.Count > t.listCap {
		t.seeker.Seek(node, &node.End, &node.Start, &node.End, staircase.Goal{Count: t.listCap, Power: innerGrowth})
	}
	t.list.Reserve(node.End.Count)
	from := &node.Start
	for node.End.Count-from.Count > sortedPerPoll {
		if t.stopped() {
			return t.list.Since(start)
		}
		goal := staircase.Goal{Count: from.Count + sortedPerPoll/2, Slack: sortedPerPoll / 4, Power: innerGrowth}
		t.seeker.Seek(node, &t.to, from, &node.End, goal)
		t.appendPairs(from, &t.to)
		t.from.Set(&t.to)
		from = &t.from
	}
	t.appendPairs(from, &node.End)
	return t.endList(start)
}

// appendPairs lists the inner node's pairs between two cuts.
func (t *tree) appendPairs(from, to *cut) {
	t.seeker.Shells(&t.node, from, to, innerGrowth, func(shell staircase.Shell) {
		t.list.AppendPairs(shell, t.node.Anchors)
	})
}
