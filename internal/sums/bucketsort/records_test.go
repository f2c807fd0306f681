package bucketsort

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/machine/kernel"
)

func onEveryPath(t *testing.T, check func(*testing.T)) {
	defer func() { kernel.Active = kernel.Best() }()
	for kernel.Active = kernel.Plain; kernel.Active <= kernel.Best(); kernel.Active++ {
		t.Run(kernel.Active.String(), check)
	}
}

// checkFinish sorts records with the given fractions. Its comparison puts odd ids first,
// so a tie that goes unseen shows.
func checkFinish(t *testing.T, s *Sorter, fractions []uint64, even bool) {
	t.Helper()
	const idBits = 8
	oddFirst := func(a, b uint64) int { return cmp.Compare(b&1, a&1) }
	records := s.Records(len(fractions))
	for i, fraction := range fractions {
		// The first two ids differ in every bit.
		id := uint64(i / 2)
		if i%2 == 1 {
			id ^= 1<<idBits - 1
		}
		records[i] = fraction<<idBits | id
	}
	want := slices.Clone(records)
	slices.SortFunc(want, func(a, b uint64) int {
		return cmp.Or(cmp.Compare(a>>idBits, b>>idBits), oddFirst(a, b), cmp.Compare(a, b))
	})
	got := s.Finish(idBits, even, oddFirst)
	if !slices.Equal(got, want) {
		t.Fatalf("the fractions %x give %x", fractions, got)
	}
}

// All these fractions are in one cell, so the steps after the distribution do the work.
func TestFinishFindsOneRecordOutOfPlaceOrTied(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		var s Sorter
		for n := 1; n <= crowded+2; n++ {
			for from := range n {
				for to := range n {
					fractions := make([]uint64, n)
					for i := range fractions {
						fractions[i] = uint64(2 * i)
					}
					fractions[from] = uint64(2 * to)
					checkFinish(t, &s, fractions, false)
					fractions[from]++
					checkFinish(t, &s, fractions, false)
				}
			}
		}
	})
}

func TestFinishWhateverTheHint(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(4, 4))
		var s Sorter
		for range 2000 {
			fractions := make([]uint64, random.IntN(250))
			clusters := 1 + random.Uint64N(60)
			spread := uint64(1) << random.IntN(20)
			for i := range fractions {
				fractions[i] = random.Uint64N(clusters)<<50 + random.Uint64N(spread)
			}
			checkFinish(t, &s, fractions, random.IntN(2) == 0)
		}
	})
}

func checkExtremes[T Key](t *testing.T, values ...T) {
	t.Helper()
	keys := slices.Repeat(values, 10)
	got := make([]T, len(keys))
	Gather(got, keys, Sort(new(Sorter), keys, nil, slices.Min(keys), slices.Max(keys)))
	if !slices.Equal(got, slices.Sorted(slices.Values(keys))) {
		t.Errorf("%v give %v", values, got)
	}
}

func TestSortAtTheEndsOfTheRange(t *testing.T) {
	onEveryPath(t, func(t *testing.T) {
		checkExtremes[uint64](t, math.MaxUint64, 1, math.MaxUint64-1, 0, 1<<63)
		checkExtremes(t, math.MaxFloat64, 0, 1, math.MaxFloat64/2)
		checkExtremes(t, 2*math.SmallestNonzeroFloat64, 0, math.SmallestNonzeroFloat64)
		checkExtremes(t, -3.0, -3.0)
		checkExtremes(t, 5.0, -1e300, -2, 1e300)
	})
}
