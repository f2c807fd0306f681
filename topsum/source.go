package topsum

import (
	"errors"
	"fmt"
	"math"

	"github.com/isopeak/isopeak/internal/sums/selection"
)

// buildLazy makes a leaf of each source, which checks its values as they come.
func (s *keyed[T, K]) buildLazy() error {
	switch s.count = math.Inf(1); s.Method {
	case BruteForce:
		return errors.New("brute force needs lists, not sequences")
	case Auto:
		s.Method = Tree
	}
	var leaves []selection.Node[K]
	for slot, next := range s.sources {
		first, ok := next()
		if !ok {
			return nil
		}
		if first != first {
			return errNaN(slot, 0)
		}
		seen, origin := extent[T]{first, first}, originOf[K](first)
		s.reach.move(extent[T]{}, seen)
		s.origin += origin
		keyOf := func(x T) K {
			var key [1]K
			toKeys(key[:], []T{x}, origin, s.Smallest)
			return key[0]
		}
		leaf := &selection.Sorted[K]{Slot: slot, List: selection.List[K]{Keys: []K{keyOf(first)}}}
		leaf.Next = func() (K, bool) {
			x, ok := next()
			if ok && *s.err == nil {
				*s.err = s.admit(&seen, x, slot, len(leaf.Keys))
			}
			return keyOf(x), ok && *s.err == nil
		}
		leaves = append(leaves, leaf)
	}
	if err := s.reach.check(); err != nil {
		return err
	}
	s.root = selection.New(selection.Method(s.Method), leaves, 1)
	return nil
}

// admit checks a source's next value, and adds it to what has been seen.
func (s *keyed[T, K]) admit(seen *extent[T], x T, slot, index int) error {
	switch {
	case x != x:
		return errNaN(slot, index)
	case x != seen.worst && x < seen.worst == s.Smallest:
		return fmt.Errorf("sequence %d (counted from 0) does not come best first: %v follows %v", slot, x, seen.worst)
	}
	old := *seen
	seen.worst = x
	s.reach.move(old, *seen)
	return s.reach.check()
}
