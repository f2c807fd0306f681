package order

import (
	"math/bits"
	"slices"

	"github.com/isopeak/isopeak/internal/kernel"
	"github.com/isopeak/isopeak/internal/scratch"
)

const (
	few     = 12 // records that are quicker to sort by insertion
	crowded = 32 // records in one cell that insertion would be too slow for
)

// Records returns room for n records. A record is a word whose high bits give the
// place of its key in their range, and whose low bits identify it.
func (s *Sorter) Records(n int) []uint64 {
	s.records = scratch.Resize(s.records, n)
	return s.records
}

// Finish sorts the records, and returns them. Those that differ only in their
// idBits are put in the order of compare, and then of their ids.
func (s *Sorter) Finish(idBits uint, compare func(a, b uint64) int) []uint64 {
	records, step := s.records, uint64(1)<<idBits
	tied := false
	if len(records) <= few {
		for i, record := range records {
			tied = insert(records, i, record, step) || tied
		}
	} else {
		s.deal()
		tied = polish(records, s.spare, step)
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
// are about as many as records.
func (s *Sorter) deal() {
	records := s.records
	width := min(bits.Len(uint(len(records))*3/4), 22)
	s.spare, s.next = scratch.Resize(s.spare, len(records)), scratch.Resize(s.next, 1<<width)
	next, shift := s.next, uint(64-width)
	clear(next)
	if kernel.Deal(s.spare, records, next, shift) < crowded {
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

// polish sorts nearly sorted records into dst, and reports whether two may lie
// within step of each other. It holds the three greatest so far in registers, so
// a record that is up to three places out costs no branch.
func polish(dst, src []uint64, step uint64) (tied bool) {
	a, b, c := src[0], src[1], src[2]
	a, b = min(a, b), max(a, b)
	b, c = min(b, c), max(b, c)
	a, b = min(a, b), max(a, b)
	src = src[3:]
	for i := 0; i < len(src); i++ {
		if i, a, b, c = glide(dst, src, i, a, b, c, step-1); i < len(src) {
			tied = insert(dst, i, dst[i], step) || tied
		}
	}
	for i, record := range [...]uint64{a, b, c} {
		tied = insert(dst, len(src)+i, record, step) || tied
	}
	return tied
}

// glide is polish from src[i] on, up to the first record that it writes out of
// order or tied.
func glide(dst, src []uint64, i int, a, b, c, idMask uint64) (int, uint64, uint64, uint64) {
	dst = dst[:len(src)]
	var last uint64
	if i > 0 {
		last = dst[i-1] | idMask
	}
	for ; uint(i) < uint(len(src)); i++ {
		x := src[i]
		x, c = min(x, c), max(x, c)
		x, b = min(x, b), max(x, b)
		x, a = min(x, a), max(x, a)
		if dst[i] = x; x <= last {
			break
		}
		last = x | idMask
	}
	return i, a, b, c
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
