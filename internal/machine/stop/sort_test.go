package stop

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestASortEndsWithItsContext(t *testing.T) {
	const n = 4 * comparisonsPerPoll
	for _, endAt := range []int{0, 1, 3 * n} { // 0 is never
		ctx, cancel := context.WithCancel(context.Background())
		defer cancel()
		values := rand.New(rand.NewPCG(1, 2)).Perm(n)
		calls := 0
		slices.SortFunc(values, Comparing(ctx, n, func(a, b int) int {
			calls++
			if calls == endAt {
				cancel()
			}
			return cmp.Compare(a, b)
		}))
		if endAt == 0 && !slices.IsSorted(values) {
			t.Error("the values are not sorted")
		}
		if endAt > 0 && calls > endAt+comparisonsPerPoll {
			t.Errorf("%d comparisons, though the context ended at %d", calls, endAt)
		}
	}
}
