package fine

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/sums/bucketsort"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// An mzSorter puts peaks in m/z order with no memory of their size beside the
// output. It counts them in narrow cells, joins cells into bins that fit the
// cache, deals the peaks into the bins, and sorts each bin where it lies.
type mzSorter struct {
	low, scale float64  // a peak's cell is (m/z - low) × scale
	binOf      []uint32 // for each cell
	starts     []int    // of each bin in the output, and the end
}

const binSize = 1 << 13

// ByMZ writes the whole selection in ascending m/z.
func (e *Engine) ByMZ(out Peaks, threads int) {
	n := len(out.MZ)
	workers := e.hire(threads, n, 1<<15)
	if n <= 4*binSize {
		e.Unordered(out, 1)
		workers[0].sortBin(out)
		return
	}
	s := &e.byMZ
	low, high := e.massRange()
	cells := min(1<<18, n/32)
	s.low, s.scale = low, float64(cells-1)/max(high-low, 1e-9)
	e.share(workers, n)
	together(workers, func(w *worker) {
		w.cells = scratch.Resize(w.cells, cells)
		clear(w.cells)
		e.batches(w, func(anchors, from, to []int32, n int) {
			w.shell.Reset(false)
			w.shell.Reserve(n)
			kernel.Sums(w.shell.Mass[:n], e.list.Mass, anchors, from, to, e.base, false)
			s.count(w.cells, w.shell.Mass[:n])
		})
	})
	s.makeBins(workers)
	together(workers, func(w *worker) {
		e.batches(w, func(anchors, from, to []int32, n int) {
			w.shell.Reset(e.list.Traced)
			w.shell.Reserve(n)
			batch := Peaks{w.shell.Mass[:n], w.shell.Prob[:n], nil}
			kernel.Sums(batch.MZ, e.list.Mass, anchors, from, to, e.base, false)
			kernel.Products(batch.Probability, e.list.Prob, anchors, from, to, false)
			if out.Pairs != nil {
				batch.Pairs = w.shell.Origin[:n]
				staircase.Pairs(batch.Pairs, anchors, from, to)
			}
			w.places = scratch.Resize(w.places, n)
			s.deal(out, batch, w.cells, w.places)
		})
	})
	var taken atomic.Int64
	together(workers, func(w *worker) {
		for bin := int(taken.Add(1)); bin < len(s.starts); bin = int(taken.Add(1)) {
			w.sortBin(out.slice(s.starts[bin-1], s.starts[bin]))
		}
	})
}

// massRange bounds the m/z of the selection.
func (e *Engine) massRange() (low, high float64) {
	masses, first := e.list.Mass, true
	for _, block := range e.blocks {
		a, b := masses[block[0].From:block[0].To], masses[block[1].From:block[1].To]
		if len(a) == 0 || len(b) == 0 {
			continue
		}
		least, greatest := slices.Min(a)+slices.Min(b), slices.Max(a)+slices.Max(b)
		if first {
			low, high, first = least, greatest, false
		}
		low, high = min(low, least), max(high, greatest)
	}
	return low + e.base, high + e.base
}

// batches passes a worker's runs to f, a few thousand pairs at a time.
func (e *Engine) batches(w *worker, f func(anchors, from, to []int32, n int)) {
	const size = 1 << 10
	for first, r, n := 0, 0, 0; r < len(w.from.At); {
		n += int(w.to.At[r] - w.from.At[r])
		if r++; n >= size || r == len(w.from.At) {
			f(e.root.Anchors[first:r], w.from.At[first:r], w.to.At[first:r], n)
			first, n = r, 0
		}
	}
}

func (s *mzSorter) count(cells []uint32, mz []float64) {
	low, scale := s.low, s.scale
	for _, x := range mz {
		cells[int((x-low)*scale)]++
	}
}

// makeBins turns each worker's counts by cell into its next place in each bin.
func (s *mzSorter) makeBins(workers []*worker) {
	s.binOf, s.starts = scratch.Resize(s.binOf, len(workers[0].cells)), append(s.starts[:0], 0)
	bin, end := 0, 0
	for cell := range s.binOf {
		count := 0
		for _, w := range workers {
			count += int(w.cells[cell])
		}
		// A bin that spanned the gap between two clusters would sort slowly.
		if size := end - s.starts[bin]; size > 0 && size+count > binSize || size > binSize/16 && count == 0 {
			s.starts = append(s.starts, end)
			bin++
		}
		for _, w := range workers {
			own := w.cells[cell]
			w.cells[cell] = 0
			w.cells[bin] += own
		}
		s.binOf[cell], end = uint32(bin), end+count
	}
	for bin, next := range s.starts {
		for _, w := range workers {
			w.cells[bin], next = uint32(next), next+int(w.cells[bin])
		}
	}
	s.starts = append(s.starts, end)
}

func (s *mzSorter) deal(out, batch Peaks, next, places []uint32) {
	low, scale, binOf := s.low, s.scale, s.binOf
	for i, x := range batch.MZ[:len(places)] {
		at := &next[binOf[int((x-low)*scale)]]
		places[i] = *at
		*at++
	}
	kernel.Scatter(out.MZ, out.Probability, batch.MZ, batch.Probability, places)
	for i, pair := range batch.Pairs {
		out.Pairs[places[i]] = pair
	}
}

func (w *worker) sortBin(bin Peaks) {
	n := len(bin.MZ)
	if n < 2 {
		return
	}
	shell := &w.shell
	shell.Reset(bin.Pairs != nil)
	shell.Reserve(n)
	copy(shell.Mass, bin.MZ)
	copy(shell.Prob, bin.Probability)
	// Positive numbers are in the order of their bits, which compare without a branch.
	low, high := uint64(math.MaxUint64), uint64(0)
	for _, x := range bin.MZ {
		low, high = min(low, math.Float64bits(x)), max(high, math.Float64bits(x))
	}
	positions := bucketsort.Sort(&w.seeker.Sorter, shell.Mass[:n], nil, math.Float64frombits(low), math.Float64frombits(high))
	bucketsort.Gather(bin.MZ, shell.Mass, positions)
	bucketsort.Gather(bin.Probability, shell.Prob, positions)
	if bin.Pairs != nil {
		copy(shell.Origin, bin.Pairs)
		bucketsort.Gather(bin.Pairs, shell.Origin, positions)
	}
}
