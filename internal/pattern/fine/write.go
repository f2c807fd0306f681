package fine

import (
	"sync"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/pattern/layer"
	"github.com/isopeak/isopeak/internal/sums/staircase"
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
	seeker        staircase.Seeker[float64]
	shell         layer.List
	from, to      cut
	offset        int      // where its share starts in the output
	cells, places []uint32 // for m/z order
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

// together runs job once for each of several workers, all at once. The caller only
// waits: a lone new goroutine would be kept for this thread, and stolen late.
func together(workers []*worker, job func(*worker)) {
	if len(workers) == 1 {
		job(workers[0])
		return
	}
	var group sync.WaitGroup
	for _, w := range workers {
		group.Go(func() { job(w) })
	}
	group.Wait()
}

// share gives each worker an equal part of the next n peaks, in the order of the
// runs, and marks those as written.
func (e *Engine) share(workers []*worker, n int) {
	first := e.done.Count
	for i, w := range workers {
		w.from.Set(&e.done)
		w.offset = e.done.Count - first
		staircase.Advance(&e.done, &e.done, &e.root.End, first+n*(i+1)/len(workers)-e.done.Count)
		w.to.Set(&e.done)
	}
}

func (w *worker) part(out Peaks) Peaks {
	return out.slice(w.offset, w.offset+w.to.Count-w.from.Count)
}

// Unordered writes the next peaks, as many as out holds, in the order that is
// quickest.
func (e *Engine) Unordered(out Peaks, threads int) {
	direct := kernel.BeyondCache(len(out.MZ))
	if len(out.MZ) == e.Count() && (threads == 1 || !direct) {
		e.writeRuns(out, &e.root.Start, &e.root.End, direct)
		return
	}
	workers := e.hire(threads, len(out.MZ), 1<<18)
	e.share(workers, len(out.MZ))
	together(workers, func(w *worker) { e.writeRuns(w.part(out), &w.from, &w.to, direct) })
}

func (e *Engine) writeRuns(out Peaks, from, to *cut, direct bool) {
	kernel.Sums(out.MZ, e.list.Mass, e.root.Anchors, from.At, to.At, e.base, direct)
	kernel.Products(out.Probability, e.list.Prob, e.root.Anchors, from.At, to.At, direct)
	if out.Pairs != nil {
		staircase.Pairs(out.Pairs, e.root.Anchors, from.At, to.At)
	}
}
