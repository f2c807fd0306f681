package run

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/isopeak/isopeak/internal/measured"
)

// A block is scans in a row. Each ion goes through all of them at once, so that its pattern and its
// chromatogram stay in the processor's cache, and threads can share out the ions.
type block struct {
	slots  []slot // the first count are in use
	count  int
	points int
}

// A block is full at either of these. They bound the memory.
const (
	blockScans  = 64
	blockPoints = 1 << 17
)

// A slot holds a copy of a scan, since a caller may use its own again.
type slot struct {
	scan     measured.Scan
	spectrum *measured.Spectrum // nil for a scan with no peaks, which parts elutions but was no chance to match
	err      error
	kind     int // the first slot that was measured alike
}

func (b *block) add(scan *measured.Scan) {
	if b.slots == nil {
		b.slots = make([]slot, blockScans)
	}
	own := &b.slots[b.count].scan
	mz, intensity := append(own.MZ[:0], scan.MZ...), append(own.Intensity[:0], scan.Intensity...)
	*own = *scan
	own.MZ, own.Intensity, own.Windows = mz, intensity, slices.Clone(scan.Windows)
	b.count++
	b.points += len(mz)
}

func (b *block) isFull() bool { return b.count == blockScans || b.points >= blockPoints }

// prepare finds the scans' peaks and their kinds.
func (b *block) prepare(ctx context.Context, threads int) error {
	share(b.count, threads, func(_, i int) {
		s := &b.slots[i]
		s.spectrum, s.err = measured.Prepare(ctx, &s.scan)
	})
	for i := range b.count {
		s := &b.slots[i]
		if s.err != nil && s.err != measured.ErrNoPeaks {
			return fmt.Errorf("spectrum %q: %w", s.scan.ID, s.err)
		}
		s.kind = 0
		for s.kind < i && !s.isAlike(&b.slots[s.kind]) {
			s.kind++
		}
	}
	return nil
}

func (s *slot) isAlike(other *slot) bool {
	return s.spectrum != nil && other.spectrum != nil && s.spectrum.IsMeasuredLike(other.spectrum)
}

// share does some tasks on some threads, which are counted from 0, and waits for them. Each
// thread gets its tasks in rising order.
func share(tasks, threads int, do func(thread, task int)) {
	var taken atomic.Int64
	serve := func(thread int) {
		for task := int(taken.Add(1)) - 1; task < tasks; task = int(taken.Add(1)) - 1 {
			do(thread, task)
		}
	}
	var group sync.WaitGroup
	for thread := 1; thread < min(threads, tasks); thread++ {
		group.Go(func() { serve(thread) })
	}
	serve(0)
	group.Wait()
}
