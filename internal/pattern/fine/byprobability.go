package fine

import (
	"sync"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// Skip passes over the tallest n peaks, the last of which had a probability.
func (e *Engine) Skip(n int, probability float64) {
	e.seeker.Seek(&e.root, &e.done, &e.root.Start, &e.root.End, staircase.Goal{Count: n, Power: e.growth})
	e.ceiling = probability
}

// ByProbability writes the next peaks, as many as out holds, tallest first.
func (e *Engine) ByProbability(out Peaks, threads int) {
	n := len(out.MZ)
	if n == 0 {
		return
	}
	if len(e.entries) == 0 {
		e.pairUp()
	}
	e.joints = append(e.joints[:0], 0)
	if workers := e.hire(threads, n, 1<<14); len(workers) == 1 {
		e.take(workers[0], e.done.Count, n, 0)
		e.writeShells(workers[0], out, kernel.BeyondCache(n))
	} else {
		e.writeTogether(workers, out)
	}
	for _, start := range e.joints {
		if start > 0 {
			e.ceiling = out.Probability[start-1]
		}
		for i := start; i < n && out.Probability[i] > e.ceiling; i++ {
			out.Probability[i] = e.ceiling
		}
	}
	e.ceiling = out.Probability[n-1]
}

// take gives a worker about the n next peaks of an output that starts at first, and
// marks them as written.
func (e *Engine) take(w *worker, first, n, slack int) {
	w.from.Set(&e.done)
	w.offset = e.done.Count - first
	if e.done.Count+n == e.Count() {
		e.done.Set(&e.root.End)
	} else {
		w.seeker.Seek(&e.root, &e.done, &e.done, &e.root.End, staircase.Goal{Count: e.done.Count + n, Slack: slack, Power: e.growth})
	}
	w.to.Set(&e.done)
}

// writeTogether hands out shares that shrink as the work runs out, so that a thread
// that starts late or runs slowly keeps no other waiting.
func (e *Engine) writeTogether(workers []*worker, out Peaks) {
	var taking sync.Mutex
	first, least := e.done.Count, e.root.ShellSize()
	next := func(w *worker) bool {
		taking.Lock()
		defer taking.Unlock()
		left := first + len(out.MZ) - e.done.Count
		if left == 0 {
			return false
		}
		if size := max(least, left/2/len(workers)); 2*left > 3*size {
			e.take(w, first, size, size/3)
		} else {
			e.take(w, first, left, 0)
		}
		e.joints = append(e.joints, w.offset)
		return true
	}
	together(workers, func(w *worker) {
		for next(w) {
			e.writeShells(w, w.part(out), kernel.BeyondCache(len(out.MZ)))
		}
	})
}

// writeShells writes a worker's peaks in order.
func (e *Engine) writeShells(w *worker, out Peaks, direct bool) {
	ceiling, done := e.tallest, 0
	w.seeker.Shells(&e.root, &w.from, &w.to, e.growth, func(shell staircase.Shell) {
		part := out.slice(done, done+len(shell.Records))
		// Depths and probabilities are rounded apart, so a probability could rise
		// by its last bits.
		ceiling = kernel.SumsAndProducts(part.MZ, part.Probability, shell.Records, e.runs, e.entries, shell.Code.EntryBits, shell.Code.RunBits, e.base, ceiling, direct)
		if part.Pairs != nil {
			shell.Pairs(part.Pairs, e.root.Anchors)
		}
		done += len(shell.Records)
	})
}

// pairUp lays out the masses and probabilities for reading in any order.
func (e *Engine) pairUp() {
	e.entries, e.runs = scratch.Resize(e.entries, e.list.N), scratch.Resize(e.runs, len(e.root.Anchors))
	for _, block := range e.blocks {
		for _, side := range block {
			for i := side.From; i < side.To; i++ {
				e.entries[i] = kernel.Operands{e.list.Mass[i], e.list.Prob[i]}
			}
		}
	}
	for r, anchor := range e.root.Anchors {
		e.runs[r] = e.entries[anchor]
	}
}
