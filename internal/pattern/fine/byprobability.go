package fine

// Writing the tallest first
//
// To sort millions of peaks after writing them would pass over memory several
// times. The root can be cut at any depth, though, and every peak before a cut
// precedes every peak after it. So the order is made piece by piece:
//
//  1. Cut off the next share of the peaks. Its place in the output is the number of
//     peaks before it, so threads can take shares and write them independently.
//  2. Cut the share into shells that fit the cache.
//  3. Sort a shell's pairs by depth, and equal depths by mass.
//  4. Compute each pair's m/z and probability, straight into the output.
//
// Take the first six peaks of Cl2Br2 (search.go), with shells of about three. They
// lie in three runs, and a cut at depth 0.7 takes the start of each:
//
//	run 0:  0     0.67 | 0.72
//	run 1:  0.45       |
//	run 2:             | 1.11  1.17
//
// The first shell sorts to 0, 0.45, 0.67, and fills places 0 to 2. The second sorts
// to 0.72, 1.11, 1.17, and fills places 3 to 5. No two peaks of different shells are
// ever compared.
//
// Depths and probabilities are rounded apart, so a deeper peak's probability can be
// greater in its last bits. Each is therefore lowered to the least so far: within a
// share as it is written, and across shares at the end.

import (
	"sync"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// Skip passes over the tallest n peaks, given the probability of the last of them.
func (e *Engine) Skip(n int, lastProbability float64) {
	e.seeker.Seek(&e.root, &e.written, &e.root.Start, &e.root.End, staircase.Goal{Count: n, Power: e.growth})
	e.ceiling = lastProbability
}

// ByProbability writes the next peaks, as many as out holds, tallest first. The only
// error is the context's.
func (e *Engine) ByProbability(out Peaks, threads int) error {
	n := len(out.MZ)
	if n == 0 {
		return nil
	}
	if len(e.entries) == 0 {
		if err := e.layOutOperands(); err != nil {
			return err
		}
	}
	e.shareStarts = e.shareStarts[:0]
	workers := e.workersFor(n, perThreadByProbability, threads)
	if len(workers) == 1 && n <= sortedPerPoll {
		e.takeShare(workers[0], 0, n, 0)
		e.writeShare(workers[0], out)
	} else if err := e.writeInShares(workers, out); err != nil {
		return err
	}
	e.lowerAcrossShares(out.Probability)
	return nil
}

// takeShare gives a worker the next n peaks, give or take slack, to write at an
// offset in the output. It marks them as written.
func (e *Engine) takeShare(w *worker, offset, n, slack int) {
	w.from.Set(&e.written)
	w.offset = offset
	e.shareStarts = append(e.shareStarts, offset)
	end := e.written.Count + n
	if end == e.Count() {
		e.written.Set(&e.root.End)
	} else {
		w.seeker.Seek(&e.root, &e.written, &e.written, &e.root.End, staircase.Goal{Count: end, Slack: slack, Power: e.growth})
	}
	w.to.Set(&e.written)
}

// writeInShares hands out shares that shrink as the work runs out, so that a thread
// that starts late or runs slowly keeps no other waiting.
func (e *Engine) writeInShares(workers []*worker, out Peaks) error {
	var taking sync.Mutex
	first := e.written.Count
	takeNext := func(w *worker) bool {
		taking.Lock()
		defer taking.Unlock()
		offset := e.written.Count - first
		left := len(out.MZ) - offset
		if left == 0 || e.stopped() {
			return false
		}
		// Half of this worker's due, but a shell at least, and short enough to stop soon.
		size := max(e.root.ShellSize(), min(sortedPerPoll, left/2/len(workers)))
		if left > size+size/2 {
			e.takeShare(w, offset, size, size/3) // an inexact cut is quicker to find
		} else {
			e.takeShare(w, offset, left, 0) // leave no sliver
		}
		return true
	}
	inParallel(workers, func(w *worker) {
		for takeNext(w) {
			e.writeShare(w, out)
		}
	})
	return stop.Err(e.ctx)
}

// writeShare writes a worker's peaks into their place in out, a shell at a time.
func (e *Engine) writeShare(w *worker, out Peaks) {
	direct := kernel.BeyondCache(len(out.MZ))
	ceiling := e.tallest
	next := w.offset
	w.seeker.Shells(&e.root, &w.from, &w.to, e.growth, func(shell staircase.Shell) {
		part := out.slice(next, next+len(shell.Records))
		ceiling = kernel.SumsAndProducts(part.MZ, part.Probability, shell.Records, e.anchors, e.entries,
			shell.Code.EntryBits, shell.Code.RunBits, e.baseMZ, ceiling, direct)
		if part.Pairs != nil {
			shell.Pairs(part.Pairs, e.root.Anchors)
		}
		next += len(shell.Records)
	})
}

// lowerAcrossShares keeps each share from starting above the peak before it, which
// for the first share was written by an earlier call.
func (e *Engine) lowerAcrossShares(probabilities []float64) {
	for _, start := range e.shareStarts {
		if start > 0 {
			e.ceiling = probabilities[start-1]
		}
		for i := start; i < len(probabilities) && probabilities[i] > e.ceiling; i++ {
			probabilities[i] = e.ceiling
		}
	}
	e.ceiling = probabilities[len(probabilities)-1]
}

// layOutOperands puts each entry's mass beside its probability. A sorted shell reads
// them at random, and then needs one cache line for both.
func (e *Engine) layOutOperands() error {
	entries := scratch.Resize(e.entries, e.list.N)
	for _, block := range e.blocks {
		for _, side := range block {
			for from := int(side.From); from < int(side.To); from += unsortedPerPoll {
				if from > int(side.From) && e.stopped() {
					return stop.Err(e.ctx)
				}
				to := min(from+unsortedPerPoll, int(side.To))
				interleave(entries[from:to], e.list.Mass[from:to], e.list.Prob[from:to])
			}
		}
	}
	e.entries = entries
	e.anchors = scratch.Resize(e.anchors, len(e.root.Anchors))
	for run, anchor := range e.root.Anchors {
		e.anchors[run] = entries[anchor]
	}
	return nil
}

func interleave(dst []kernel.Operands, mass, prob []float64) {
	mass, prob = mass[:len(dst)], prob[:len(dst)]
	for i := range dst {
		dst[i][0], dst[i][1] = mass[i], prob[i]
	}
}
