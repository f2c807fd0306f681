package topsum

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/sums/selection"
)

// A problem has lists or sources.
type problem[T Number] struct {
	Options
	lists      [][]T
	sources    []func() (T, bool)
	constraint *constraint
}

// A solver hides the type of the keys.
type solver[T Number] interface {
	take(k int) ([]T, error)
	at(rank int) (sum T, ok bool, err error)
	trace(rank int32, indices []int)
}

// start checks the problem for its first k sums.
func (p problem[T]) start(k int) (solver[T], error) {
	switch {
	case len(p.lists)+len(p.sources) == 0:
		return nil, errors.New("there are no lists")
	case p.Method < Auto || p.Method > BruteForce:
		return nil, fmt.Errorf("there is no method %d", p.Method)
	case p.Threads < 0:
		return nil, fmt.Errorf("threads must be at least 1, not %d", p.Threads)
	}
	p.Threads = min(cmp.Or(p.Threads, runtime.GOMAXPROCS(0)), 256)
	if isFloat[T]() {
		s := &keyed[T, float64]{problem: p}
		return s, s.build(k)
	}
	s := &keyed[T, uint64]{problem: p}
	return s, s.build(k)
}

type keyed[T Number, K selection.Key] struct {
	problem[T]
	root   selection.Node[K]
	keys   []K
	origin K
	count  float64 // of all sums
	reach  reach[T]
	err    *error // where the root reports a fault that it meets on the way
}

func (s *keyed[T, K]) build(k int) error {
	s.root, s.err, s.count = &selection.Sorted[K]{}, new(error), 1
	if s.sources != nil {
		return s.buildLazy()
	}
	values := 0
	for _, list := range s.lists {
		if len(list) > math.MaxInt32/2 {
			return errors.New("a list is longer than the limit of a billion values")
		}
		s.count, values = min(1e300, s.count*float64(len(list))), values+len(list)
	}
	if values < 1<<14 && k < 1<<14 {
		s.Threads = 1
	}
	if err := cmp.Or(s.constraint.checkShape(len(s.lists), func(i int) int { return len(s.lists[i]) }), s.check(k)); err != nil || s.count == 0 {
		return err
	}
	leaves, extents, err := s.survey()
	if err != nil {
		return err
	}
	method, nodes := selection.Method(s.Method), make([]selection.Node[K], len(leaves))
	for i, e := range extents {
		nodes[i], s.origin = leaves[i], s.origin+originOf[K](e.best)
		if s.reach.move(extent[T]{}, e); math.IsInf(float64(e.best), 0) || math.IsInf(float64(e.worst), 0) {
			s.reach.move(e, finiteExtent(s.lists[i]))
		}
		if method == selection.Auto && (math.IsInf(float64(e.best), 0) || s.reach.high-s.reach.low > 1e300) {
			method = selection.Tree
		}
	}
	if err := s.reach.check(); err != nil {
		return err
	}
	if s.constraint != nil {
		return s.constrain(leaves, nodes)
	}
	s.root = selection.New(method, nodes, s.Threads)
	return nil
}

func (s *keyed[T, K]) check(k int) error {
	if k > maxSums && s.count > maxSums {
		return errors.New("the result would pass the limit of 100 million sums; ask for fewer")
	}
	return selection.Method(s.Method).Check(len(s.lists)+len(s.sources), k, s.count)
}

// survey makes a leaf of each list, and takes its first keys while the list is in
// the cache.
func (s *keyed[T, K]) survey() ([]*selection.Leaf[K], []extent[T], error) {
	m, smallest := len(s.lists), s.Smallest
	leaves, extents, errs := make([]*selection.Leaf[K], m), make([]extent[T], m), make([]error, s.Threads)
	part := func(t int) {
		for i := m * t / s.Threads; i < m*(t+1)/s.Threads; i++ {
			list := s.lists[i]
			e, nan := extentOf(list, smallest)
			if nan >= 0 {
				errs[t] = errNaN(i, nan)
				return
			}
			origin := originOf[K](e.best)
			extents[i], leaves[i] = e, &selection.Leaf[K]{Slot: i, Len: len(list), Fill: func(dst []K, from int) { toKeys(dst, list[from:], origin, smallest) }}
			leaves[i].Reach(1)
		}
	}
	var group sync.WaitGroup
	for t := 1; t < s.Threads; t++ {
		group.Go(func() { part(t) })
	}
	part(0)
	group.Wait()
	return leaves, extents, cmp.Or(errs...)
}

// take must be the last call that selects, as it may turn the keys into sums.
func (s *keyed[T, K]) take(k int) ([]T, error) {
	first, err := selection.First(s.Context, s.root, min(k, maxSums))
	if err != nil {
		return nil, err
	}
	keys := first.Keys[:min(k, len(first.Keys))]
	sums, same := any(keys).([]T)
	if !same {
		sums = scratch.Make[T](len(keys))
	}
	for i, key := range keys {
		sums[i] = toSum[T](key, s.origin, s.Smallest)
	}
	return sums, *s.err
}

func (s *keyed[T, K]) at(rank int) (sum T, ok bool, err error) {
	if rank >= len(s.keys) {
		n := rank + 1
		if err := s.check(n); err != nil {
			return 0, false, err
		}
		if s.Method == Auto {
			n = min(max(16, 2*rank), maxSums)
		}
		if s.keys = s.root.Reach(n).Keys; rank >= len(s.keys) || *s.err != nil {
			return 0, false, *s.err
		}
	}
	return toSum[T](s.keys[rank], s.origin, s.Smallest), true, nil
}

func (s *keyed[T, K]) trace(rank int32, indices []int) { s.root.FillIndices(rank, indices) }
