package staircase

import (
	"cmp"
	"math/bits"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/sums/bucketsort"
)

// A Shell is the pairs between two cuts, in order. It is valid until its Seeker
// is used again.
type Shell struct {
	Records []uint64
	Code    Code
}

// A Code tells which pair a record stands for.
type Code struct {
	EntryBits, RunBits uint
}

// Place returns a record's run, and its entry in that run.
func (c Code) Place(record uint64) (run, entry int) {
	return int(record >> (c.EntryBits & 63) & (1<<(c.RunBits&63) - 1)), int(record & (1<<(c.EntryBits&63) - 1))
}

// Pairs writes the shell's pairs.
func (s Shell) Pairs(dst []Pair, anchors []int32) {
	dst = dst[:len(s.Records)]
	for i, record := range s.Records {
		r, j := s.Code.Place(record)
		// Go would branch on a min and a max here, and mispredict every other one.
		gap := anchors[r] - int32(j)
		gap &= gap >> 31
		dst[i] = Pair{int32(j) + gap, anchors[r] - gap}
	}
}

// Sort puts the pairs between two cuts in order.
func (k *Seeker[T]) Sort(s *Stairs[T], from, to *Cut[T]) Shell {
	code := Code{uint(bits.Len(uint(len(s.Keys)))), uint(bits.Len(uint(len(s.Anchors))))}
	idBits := code.RunBits + code.EntryBits
	kernel.Records(k.Sorter.Records(to.Count-from.Count), s.Keys, s.Anchors, from.At, to.At,
		from.Key, bucketsort.Scale(from.Key, to.Key), ^uint64(0)<<idBits, 1<<code.EntryBits)
	records := k.Sorter.Finish(idBits, to.Count < 2*from.Count, func(a, b uint64) int {
		p, i := code.Place(a)
		q, j := code.Place(b)
		x, y := s.Anchors[p], s.Anchors[q]
		if c := cmp.Compare(s.Keys[x]+s.Keys[i], s.Keys[y]+s.Keys[j]); c != 0 || s.Ties == nil {
			return c
		}
		return cmp.Compare(s.Ties[x]+s.Ties[i], s.Ties[y]+s.Ties[j])
	})
	return Shell{records, code}
}

// ShellSize is about how many pairs are best sorted at once: enough to repay a pass
// over the runs.
func (s *Stairs[T]) ShellSize() int { return max(1<<12, 10*len(s.Anchors)) }

// Shells passes all pairs between two cuts to f, in order, a shell at a time,
// each small enough to stay in the cache. power is as in a Goal.
func (k *Seeker[T]) Shells(s *Stairs[T], from, to *Cut[T], power float64, f func(Shell)) {
	size := s.ShellSize()
	for i := 0; to.Count-from.Count > size+size/2; i++ {
		next := &k.shells[i%2]
		k.Seek(s, next, from, to, Goal{Count: from.Count + size, Slack: size / 2, Power: power})
		f(k.Sort(s, from, next))
		from = next
	}
	f(k.Sort(s, from, to))
}
