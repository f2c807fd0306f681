package topsum

import (
	"cmp"
	"errors"
	"fmt"
	"sync"

	"github.com/isopeak/isopeak/internal/machine/pipeline"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/sums/selection"
)

const (
	// A pass over values looks at the context after this many: too many for the
	// looks to cost anything, and too few to be waited for.
	valuesPerPoll = 1 << 16

	// With fewer values and sums than this, threads do not repay their start.
	minParallelSize = 1 << 14

	// The count of sums stops here: past every limit, and still finite when it is
	// multiplied by the length of a list.
	countCeiling = 1e290

	// Sums that spread wider than this are left to the heaps, since layers need
	// twice any sum to be finite.
	maxLayersSpread = 1e300
)

// A problem has lists or sources.
type problem[T Number] struct {
	Options
	lists      [][]T
	sources    []func() (T, bool)
	constraint *constraint // nil for none
}

func (p *problem[T]) listCount() int { return len(p.lists) + len(p.sources) }

// A solver hides the type of the keys.
type solver[T Number] interface {
	take(k int) ([]T, error)
	at(rank int) (sum T, ok bool, err error)
	fillIndices(rank int32, indices []int)
}

// start checks the problem for its first k sums.
func (p problem[T]) start(k int) (solver[T], error) {
	if err := stop.Err(p.Context); err != nil {
		return nil, err
	}
	switch {
	case p.listCount() == 0:
		return nil, errors.New("there are no lists")
	case p.Method < Auto || p.Method > BruteForce:
		return nil, fmt.Errorf("there is no method %d", p.Method)
	case p.Threads < 0:
		return nil, fmt.Errorf("threads must be at least 1, not %d", p.Threads)
	}
	p.Threads = pipeline.Threads(p.Threads)
	if isFloat[T]() {
		s := &keyed[T, float64]{problem: p}
		return s, s.build(k)
	}
	s := &keyed[T, uint64]{problem: p}
	return s, s.build(k)
}

// keyed is the solver whose keys have the type K.
type keyed[T Number, K selection.Key] struct {
	problem[T]
	root     selection.Node[K]
	keys     []K     // those that at has drawn from the root
	origin   K       // the sum of the lists' origins
	count    float64 // of all sums
	sumRange sumRange[T]
}

// build sets the root.
func (s *keyed[T, K]) build(k int) error {
	s.root = &selection.Sorted[K]{} // no sums
	if s.sources != nil {
		return s.buildFromSources()
	}
	s.count = 1
	values := 0
	for _, list := range s.lists {
		if len(list) > maxValues {
			return errLongList
		}
		s.count = min(countCeiling, s.count*float64(len(list)))
		values += len(list)
	}
	if values < minParallelSize && k < minParallelSize {
		s.Threads = 1
	}
	if err := checkShape(s.constraint, s.lists); err != nil {
		return err
	}
	if err := s.checkLimits(k); err != nil {
		return err
	}
	if s.count == 0 {
		return nil
	}
	leaves, extents, err := s.makeLeaves()
	if err != nil {
		return err
	}
	if err := s.addExtents(extents); err != nil {
		return err
	}
	if s.constraint != nil {
		return s.constrain(leaves)
	}
	s.root = selection.New(s.methodFor(extents), asNodes(leaves), s.Threads)
	return nil
}

// checkLimits refuses to select k sums.
func (s *keyed[T, K]) checkLimits(k int) error {
	if k > maxSums && s.count > maxSums {
		return errManySums
	}
	if err := selection.Method(s.Method).Check(s.listCount(), k, s.count); err != nil {
		return err
	}
	return nil
}

// makeLeaves divides the lists among the threads.
func (s *keyed[T, K]) makeLeaves() ([]*selection.Leaf[K], []extent[T], error) {
	m := len(s.lists)
	leaves := make([]*selection.Leaf[K], m)
	extents := make([]extent[T], m)
	errs := make([]error, s.Threads)
	makePart := func(thread int) {
		for i := m * thread / s.Threads; i < m*(thread+1)/s.Threads; i++ {
			var err error
			leaves[i], extents[i], err = s.makeLeaf(i)
			if err != nil {
				errs[thread] = err
				return
			}
		}
	}
	var group sync.WaitGroup
	for thread := 1; thread < s.Threads; thread++ {
		group.Go(func() { makePart(thread) })
	}
	makePart(0)
	group.Wait()
	return leaves, extents, cmp.Or(errs...)
}

// makeLeaf also takes the leaf's first keys, while its list is in the cache.
func (s *keyed[T, K]) makeLeaf(slot int) (*selection.Leaf[K], extent[T], error) {
	list, smallest := s.lists[slot], s.Smallest
	e, err := extentOf(s.Context, list, slot, smallest)
	if err != nil {
		return nil, e, err
	}
	origin := originOf[K](e.best)
	leaf := &selection.Leaf[K]{Slot: slot, Len: len(list)}
	leaf.Fill = func(dst []K, from int) { toKeys(dst, list[from:], origin, smallest) }
	_, err = selection.First(s.Context, leaf, 1)
	return leaf, e, err
}

func asNodes[K selection.Key](leaves []*selection.Leaf[K]) []selection.Node[K] {
	nodes := make([]selection.Node[K], len(leaves))
	for i, leaf := range leaves {
		nodes[i] = leaf
	}
	return nodes
}

// addExtents sets the origin, and checks that every sum fits.
func (s *keyed[T, K]) addExtents(extents []extent[T]) error {
	for i, e := range extents {
		if err := stop.Err(s.Context); err != nil {
			return err
		}
		s.origin += originOf[K](e.best)
		s.sumRange.update(extent[T]{}, e)
		if isInf(e.best) || isInf(e.worst) {
			finite, err := finiteExtent(s.Context, s.lists[i])
			if err != nil {
				return err
			}
			s.sumRange.update(e, finite)
		}
	}
	return s.sumRange.check()
}

// methodFor replaces Auto by Tree, which has the same order, where layers cannot work.
func (s *keyed[T, K]) methodFor(extents []extent[T]) selection.Method {
	if s.Method != Auto {
		return selection.Method(s.Method)
	}
	if s.sumRange.high-s.sumRange.low > maxLayersSpread {
		return selection.Tree
	}
	for _, e := range extents {
		if isInf(e.best) {
			return selection.Tree
		}
	}
	return selection.Auto
}

// take must be the last call that selects, as it may turn the keys into sums.
func (s *keyed[T, K]) take(k int) ([]T, error) {
	first, err := selection.First(s.Context, s.root, min(k, maxSums))
	if err != nil {
		return nil, err
	}
	keys := first.Keys[:min(k, len(first.Keys))]
	sums, sameType := any(keys).([]T)
	if !sameType {
		sums = scratch.Make[T](len(keys))
	}
	for start := 0; start < len(keys); start += valuesPerPoll {
		if err := stop.Err(s.Context); err != nil {
			return nil, err
		}
		end := min(start+valuesPerPoll, len(keys))
		for i := start; i < end; i++ {
			sums[i] = toSum[T](keys[i], s.origin, s.Smallest)
		}
	}
	return sums, nil
}

// at returns the sum of a rank, if there are that many.
func (s *keyed[T, K]) at(rank int) (sum T, ok bool, err error) {
	if err := stop.Err(s.Context); err != nil {
		return 0, false, err
	}
	if rank >= len(s.keys) {
		if err := s.drawPast(rank); err != nil {
			return 0, false, err
		}
	}
	if rank >= len(s.keys) {
		return 0, false, nil
	}
	return toSum[T](s.keys[rank], s.origin, s.Smallest), true, nil
}

// drawPast lengthens s.keys beyond a rank. Layers are quick only if large, so they double.
func (s *keyed[T, K]) drawPast(rank int) error {
	n := rank + 1
	if err := s.checkLimits(n); err != nil {
		return err
	}
	if s.Method == Auto && n > selection.HeapSums {
		n = min(2*rank, maxSums)
	}
	first, err := selection.First(s.Context, s.root, n)
	s.keys = first.Keys
	return err
}

func (s *keyed[T, K]) fillIndices(rank int32, indices []int) { s.root.FillIndices(rank, indices) }
