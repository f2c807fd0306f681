package bucketsort

// A record is a word. Its high bits are its key's place in the range of keys, as a
// fraction, and its low bits are an id. Records are sorted as integers, in three steps:
//
//  1. Distribute them by their top bits, by counting, into about as many cells as there
//     are records. Each is then within a few places of where it belongs.
//  2. Sort neighbours, without branches, and mend by insertion the few blocks that this
//     leaves out of order.
//  3. Records with equal fractions are called tied, though their keys may differ. Order
//     each group of them by the caller's exact comparison.
//
// A crowded cell gets a comparison sort after step 1, so the worst case is n log n.

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/scratch"
)

const (
	// Up to this many records are quicker to sort by insertion alone.
	maxInserted = 12

	// This many records in one cell are too many for insertion. It is a power of
	// two, so that the bitwise or of the cells' sizes tells whether any has them.
	crowded = 32

	minCellBits = 3  // kernel.Distribute takes cells by the eight
	maxCellBits = 22 // which holds their counts to 16 MB
)

// Records returns room for n records. A record is a word whose high bits give the
// place of its key in their range, and whose low bits identify it.
func (s *Sorter) Records(n int) []uint64 {
	s.records = padded(s.records, n)
	return s.records
}

// padded is scratch.Resize, with the capacity that kernel.SortLocally needs.
func padded(records []uint64, n int) []uint64 {
	return scratch.Resize(records, n+kernel.SortPadding)[:n]
}

// Finish sorts the records, and returns them. Those that differ only in their
// idBits are put in the order of compare, and then of their ids. even is a hint
// that they are spread evenly over their range.
func (s *Sorter) Finish(idBits uint, even bool, compare func(a, b uint64) int) []uint64 {
	idMask := uint64(1)<<idBits - 1
	records := s.records
	anyTied := false
	if len(records) <= maxInserted {
		for i := range records {
			if insert(records, i, idMask) {
				anyTied = true
			}
		}
	} else {
		s.distribute(even)
		records, anyTied = s.sortNeighbours(idMask)
	}
	if anyTied {
		sortTied(records, idMask, compare)
	}
	return records
}

// tied reports whether two records differ only in their ids.
func tied(a, b, idMask uint64) bool { return a^b <= idMask }

// cellBits is the logarithm of the number of cells for n records.
func cellBits(n int, even bool) int {
	cells := n * 3 / 4 // the next power of two is then from 3/4 to 3/2 of n
	if even {
		// No cell is much fuller than the mean, so a path that sorts further than
		// the plain one can do with fewer.
		cells = cells * kernel.PlainSortDistance / kernel.SortDistance()
	}
	return max(minCellBits, min(bits.Len(uint(cells)), maxCellBits))
}

// distribute copies the records to s.spare in the order of their cells, and sorts the
// crowded cells.
func (s *Sorter) distribute(even bool) {
	width := cellBits(len(s.records), even)
	s.spare = padded(s.spare, len(s.records))
	s.cellEnds = scratch.Resize(s.cellEnds, 1<<width)
	clear(s.cellEnds)
	sizeBits := kernel.Distribute(s.spare, s.records, s.cellEnds, uint(64-width))
	if sizeBits < crowded {
		return
	}
	start := uint32(0)
	for _, end := range s.cellEnds {
		if end-start >= crowded {
			slices.Sort(s.spare[start:end])
		}
		start = end
	}
}

// sortNeighbours sorts s.spare into the memory of s.records, and reports whether any
// records are tied.
func (s *Sorter) sortNeighbours(idMask uint64) (sorted []uint64, anyTied bool) {
	n := len(s.spare)
	const partBlocks = 2 // one at each end
	s.unsorted = scratch.Resize(s.unsorted, n/kernel.SortBlock+partBlocks)
	count := kernel.SortLocally(s.records[:n+kernel.SortPadding], s.spare, s.unsorted, idMask)
	sorted = s.records[kernel.SortOffset:][:n]
	i := 1
	for _, block := range s.unsorted[:count] {
		start := int(block) - kernel.SortOffset
		// A record that is far too early passes every later one, also beyond its block.
		for i = max(i, start); i < n; i++ {
			inOrder := sorted[i] > sorted[i-1]|idMask
			if inOrder && i >= start+kernel.SortBlock {
				break
			}
			if inOrder {
				continue
			}
			if insert(sorted, i, idMask) {
				anyTied = true
			}
		}
	}
	return sorted, anyTied
}

// insert moves record n to its place among those before it, and reports whether it
// is tied with a neighbour there.
func insert(records []uint64, n int, idMask uint64) bool {
	record := records[n]
	i := n
	for ; i > 0 && records[i-1] > record; i-- {
		records[i] = records[i-1]
	}
	records[i] = record
	return i > 0 && tied(records[i-1], record, idMask) || i < n && tied(records[i+1], record, idMask)
}

// sortTied orders each group of tied records by compare, and then by id.
func sortTied(records []uint64, idMask uint64, compare func(a, b uint64) int) {
	for len(records) > 0 {
		n := 1
		for n < len(records) && tied(records[n], records[0], idMask) {
			n++
		}
		if n > 1 {
			slices.SortFunc(records[:n], func(a, b uint64) int {
				order := compare(a, b)
				if order != 0 {
					return order
				}
				return cmp.Compare(a, b)
			})
		}
		records = records[n:]
	}
}
