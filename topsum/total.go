package topsum

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/isopeak/isopeak/internal/sums/selection"
)

const maxSpan = 100_000

var errSpan = errors.New("the reachable totals span more than the limit of 100,000; use coarser states")

// A constraint is the total that states must add up to.
type constraint struct {
	states [][]int
	total  int
}

func (c *constraint) checkShape(lists int, length func(list int) int) error {
	if c == nil || c.states == nil {
		return nil
	}
	if len(c.states) != lists {
		return fmt.Errorf("there are %d lists of values, but %d of states", lists, len(c.states))
	}
	for i, states := range c.states {
		if states != nil && len(states) != length(i) {
			return fmt.Errorf("list %d (counted from 0) has %d values, but %d states", i, length(i), len(states))
		}
	}
	return nil
}

// constrain sets the root to the sums that meet the constraint.
func (s *keyed[T, K]) constrain(leaves []*selection.Leaf[K], nodes []selection.Node[K]) error {
	// Each list's states are counted from its least.
	states, rest, span := make([][]int32, len(leaves)), big.NewInt(int64(s.constraint.total)), 0
	for i, leaf := range leaves {
		var given []int
		least, width := 0, uint(leaf.Len-1)
		if s.constraint.states != nil && s.constraint.states[i] != nil {
			given = s.constraint.states[i]
			least = slices.Min(given)
			width = uint(slices.Max(given) - least)
		}
		if span += int(min(width, maxSpan+1)); span > maxSpan {
			return errSpan
		}
		rest.Sub(rest, big.NewInt(int64(least)))
		states[i] = make([]int32, leaf.Len)
		for j := range states[i] {
			if states[i][j] = int32(j); given != nil {
				states[i][j] = int32(given[j] - least)
			}
		}
	}
	if rest.Sign() < 0 || rest.Cmp(big.NewInt(int64(span))) > 0 {
		return nil
	}
	total := int32(rest.Int64())
	if s.Method == Auto || s.Method == Tree {
		s.root = selection.WithTotal(leaves, states, total, s.Threads)
		return nil
	}
	filter := &selection.Filter[K]{
		Node: selection.New(selection.Method(s.Method), nodes, 1), Indices: make([]int, len(nodes)), Check: s.check,
		Keep: func(indices []int) bool {
			left := total
			for i, index := range indices {
				left -= states[i][index]
			}
			return left == 0
		},
	}
	s.root, s.err = filter, &filter.Err
	return nil
}
