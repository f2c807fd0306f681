package pipeline

import (
	"errors"
	"slices"
	"testing"
)

func TestItemsArriveInOrderUntilAnError(t *testing.T) {
	full := errors.New("full")
	for threads := 1; threads <= 4; threads++ {
		type item struct{ first, value int }
		next, got := 0, []int{}
		err := Run(Items[item](threads), Stages[item]{
			Next: func(it *item) bool { it.first, next = next, next+2; return true },
			Work: func(it *item, flush func() error) {
				it.value = it.first
				_ = flush()
				it.value++
			},
			Deliver: func(it *item) error {
				if got = append(got, it.value); it.value == 1000 {
					return full
				}
				return nil
			},
		})
		if err != full || len(got) != 1001 || !slices.IsSorted(got) {
			t.Errorf("%d threads: %d values, error %v", threads, len(got), err)
		}
	}
}
