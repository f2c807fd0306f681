package bucketsort

import (
	"math/bits"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/scratch"
)

const (
	few     = 12 // records that are quicker to sort by insertion
	crowded = 32 // records in one cell that insertion would be too slow for
)

// Records returns room for n records. A record is a word whose high bits give the
// place of its key in their range, and whose low bits identify it.
func (s *Sorter) Records(n int) []uint64 {
	s.records = scratch.Resize(s.records, n+kernel.SortPadding)[:n]
	return s.records
}

// Finish sorts the records, and returns them. Those that differ only in their
// idBits are put in the order of compare, and then of their ids. even is a hint
// that they are spread evenly over their range.
func (s *Sorter) Finish(idBits uint, even bool, compare func(a, b uint64) int) []uint64 {
	records, step := s.records, uint64(1)<<idBits
	tied := false
	if len(records) <= few {
		for i, record := range records {
			tied = insert(records, i, record, step) || tied
		}
	} else {
		s.deal(even)
		records, tied = s.polish(step)
	}
	for start := 0; tied && start < len(records); {
		end := start + 1
		for end < len(records) && records[end]^records[start] < step {
			end++
		}
		if end-start > 1 {
			slices.SortFunc(records[start:end], func(a, b uint64) int {
				if c := compare(a, b); c != 0 {
					return c
				}
				return int(a - b)
			})
		}
		start = end
	}
	return records
}

// deal copies the records to s.spare in the order of their cells, of which there
// are about as many as records, or fewer if polish can then do the rest.
func (s *Sorter) deal(even bool) {
	records, cells := s.records, len(s.records)*3/4
	if even {
		cells = cells * 3 / kernel.SortDistance()
	}
	width := max(3, min(bits.Len(uint(cells)), 22))
	s.spare, s.next = scratch.Resize(s.spare, len(records)+kernel.SortPadding)[:len(records)], scratch.Resize(s.next, 1<<width)
	next, shift := s.next, uint(64-width)
	clear(next)
	if kernel.Distribute(s.spare, records, next, shift) < crowded {
		return
	}
	start := uint32(0)
	for _, end := range next {
		if end-start >= crowded {
			slices.Sort(s.spare[start:end])
		}
		start = end
	}
}

// polish sorts s.spare, and reports whether two records may lie within step of each
// other.
func (s *Sorter) polish(step uint64) (sorted []uint64, tied bool) {
	n := len(s.spare)
	s.rough = scratch.Resize(s.rough, n/kernel.SortBlock+2)
	count := kernel.SortLocally(s.records[:n+kernel.SortPadding], s.spare, s.rough, step-1)
	sorted = s.records[kernel.SortOffset:][:n]
	i := 1
	for _, start := range s.rough[:count] {
		first := int(start) - kernel.SortOffset
		// A record that is far too early passes every later one, also beyond its stretch.
		for i = max(i, first); i < n; i++ {
			if sorted[i] <= sorted[i-1]|(step-1) {
				tied = insert(sorted, i, sorted[i], step) || tied
			} else if i >= first+kernel.SortBlock {
				break
			}
		}
	}
	return sorted, tied
}

// insert adds a record to the first n, and reports whether it is tied with a
// neighbour.
func insert(sorted []uint64, n int, record, step uint64) (tied bool) {
	i := n
	for ; i > 0 && sorted[i-1] > record; i-- {
		sorted[i] = sorted[i-1]
	}
	sorted[i] = record
	return i > 0 && sorted[i-1]^record < step || i < n && sorted[i+1]^record < step
}
