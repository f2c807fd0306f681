package layer

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/sums/bucketsort"
	"github.com/isopeak/isopeak/internal/sums/staircase"
	"github.com/isopeak/isopeak/internal/testutil/stoptest"
)

// randomList has n entries with so many different depths and masses. Each has its
// index as its probability and in its origin.
func randomList(random *rand.Rand, n, depths, masses int, keepOrigins bool) *List {
	l := new(List)
	l.Reset(keepOrigins)
	for i := range n {
		l.Reserve(1)
		l.Push(float64(random.IntN(depths)), float64(i), float64(random.IntN(masses)))
		if keepOrigins {
			l.Origin[i].B = int32(i)
		}
	}
	return l
}

// sortedIndices sorts by comparisons.
func sortedIndices(l *List) []int {
	indices := make([]int, l.N)
	for i := range indices {
		indices[i] = i
	}
	slices.SortFunc(indices, func(a, b int) int {
		if l.Depth[a] != l.Depth[b] {
			return cmp.Compare(l.Depth[a], l.Depth[b])
		}
		return cmp.Or(cmp.Compare(l.Mass[a], l.Mass[b]), a-b)
	})
	return indices
}

func TestAppendSortedIsAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var sorter bucketsort.Sorter
	const many = manyEntries + 1
	for _, c := range []struct {
		n, depths, masses, limit int
		keepOrigins              bool
	}{
		{0, 1, 1, 5, false}, {12, 3, 2, 12, false}, {12, 3, 2, 5, false}, {12, 3, 2, 99, true}, {500, 40, 3, 499, true},
		{many, 1 << 30, 2, 2 * many, false}, {many, 5000, 9, many / 3, true}, {many, 1, 9999, many - 1, true}, {many, 1, 1, 77, true},
	} {
		src := randomList(random, c.n, c.depths, c.masses, c.keepOrigins)
		const earlier = 3
		l := randomList(random, earlier, 1, 1, c.keepOrigins)
		l.AppendSorted(t.Context(), src, &sorter, 0, float64(c.depths), c.limit)
		want := sortedIndices(src)[:min(c.n, c.limit)]
		if l.N != earlier+len(want) || l.Prob[earlier-1] != earlier-1 {
			t.Fatalf("%+v: %d entries", c, l.N)
		}
		for rank, i := range want {
			at := earlier + rank
			if l.Depth[at] != src.Depth[i] || l.Prob[at] != src.Prob[i] || l.Mass[at] != src.Mass[i] || c.keepOrigins && l.Origin[at] != src.Origin[i] {
				t.Fatalf("%+v: entry %d is number %v, want %d", c, rank, l.Prob[at], i)
			}
		}
	}
}

func TestAStoppedSortAddsOneEntry(t *testing.T) {
	src := randomList(rand.New(rand.NewPCG(3, 4)), manyEntries+1, 1<<30, 2, true)
	for _, poll := range []int{1, 3, 100} { // while it counts, deals and sorts
		var l List
		l.Reset(true)
		l.AppendSorted(stoptest.AtPoll(poll), src, new(bucketsort.Sorter), 0, 1<<30, src.N)
		if l.N != 1 {
			t.Errorf("%d entries after a stop at poll %d", l.N, poll)
		}
	}
}

func TestJoinFewAgreesWithTheStaircase(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var seeker staircase.Seeker[float64]
	for range 500 {
		var l List
		var sides [2]staircase.Span
		for i := range sides {
			start := l.N
			l.AppendSorted(t.Context(), randomList(random, 1+random.IntN(7), 4, 2, false), &seeker.Sorter, 0, 4, 7)
			sides[i] = l.Since(start)
		}
		bound := float64(random.IntN(8))

		var s staircase.Stairs[float64]
		s.Reset(l.Depth, l.Mass, bound)
		s.Add(sides[0], sides[1])
		first := l.N
		l.Reserve(s.End.Count)
		l.AppendPairs(seeker.Sort(&s, &s.Start, &s.End), s.Anchors)
		second := l.N
		l.JoinFew(sides[0], sides[1], bound)
		for _, column := range [][]float64{l.Depth, l.Prob, l.Mass} {
			if got, want := column[second:l.N], column[first:second]; !slices.Equal(got, want) {
				t.Fatalf("%v, want %v", got, want)
			}
		}
	}
}
