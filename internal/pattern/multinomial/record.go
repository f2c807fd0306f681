package multinomial

import (
	"github.com/isopeak/isopeak/internal/pattern/layer"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// The origin of an entry is either the two entries that it joins,
// or noChild and the place in Walker.records where its counts start.
const (
	noChild     = -1
	endOfRecord = -1
)

// record notes the counts of the entry last added to dst, as (site, count) pairs.
func (w *Walker) record(dst *layer.List, pairs ...int32) {
	dst.Origin[dst.N-1] = staircase.Pair{A: noChild, B: int32(len(w.records))}
	w.records = append(w.records, pairs...)
	w.records = append(w.records, endOfRecord)
}

// Record notes every site's count for the entry last added to dst.
func (w *Walker) Record(dst *layer.List, counts []int32) {
	w.path = w.path[:0]
	for site, count := range counts {
		w.path = append(w.path, int32(site), count)
	}
	w.record(dst, w.path...)
}

// Counts sets, in counts, the sites of an entry of a list with origins.
func (w *Walker) Counts(counts []int32, list *layer.List, entry int32) {
	origin := list.Origin[entry]
	for origin.A != noChild {
		w.Counts(counts, list, origin.A)
		origin = list.Origin[origin.B]
	}
	for record := w.records[origin.B:]; record[0] != endOfRecord; record = record[2:] {
		site, count := record[0], record[1]
		counts[site] = count
	}
}

// Sum adds up a value for each atom of an entry, by its site. earlier holds the sums of
// the entries that it may join.
func (w *Walker) Sum(origin staircase.Pair, perAtom, earlier []int) (sum int) {
	if origin.A != noChild {
		return earlier[origin.A] + earlier[origin.B]
	}
	for record := w.records[origin.B:]; record[0] != endOfRecord; record = record[2:] {
		sum += perAtom[record[0]] * int(record[1])
	}
	return sum
}
