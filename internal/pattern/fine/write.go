package fine

import (
	"math"
	"sync"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/layer"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// How many peaks repay the start of a thread. The less a peak costs, the more it takes.
const (
	perThreadByProbability = 1 << 14
	perThreadByMZ          = 1 << 15
	perThreadUnordered     = 1 << 18
)

// Peaks are arrays to write into, all of one length. Pairs names each peak's two
// entries. It is nil unless the selection keeps origins.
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

// startWriting makes the selection's first peak the next to be written.
func (e *Engine) startWriting() {
	// The search has left the runs beyond the cut empty. Each later pass would visit
	// them, which for this few costs about as little as to drop them.
	const fewRuns = 64
	if len(e.root.Anchors) > fewRuns {
		e.root.DropEmptyRuns()
	}
	e.written.Set(&e.root.Start)
	e.ceiling = math.Inf(1)
	e.entries = e.entries[:0]
}

// A worker holds one thread's memory, and its share: the peaks between two cuts.
type worker struct {
	from, to cut
	offset   int    // where the share starts in the output
	steps    [2]cut // for going through the share in stretches

	seeker staircase.Seeker[float64]

	// For m/z order.
	buffer        layer.List
	cells, places []uint32
	run           [3]int32 // sortBin's, which plain Go would otherwise allocate for each bin
}

// workersFor returns as many workers as n peaks keep busy, from 1 to threads.
func (e *Engine) workersFor(n, perThread, threads int) []*worker {
	threads = max(1, min(threads, n/perThread))
	for len(e.workers) < threads {
		e.workers = append(e.workers, new(worker))
	}
	return e.workers[:threads]
}

// inParallel calls job once for each worker, all at once. The caller only waits: a
// lone new goroutine would be kept for this thread, and stolen late.
func inParallel(workers []*worker, job func(*worker)) {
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

// shareByRuns gives each worker an equal share of the next n peaks, run after run,
// and marks those as written.
func (e *Engine) shareByRuns(workers []*worker, n int) {
	first := e.written.Count
	for i, w := range workers {
		w.from.Set(&e.written)
		w.offset = e.written.Count - first
		end := n * (i + 1) / len(workers)
		staircase.Advance(&e.written, &e.written, &e.root.End, end-w.offset)
		w.to.Set(&e.written)
	}
}

// eachStretch passes a worker's share to f, run after run, at most unsortedPerPoll
// peaks at a time. It leaves off if the context ends.
func (e *Engine) eachStretch(w *worker, f func(from, to *cut)) {
	from := &w.from
	for i := 0; w.to.Count-from.Count > unsortedPerPoll; i++ {
		next := &w.steps[i%2]
		staircase.Advance(next, from, &w.to, unsortedPerPoll)
		f(from, next)
		if e.stopped() {
			return
		}
		from = next
	}
	f(from, &w.to)
}

// Unordered writes the next peaks, as many as out holds, run after run, which is
// quickest. The only error is the context's.
func (e *Engine) Unordered(out Peaks, threads int) error {
	n := len(out.MZ)
	direct := kernel.BeyondCache(n)
	// Output that fits the cache is quickest on one thread, and needs no worker.
	if n == e.Count() && !direct {
		e.writeRuns(out, &e.root.Start, &e.root.End, direct)
		return nil
	}
	workers := e.workersFor(n, perThreadUnordered, threads)
	e.shareByRuns(workers, n)
	inParallel(workers, func(w *worker) {
		e.eachStretch(w, func(from, to *cut) {
			start := w.offset + from.Count - w.from.Count
			e.writeRuns(out.slice(start, start+to.Count-from.Count), from, to, direct)
		})
	})
	return stop.Err(e.ctx)
}

// writeRuns writes the peaks between two cuts. direct is as kernel.BeyondCache says.
func (e *Engine) writeRuns(out Peaks, from, to *cut, direct bool) {
	kernel.Sums(out.MZ, e.list.Mass, e.root.Anchors, from.At, to.At, e.baseMZ, direct)
	kernel.Products(out.Probability, e.list.Prob, e.root.Anchors, from.At, to.At, direct)
	if out.Pairs != nil {
		staircase.Pairs(out.Pairs, e.root.Anchors, from.At, to.At)
	}
}
