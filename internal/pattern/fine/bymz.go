package fine

// Writing the lightest first
//
// The staircase is ordered by depth, and knows nothing of mass, so m/z order takes
// a real sort. This one needs no second copy of the output, because a peak is
// cheaper to compute twice than to store.
//
//  1. Compute every m/z, and only count how many fall in each narrow cell.
//  2. Join neighbouring cells into bins that fit the cache. The counts tell where
//     each bin starts in the output.
//  3. Compute the peaks again, and deal each to the next free place in its bin.
//  4. Sort each bin where it lies.
//
// Take the first six peaks of Cl2Br2 (search.go), with cells of 1 Da and bins of up
// to three peaks. Run after run, they come as
//
//	229.772  227.774  231.770  231.769  229.771  233.767
//
// The cells at 227, 229, 231 and 233 count 1, 2, 2 and 1, so the first two make a
// bin that starts at place 0, and the others one that starts at 3:
//
//	dealt:   229.772  227.774  229.771 | 231.770  231.769  233.767
//	sorted:  227.774  229.771  229.772 | 231.769  231.770  233.767
//
// Each thread counts and deals its own share of the runs, and has its own places in
// each bin, after those of the shares before it. The sort is stable, so peaks of
// equal m/z stay as the runs have them, whatever the number of threads.

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/sums/bucketsort"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

const (
	// binSize peaks take 128 kB, and their sort a few times that: a core's own cache.
	binSize = 1 << 13

	// A selection of up to oneBin peaks is sorted whole, which saves the first pass.
	oneBin = 4 * binSize

	// Cells are far smaller than bins, because peaks crowd into clusters and leave most
	// cells empty. maxCells keeps a thread's counts to 1 MB.
	peaksPerCell = 32
	maxCells     = 1 << 18

	// A batch of this many peaks takes 16 kB, and is still in the first cache when it
	// is counted or dealt.
	batchSize = 1 << 10
)

// An mzSorter knows the bin of each m/z.
type mzSorter struct {
	low, scale float64     // a peak's cell is (m/z - low) × scale
	binOf      []uint32    // for each cell
	starts     []int       // of each bin in the output, and the end
	cells      []cellRange // of each bin
}

// A cellRange is the first and last cell of a bin that hold any peaks.
type cellRange struct{ first, last int }

// A batch is a part of each of some runs.
type batch struct {
	anchors, from, to []int32
	peaks             int
}

// ByMZ writes the whole selection in ascending m/z. The only error is the context's.
func (e *Engine) ByMZ(out Peaks, threads int) error {
	n := len(out.MZ)
	workers := e.workersFor(n, perThreadByMZ, threads)
	if n <= oneBin {
		e.writeRuns(out, &e.root.Start, &e.root.End, false)
		low, high := positiveRange(out.MZ)
		workers[0].sortBin(out, low, high)
		return nil
	}
	cells := min(maxCells, n/peaksPerCell)
	low, high := e.mzRange()
	const leastRange = 1e-9 // all peaks may have one m/z
	e.byMZ.low = low
	e.byMZ.scale = float64(cells-1) / max(high-low, leastRange)
	e.shareByRuns(workers, n)

	inParallel(workers, func(w *worker) { e.countShare(w, cells) })
	if err := stop.Err(e.ctx); err != nil {
		return err
	}
	e.byMZ.makeBins(workers)
	inParallel(workers, func(w *worker) { e.dealShare(w, out) })
	e.sortBins(workers, out)
	return stop.Err(e.ctx)
}

// mzRange bounds the m/z of the selection.
func (e *Engine) mzRange() (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, block := range e.blocks {
		a := e.list.Mass[block[0].From:block[0].To]
		b := e.list.Mass[block[1].From:block[1].To]
		if len(a) > 0 && len(b) > 0 {
			low = min(low, slices.Min(a)+slices.Min(b))
			high = max(high, slices.Max(a)+slices.Max(b))
		}
	}
	return low + e.baseMZ, high + e.baseMZ
}

// eachBatch passes a worker's share to f, as many runs at a time as make up batchSize.
// It polls the context after each, since dealing into fresh memory touches new pages
// all over the output, and is slow at first.
func (e *Engine) eachBatch(w *worker, f func(batch)) {
	e.eachStretch(w, func(from, to *cut) {
		first, peaks := 0, 0
		for run := range from.At {
			peaks += int(to.At[run] - from.At[run])
			end := run + 1
			if peaks >= batchSize || end == len(from.At) {
				f(batch{e.root.Anchors[first:end], from.At[first:end], to.At[first:end], peaks})
				if e.stopped() {
					return
				}
				first, peaks = end, 0
			}
		}
	})
}

// countShare sets w.cells to the number of its peaks in each cell.
func (e *Engine) countShare(w *worker, cells int) {
	w.cells = scratch.Resize(w.cells, cells)
	clear(w.cells)
	e.eachBatch(w, func(b batch) {
		mz := w.bufferFor(b.peaks, false).MZ
		kernel.Sums(mz, e.list.Mass, b.anchors, b.from, b.to, e.baseMZ, false)
		w.places = scratch.Resize(w.places, b.peaks)
		kernel.CountCells(w.cells, w.places, mz, e.byMZ.low, e.byMZ.scale)
	})
}

// makeBins joins the cells into bins. It turns each worker's cells from its count
// for each cell into its first place in each bin.
func (s *mzSorter) makeBins(workers []*worker) {
	// A bin that spanned the gap between two clusters would sort slowly, so an empty
	// cell ends any bin that is not tiny.
	const tinyBin = binSize / 16

	s.binOf = scratch.Resize(s.binOf, len(workers[0].cells))
	s.starts = append(s.starts[:0], 0)
	s.cells = append(s.cells[:0], cellRange{})
	bin, end := 0, 0
	for cell := range s.binOf {
		count := 0
		for _, w := range workers {
			count += int(w.cells[cell])
		}
		size := end - s.starts[bin]
		full := size > 0 && size+count > binSize
		atGap := size > tinyBin && count == 0
		if full || atGap {
			s.starts = append(s.starts, end)
			s.cells = append(s.cells, cellRange{})
			bin++
		}
		if end == s.starts[bin] {
			s.cells[bin] = cellRange{cell, cell}
		} else if count > 0 {
			s.cells[bin].last = cell
		}
		// bin ≤ cell, so the counts by bin can overwrite those by cell.
		for _, w := range workers {
			own := w.cells[cell]
			w.cells[cell] = 0
			w.cells[bin] += own
		}
		s.binOf[cell] = uint32(bin)
		end += count
	}
	for bin, place := range s.starts {
		for _, w := range workers {
			own := w.cells[bin]
			w.cells[bin] = uint32(place)
			place += int(own)
		}
	}
	s.starts = append(s.starts, end)
}

// dealShare writes each of a worker's peaks into its bin.
func (e *Engine) dealShare(w *worker, out Peaks) {
	e.eachBatch(w, func(b batch) {
		peaks := w.bufferFor(b.peaks, out.Pairs != nil)
		kernel.Sums(peaks.MZ, e.list.Mass, b.anchors, b.from, b.to, e.baseMZ, false)
		kernel.Products(peaks.Probability, e.list.Prob, b.anchors, b.from, b.to, false)
		if peaks.Pairs != nil {
			staircase.Pairs(peaks.Pairs, b.anchors, b.from, b.to)
		}
		w.places = scratch.Resize(w.places, b.peaks)
		e.byMZ.deal(out, peaks, w.cells, w.places)
	})
}

// deal copies peaks into out. next is the free place in each bin, and places is
// scratch memory for each peak.
func (s *mzSorter) deal(out, peaks Peaks, next, places []uint32) {
	kernel.TakePlaces(places, next, s.binOf, peaks.MZ, s.low, s.scale)
	kernel.Scatter(out.MZ, out.Probability, peaks.MZ, peaks.Probability, places)
	for i, pair := range peaks.Pairs {
		out.Pairs[places[i]] = pair
	}
}

// sortBins has each worker take the next bin as it comes free.
func (e *Engine) sortBins(workers []*worker, out Peaks) {
	starts := e.byMZ.starts
	var taken atomic.Int64
	inParallel(workers, func(w *worker) {
		for !e.stopped() {
			bin := int(taken.Add(1)) - 1
			if bin+1 >= len(starts) {
				return
			}
			peaks := out.slice(starts[bin], starts[bin+1])
			low, high := e.byMZ.rangeOf(bin, peaks.MZ)
			w.sortBin(peaks, low, high)
		}
	})
}

// rangeOf bounds the m/z of a bin. Its cells tell that without a pass over it, unless
// they are so few that the peaks may fill only a small part of them.
func (s *mzSorter) rangeOf(bin int, mz []float64) (low, high float64) {
	const (
		fewCells = 4
		rounding = 1e-15 // several times what can part an edge from the peaks in its cell
	)
	cells := s.cells[bin]
	if cells.last-cells.first < fewCells {
		return positiveRange(mz)
	}
	low = s.low + float64(cells.first)/s.scale
	high = s.low + float64(cells.last+1)/s.scale
	margin := float64(rounding * high)
	return low - margin, high + margin
}

// sortBin puts peaks in ascending m/z where they lie, which is from low to high.
func (w *worker) sortBin(bin Peaks, low, high float64) {
	const positionBits = 32
	n := len(bin.MZ)
	if n < 2 {
		return
	}
	unsorted := w.bufferFor(n, bin.Pairs != nil)
	copy(unsorted.MZ, bin.MZ)
	copy(unsorted.Probability, bin.Probability)
	// The kernel makes records of sums, so the bin is one run whose anchor is 0.
	keys := w.buffer.Mass[:n+1]
	keys[n] = 0
	w.run = [3]int32{int32(n), 0, int32(n)}
	anchor, from, to := w.run[0:1], w.run[1:2], w.run[2:3]
	sorter := &w.seeker.Sorter
	kernel.Records(sorter.Records(n), keys, anchor, from, to, low, bucketsort.Scale(low, high), math.MaxUint32<<positionBits, 0)
	positions := sorter.Finish(positionBits, false, func(a, b uint64) int {
		return cmp.Compare(keys[uint32(a)], keys[uint32(b)])
	})
	gather(bin, unsorted, positions)
	if bin.Pairs != nil {
		copy(unsorted.Pairs, bin.Pairs)
		bucketsort.Gather(bin.Pairs, unsorted.Pairs, positions)
	}
}

// gather is bucketsort.Gather for m/z and probability in one pass.
func gather(dst, src Peaks, positions []uint64) {
	mz, probability := dst.MZ[:len(positions)], dst.Probability[:len(positions)]
	fromMZ, fromProbability := src.MZ, src.Probability[:len(src.MZ)]
	for i, record := range positions {
		position := uint32(record)
		mz[i], probability[i] = fromMZ[position], fromProbability[position]
	}
}

// positiveRange returns the least and greatest of some positive numbers. They are in
// the order of their bits, which compare without a branch.
func positiveRange(values []float64) (low, high float64) {
	lowBits, highBits := uint64(math.MaxUint64), uint64(0)
	for _, x := range values {
		lowBits = min(lowBits, math.Float64bits(x))
		highBits = max(highBits, math.Float64bits(x))
	}
	return math.Float64frombits(lowBits), math.Float64frombits(highBits)
}

// bufferFor returns room for n peaks, which is valid until the next call.
func (w *worker) bufferFor(n int, withPairs bool) Peaks {
	w.buffer.Reset(withPairs)
	w.buffer.Reserve(n + 1) // sortBin puts an anchor after them
	peaks := Peaks{MZ: w.buffer.Mass[:n], Probability: w.buffer.Prob[:n]}
	if withPairs {
		peaks.Pairs = w.buffer.Origin[:n]
	}
	return peaks
}
