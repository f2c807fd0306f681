package fine

import (
	"sync"

	"github.com/isopeak/isopeak/internal/kernel"
	"github.com/isopeak/isopeak/internal/layer"
	"github.com/isopeak/isopeak/internal/scratch"
	"github.com/isopeak/isopeak/internal/staircase"
)

// Peaks are arrays to write into, all of one length. Pairs is only for a traced
// selection.
type Peaks struct {
	MZ, Probability []float64
	Pairs           []staircase.Pair
}

func (p Peaks) slice(from, to int) Peaks {
	if p.Pairs != nil {
		p.Pairs = p.Pairs[from:to]
	}
	return Peaks{p.MZ[from:to], p.Probability[from:to], p.Pairs}
}

// A worker holds one thread's memory and its share of the peaks.
type worker struct {
	seeker   staircase.Seeker[float64]
	shell    layer.List
	from, to cut
	offset   int // where its share starts in the output
	cells    []uint32
}

// hire returns as many workers as are worth a thread for n peaks, given how many
// peaks repay the start of one.
func (e *Engine) hire(threads, n, worthwhile int) []*worker {
	threads = max(1, min(threads, n/worthwhile))
	for len(e.workers) < threads {
		e.workers = append(e.workers, new(worker))
	}
	return e.workers[:threads]
}

// together runs job once for each of several workers, all at once.
func together(workers []*worker, job func(*worker)) {
	var group sync.WaitGroup
	for _, w := range workers[1:] {
		group.Go(func() { job(w) })
	}
	job(workers[0])
	group.Wait()
}

// share gives each worker an equal part of the next n peaks, in the order of
// the runs or of probability, and marks those as written.
func (e *Engine) share(workers []*worker, n int, ordered bool) {
	first := e.done.Count
	for i, w := range workers {
		w.from.Set(&e.done)
		w.offset = e.done.Count - first
		goal := staircase.Goal{Count: first + n*(i+1)/len(workers), Power: e.growth}
		if i < len(workers)-1 {
			goal.Slack = n / len(workers) / 64
		}
		switch {
		case goal.Count == e.Count():
			e.done.Set(&e.root.End)
		case ordered:
			e.seeker.Seek(&e.root, &e.done, &e.done, &e.root.End, goal)
		default:
			staircase.Advance(&e.done, &e.done, &e.root.End, goal.Count-e.done.Count)
		}
		w.to.Set(&e.done)
	}
}

func (w *worker) part(out Peaks) Peaks {
	return out.slice(w.offset, w.offset+w.to.Count-w.from.Count)
}

// Unordered writes the next peaks, as many as out holds, in the order that is
// quickest.
func (e *Engine) Unordered(out Peaks, threads int) {
	if len(out.MZ) == e.Count() && (threads == 1 || len(out.MZ) < 1<<18) {
		e.writeRuns(out, &e.root.Start, &e.root.End)
		return
	}
	workers := e.hire(threads, len(out.MZ), 1<<17)
	e.share(workers, len(out.MZ), false)
	together(workers, func(w *worker) { e.writeRuns(w.part(out), &w.from, &w.to) })
}

func (e *Engine) writeRuns(out Peaks, from, to *cut) {
	kernel.Sums(out.MZ, e.list.Mass, e.root.Anchors, from.At, to.At, e.base)
	kernel.Products(out.Probability, e.list.Prob, e.root.Anchors, from.At, to.At)
	if out.Pairs != nil {
		staircase.Pairs(out.Pairs, e.root.Anchors, from.At, to.At)
	}
}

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
	workers := e.hire(threads, n, 1<<14)
	e.share(workers, n, true)
	if len(workers) == 1 {
		e.writeShells(workers[0], out, n >= beyondCache)
	} else {
		together(workers, func(w *worker) { e.writeShells(w, w.part(out), n >= beyondCache) })
	}
	for _, w := range workers {
		for i := w.offset; i < n && out.Probability[i] > e.ceiling; i++ {
			out.Probability[i] = e.ceiling
		}
		e.ceiling = out.Probability[w.offset+w.to.Count-w.from.Count-1]
	}
}

// beyondCache is a number of peaks that the cache does not hold.
const beyondCache = 1 << 19

// writeShells writes a worker's peaks in order.
func (e *Engine) writeShells(w *worker, out Peaks, direct bool) {
	ceiling, done := e.tallest, 0
	w.seeker.Shells(&e.root, &w.from, &w.to, e.growth, func(shell staircase.Shell) {
		part := out.slice(done, done+len(shell.Records))
		// Depths and probabilities are rounded apart, so a probability could rise
		// by its last bits.
		ceiling = kernel.Falling(part.MZ, part.Probability, shell.Records, e.runs, e.entries, shell.Code.EntryBits, shell.Code.RunBits, e.base, ceiling, direct)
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
				e.entries[i] = kernel.Both{e.list.Mass[i], e.list.Prob[i]}
			}
		}
	}
	for r, anchor := range e.root.Anchors {
		e.runs[r] = e.entries[anchor]
	}
}
