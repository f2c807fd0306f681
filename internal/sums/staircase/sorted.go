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
	// Shifts that are plainly below 64 need no test.
	entryBits, runBits := c.EntryBits&63, c.RunBits&63
	run = int(record >> entryBits & (1<<runBits - 1))
	entry = int(record & (1<<entryBits - 1))
	return run, entry
}

// Pairs writes the shell's pairs.
func (s Shell) Pairs(dst []Pair, anchors []int32) {
	dst = dst[:len(s.Records)]
	for i, record := range s.Records {
		r, j := s.Code.Place(record)
		// Go would branch on a min and a max here, and mispredict every other one.
		gap := anchors[r] - int32(j)
		gap &= gap >> 31 // min(gap, 0)
		dst[i] = Pair{int32(j) + gap, anchors[r] - gap}
	}
}

// Sort puts the pairs between two cuts in order.
func (k *Seeker[T]) Sort(s *Stairs[T], from, to *Cut[T]) Shell {
	code := Code{
		EntryBits: uint(bits.Len(uint(len(s.Keys)))),
		RunBits:   uint(bits.Len(uint(len(s.Anchors)))),
	}
	idBits := code.RunBits + code.EntryBits
	keyMask := ^uint64(0) << idBits
	scale := bucketsort.Scale(from.Key, to.Key)
	records := k.Sorter.Records(to.Count - from.Count)
	kernel.Records(records, s.Keys, s.Anchors, from.At, to.At, from.Key, scale, keyMask, 1<<code.EntryBits)

	// The density of sums changes little across a shell that is thinner than what
	// lies within it.
	even := to.Count < 2*from.Count
	records = k.Sorter.Finish(idBits, even, func(a, b uint64) int {
		runA, entryA := code.Place(a)
		runB, entryB := code.Place(b)
		anchorA, anchorB := s.Anchors[runA], s.Anchors[runB]
		order := cmp.Compare(s.Keys[anchorA]+s.Keys[entryA], s.Keys[anchorB]+s.Keys[entryB])
		if order != 0 || s.Ties == nil {
			return order
		}
		return cmp.Compare(s.Ties[anchorA]+s.Ties[entryA], s.Ties[anchorB]+s.Ties[entryB])
	})
	return Shell{records, code}
}

const (
	minShellSize = 1 << 12 // 32 kB of records, about what the first cache holds
	pairsPerRun  = 10      // so that cutting a shell is a small part of sorting it
)

// ShellSize is about how many pairs are best sorted at once: enough to repay a pass
// over the runs.
func (s *Stairs[T]) ShellSize() int { return max(minShellSize, pairsPerRun*len(s.Anchors)) }

// Shells passes all pairs between two cuts to f, in order, a shell at a time,
// each small enough to stay in the cache. power is as in a Goal.
func (k *Seeker[T]) Shells(s *Stairs[T], from, to *Cut[T], power float64, f func(Shell)) {
	size := s.ShellSize()
	slack := size / 2 // so wide that the first guess at a cut usually serves
	for i := 0; to.Count-from.Count > size+slack; i++ {
		next := &k.shells[i%2]
		k.Seek(s, next, from, to, Goal{Count: from.Count + size, Slack: slack, Power: power})
		f(k.Sort(s, from, next))
		from = next
	}
	f(k.Sort(s, from, to))
}
