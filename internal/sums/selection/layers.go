package selection

import (
	"math"
	"sort"
	"sync"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// auto is a tree of layers for the finite sums, and of heaps if more are wanted.
// Both have the same order.
type auto[K Key] struct {
	Node[K]
	leaves []Node[K] // nil once the heaps have taken over
}

func newAuto[K Key](leaves []Node[K], threads int) Node[K] {
	root := balance(leaves, func(a, b Node[K]) Node[K] { return &layers[K]{pairs: pairs[K]{a: a, b: b}} })
	share(root, threads)
	return &auto[K]{root, leaves}
}

func (a *auto[K]) Reach(n int) List[K] {
	list := a.Node.Reach(n)
	if len(list.Keys) >= n {
		return list
	}
	for _, leaf := range a.leaves {
		if keys := leaf.Reach(n).Keys; len(finite(keys)) < len(keys) {
			a.Node, a.leaves = New(Tree, a.leaves, 1), nil
			return a.Node.Reach(n)
		}
	}
	return list
}

func finite[K Key](keys []K) []K {
	infinite := func(i int) bool { return float64(keys[i]) > math.MaxFloat64 }
	if !infinite(len(keys) - 1) {
		return keys
	}
	return keys[:sort.Search(len(keys), infinite)]
}

// share divides threads among the subtrees.
func share[K Key](node Node[K], threads int) {
	if l, ok := node.(*layers[K]); ok && threads > 1 {
		l.threads = threads
		share(l.a, (threads+1)/2)
		share(l.b, threads/2)
	}
}

// layers selects many sums of two children at once, by a cut through the
// staircase of the entries that they have so far. If the cut takes a child's last
// entry, the next might count too: the child grows, and the cut is made again.
type layers[K Key] struct {
	pairs[K]
	threads int
	ended   bool
}

// A side is what a node has of a child.
type side[K Key] struct {
	keys  []K
	want  int
	ended bool
}

func (s *side[K]) fetch(child Node[K]) {
	if len(s.keys) < s.want && !s.ended {
		s.keys = finite(child.Reach(s.want).Keys)
		s.ended = len(s.keys) < s.want
	}
}

// double asks for more entries, if the first n sums could need them.
func (s *side[K]) double(n int) bool {
	if s.ended || len(s.keys) >= n {
		return false
	}
	s.want = min(n, 2*len(s.keys))
	return true
}

func (l *layers[K]) Reach(n int) List[K] {
	if len(l.Keys) >= n || l.ended {
		return l.List
	}
	first := min(n, 2+int(math.Sqrt(float64(n))))
	a, b := side[K]{want: first}, side[K]{want: first}
	for {
		if l.threads > 1 {
			l.fetchBoth(&a, &b)
		} else {
			a.fetch(l.a)
			b.fetch(l.b)
		}
		w, pool := borrow[K]()
		tookA, tookB := w.cut(a.keys, b.keys, n)
		moreA, moreB := tookA && a.double(n), tookB && b.double(n)
		if !moreA && !moreB {
			l.extend(w, int32(len(a.keys)))
			l.ended = len(l.Keys) < n
			pool.Put(w)
			return l.List
		}
		pool.Put(w)
	}
}

func (l *layers[K]) fetchBoth(a, b *side[K]) {
	var group sync.WaitGroup
	other := *a
	group.Go(func() { other.fetch(l.a) })
	b.fetch(l.b)
	group.Wait()
	*a = other
}

// cut ends w.stairs after n pairs, and reports which lists' last entries it takes.
func (w *work[K]) cut(a, b []K, n int) (tookA, tookB bool) {
	w.keys = append(append(w.keys[:0], a...), b...)
	// Any rectangle of n pairs bounds the n-th sum.
	rows := min(len(a), max(int(math.Sqrt(float64(n))), (n-1)/len(b)+1))
	columns := min(len(b), (n-1)/rows+1)
	s, middle, end := &w.stairs, int32(len(a)), int32(len(w.keys))
	s.Reset(w.keys, nil, a[rows-1]+b[columns-1])
	s.Add(staircase.Span{From: 0, To: middle}, staircase.Span{From: middle, To: end})
	if s.End.Count > n {
		w.seeker.Seek(s, &s.End, &s.Start, &s.End, staircase.Goal{Count: n, Power: 2})
	}
	// The first two runs are the first row, and the rest of the first column.
	return s.End.At[1] == middle, s.End.At[0] == end
}

// extend adds the pairs of w.stairs that l does not have yet.
func (l *layers[K]) extend(w *work[K], middle int32) {
	const worthwhile = 1 << 14 // pairs that repay the start of a thread
	s, have := &w.stairs, len(l.Keys)
	n := s.End.Count - have
	l.Keys, l.origins = scratch.Extend(l.Keys, have+n), scratch.Extend(l.origins, have+n)
	parts := max(1, min(l.threads, n/worthwhile))
	if parts == 1 {
		l.write(w, s, have, have+n, middle)
		return
	}
	var group sync.WaitGroup
	for i := range parts {
		group.Go(func() {
			own, pool := borrow[K]()
			l.write(own, s, have+n*i/parts, have+n*(i+1)/parts, middle)
			pool.Put(own)
		})
	}
	group.Wait()
}

// write fills the entries from one rank up to another.
func (l *layers[K]) write(w *work[K], s *staircase.Stairs[K], from, to int, middle int32) {
	w.seeker.Seek(s, &w.from, &s.Start, &s.End, staircase.Goal{Count: from, Power: 2})
	w.seeker.Seek(s, &w.to, &w.from, &s.End, staircase.Goal{Count: to, Power: 2})
	w.seeker.Shells(s, &w.from, &w.to, 2, func(shell staircase.Shell) {
		keys, origins := l.Keys[from:][:len(shell.Records)], l.origins[from:][:len(shell.Records)]
		shell.Pairs(origins, s.Anchors)
		children := s.Keys
		for i, pair := range origins {
			keys[i], origins[i].B = children[pair.A]+children[pair.B], pair.B-middle
		}
		from += len(keys)
	})
}
