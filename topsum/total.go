package topsum

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/sums/selection"
)

// A constraint is the total that states must add up to.
type constraint struct {
	states [][]int
	total  int
}

// checkShape checks that the states, if there are any, have the shape of the lists.
func checkShape[T Number](c *constraint, lists [][]T) error {
	if c == nil || c.states == nil {
		return nil
	}
	if len(c.states) != len(lists) {
		return fmt.Errorf("there are %d lists of values, but %d of states", len(lists), len(c.states))
	}
	for i, states := range c.states {
		if states != nil && len(states) != len(lists[i]) {
			return fmt.Errorf("list %d (counted from 0) has %d values, but %d states", i, len(lists[i]), len(states))
		}
	}
	return nil
}

// stateRange returns the least and greatest state of a list of n values.
func (c *constraint) stateRange(ctx context.Context, list, n int) (least, greatest int, err error) {
	if c.states == nil || c.states[list] == nil {
		return 0, n - 1, nil
	}
	least, greatest = c.states[list][0], c.states[list][0]
	for block := range slices.Chunk(c.states[list], valuesPerPoll) {
		if err := stop.Err(ctx); err != nil {
			return 0, 0, err
		}
		least = min(least, slices.Min(block))
		greatest = max(greatest, slices.Max(block))
	}
	return least, greatest, nil
}

// statesFrom returns the states of a list of n values, counted from the least.
func (c *constraint) statesFrom(ctx context.Context, list, n, least int) ([]int32, error) {
	given := c.states != nil && c.states[list] != nil
	states := make([]int32, n)
	for i := range states {
		if i%valuesPerPoll == 0 {
			if err := stop.Err(ctx); err != nil {
				return nil, err
			}
		}
		state := i
		if given {
			state = c.states[list][i]
		}
		states[i] = int32(state - least)
	}
	return states, nil
}

// constrain sets the root to the sums that meet the constraint.
func (s *keyed[T, K]) constrain(leaves []*selection.Leaf[K]) error {
	// Each list's states are counted from its least, and the total from their sum.
	states := make([][]int32, len(leaves))
	total := big.NewInt(int64(s.constraint.total))
	span := 0
	for i, leaf := range leaves {
		least, greatest, err := s.constraint.stateRange(s.Context, i, leaf.Len)
		if err != nil {
			return err
		}
		width := uint(greatest - least) // right even where the difference wraps round
		if width > uint(maxSpan-span) {
			return errWideSpan
		}
		span += int(width)
		total.Sub(total, big.NewInt(int64(least)))
		states[i], err = s.constraint.statesFrom(s.Context, i, leaf.Len, least)
		if err != nil {
			return err
		}
	}
	if total.Sign() < 0 || total.Cmp(big.NewInt(int64(span))) > 0 {
		return nil // no sums
	}
	if s.Method == Tensor || s.Method == BruteForce {
		s.root = s.filter(leaves, states, int32(total.Int64()))
		return nil
	}
	var err error
	s.root, err = selection.WithTotal(s.Context, leaves, states, int32(total.Int64()), s.Threads)
	return err
}

// filter goes through all sums in order, and keeps those that have the total.
func (s *keyed[T, K]) filter(leaves []*selection.Leaf[K], states [][]int32, total int32) selection.Node[K] {
	return &selection.Filter[K]{
		Node:    selection.New(selection.Method(s.Method), asNodes(leaves), 1),
		Indices: make([]int, len(leaves)),
		Check:   s.checkLimits,
		Keep: func(indices []int) bool {
			var sum int32
			for list, index := range indices {
				sum += states[list][index]
			}
			return sum == total
		},
	}
}
