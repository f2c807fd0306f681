package selection

import (
	"context"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
)

const (
	// Each pass over a leaf's list takes this many times as many keys as the last,
	// so that k keys need few passes.
	leafGrowth = 4

	// A pass reads this many keys at a time: 16 kB, which the first cache holds.
	leafBlock = 2048
)

// A Leaf is one unsorted list. It sorts only as many keys as are asked for, and
// equal ones stay in their order.
type Leaf[K Key] struct {
	Slot, Len int                     // which list it is, and how long
	Fill      func(dst []K, from int) // writes a stretch of its keys

	least indexedKeys[K] // in order
}

// FillIndices is part of Node.
func (l *Leaf[K]) FillIndices(rank int32, indices []int) {
	indices[l.Slot] = int(l.least.indices[rank])
}

func (l *Leaf[K]) first(ctx context.Context, n int) (List[K], error) {
	have := len(l.least.keys)
	if have < min(n, l.Len) {
		n = max(n, leafGrowth*max(have, 1))
		if err := l.selectLeast(ctx, min(n, l.Len)); err != nil {
			return List[K]{}, err
		}
	}
	return List[K]{Keys: l.least.keys}, nil
}

// selectLeast finds the n least keys in one pass. It collects those that beat the
// n-th so far, and whenever it has 2n, sorts them and drops half.
func (l *Leaf[K]) selectLeast(ctx context.Context, n int) error {
	w := borrow[K]()
	defer w.release()
	w.kept.resize(0)
	var bound K
	bounded := false
	for from := 0; from < l.Len; from += leafBlock {
		if err := stop.Err(ctx); err != nil {
			return err
		}
		w.keys = scratch.Resize(w.keys, min(leafBlock, l.Len-from))
		l.Fill(w.keys, from)
		for i := 0; i < len(w.keys); i++ {
			if bounded {
				i += firstBelow(w.keys[i:], bound)
				if i == len(w.keys) {
					break
				}
			}
			w.kept.add(w.keys[i], int32(from+i))
			if len(w.kept.keys) < 2*n {
				continue
			}
			if err := w.keepLeast(ctx, n); err != nil {
				return err
			}
			bound = w.kept.keys[n-1]
			bounded = true
		}
	}
	if err := w.keepLeast(ctx, n); err != nil {
		return err
	}
	l.least.keys = slices.Clone(w.kept.keys)
	l.least.indices = slices.Clone(w.kept.indices)
	return nil
}

// firstBelow returns the index of the first key below bound, or len(keys). Most keys
// are not, so it tests four in each turn.
func firstBelow[K Key](keys []K, bound K) int {
	rest := keys
	for len(rest) > 4 && rest[0] >= bound && rest[1] >= bound && rest[2] >= bound && rest[3] >= bound {
		rest = rest[4:]
	}
	for len(rest) > 0 && rest[0] >= bound {
		rest = rest[1:]
	}
	return len(keys) - len(rest)
}

// A Sorted is a leaf that is in order already. An entry's index is its rank.
type Sorted[K Key] struct {
	List[K]
	Slot int                                // which list it is
	Next func() (key K, ok bool, err error) // if set, gives the keys after those in the List
}

// FillIndices is part of Node.
func (s *Sorted[K]) FillIndices(rank int32, indices []int) { indices[s.Slot] = int(rank) }

func (s *Sorted[K]) first(ctx context.Context, n int) (List[K], error) {
	for len(s.Keys) < n && s.Next != nil {
		if err := stop.Err(ctx); err != nil {
			return List[K]{}, err
		}
		key, ok, err := s.Next()
		if err != nil {
			return List[K]{}, err
		}
		if ok {
			s.Keys = append(s.Keys, key)
		} else {
			s.Next = nil
		}
	}
	return s.List, nil
}
