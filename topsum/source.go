package topsum

import (
	"errors"
	"fmt"
	"math"

	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/sums/selection"
)

// buildFromSources sets the root, with the first value of each source.
func (s *keyed[T, K]) buildFromSources() error {
	s.count = math.Inf(1)
	switch s.Method {
	case BruteForce:
		return errors.New("brute force needs lists, not sequences")
	case Auto:
		s.Method = Tree
	}
	leaves := make([]selection.Node[K], len(s.sources))
	for slot, next := range s.sources {
		if err := stop.Err(s.Context); err != nil {
			return err
		}
		first, ok := next()
		if !ok {
			return nil
		}
		if math.IsNaN(float64(first)) {
			return errNaN(slot, 0)
		}
		leaves[slot] = s.sourceLeaf(slot, first)
	}
	if err := s.sumRange.check(); err != nil {
		return err
	}
	s.root = selection.New(selection.Method(s.Method), leaves, 1)
	return nil
}

// sourceLeaf makes a leaf that checks a source's later values as they come.
func (s *keyed[T, K]) sourceLeaf(slot int, first T) selection.Node[K] {
	seen := extent[T]{first, first}
	s.sumRange.update(extent[T]{}, seen)
	origin := originOf[K](first)
	s.origin += origin
	keyOf := func(x T) K {
		var key [1]K
		toKeys(key[:], []T{x}, origin, s.Smallest)
		return key[0]
	}
	leaf := &selection.Sorted[K]{Slot: slot}
	leaf.Keys = []K{keyOf(first)}
	leaf.Next = func() (K, bool, error) {
		x, ok := s.sources[slot]()
		if !ok {
			return 0, false, nil
		}
		return keyOf(x), true, s.admit(&seen, x, slot, len(leaf.Keys))
	}
	return leaf
}

// admit checks a source's next value, and adds it to what has been seen.
func (s *keyed[T, K]) admit(seen *extent[T], x T, slot, index int) error {
	if math.IsNaN(float64(x)) {
		return errNaN(slot, index)
	}
	better := x > seen.worst
	if s.Smallest {
		better = x < seen.worst
	}
	if better {
		return fmt.Errorf("sequence %d (counted from 0) does not come best first: %v follows %v", slot, x, seen.worst)
	}
	old := *seen
	seen.worst = x
	s.sumRange.update(old, *seen)
	return s.sumRange.check()
}
