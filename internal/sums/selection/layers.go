package selection

import (
	"cmp"
	"context"
	"math"
	"sync"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

const (
	// Where two lists' keys are evenly spaced, the pairs up to a sum fill a
	// triangle, so their number grows as its square.
	countPower = 2

	// A thread gets at least this many pairs, to repay its start.
	minPairsPerThread = 1 << 14

	// This many pairs are written between two looks at the context. Each look
	// costs an exact cut, so they are many shells apart.
	pairsPerPoll = 1 << 21
)

// HeapSums is how many sums a node of [Auto] pops from a heap before it turns to layers.
// A layer has a fixed cost, and asks its children for more than it needs. That takes up
// to twice a heap's time for a few sums, and is repaid from about this many.
const HeapSums = 256

// layers selects many sums of two children at once. For the first n:
//
//  1. Take about √n entries of each child.
//  2. Cut the staircase of their pairs after n.
//  3. If the cut takes a child's last entry, the next might count too. Double that
//     child's entries, and cut again.
//  4. Sort the pairs before the cut that are new: they are the next layer.
//
// Until it is asked for over heapSums, it is a heap. Both have the same order, so the
// first layer goes on where the heap left off. Low in a large tree, most nodes never get
// that far.
type layers[K Key] struct {
	pairHeap[K]
	heapSums int // 0 once the heap is left behind
	threads  int
	ended    bool // there are no more finite sums
}

func newLayers[K Key](a, b Node[K], heapSums int) Node[K] {
	l := &layers[K]{heapSums: heapSums}
	l.join(a, b)
	return l
}

// A prefix is the first finite keys of a child.
type prefix[K Key] struct {
	keys   []K
	wanted int
	ended  bool // the child has no more
}

// fetch takes the keys that are wanted.
func (p *prefix[K]) fetch(ctx context.Context, child Node[K]) error {
	if len(p.keys) >= p.wanted || p.ended {
		return nil
	}
	list, err := child.first(ctx, p.wanted)
	if err != nil {
		return err
	}
	p.keys = finite(list.Keys)
	p.ended = len(p.keys) < p.wanted
	return nil
}

// double asks for more keys if the first n sums could need them, and reports
// whether it did.
func (p *prefix[K]) double(n int) bool {
	if p.ended || len(p.keys) >= n {
		return false
	}
	p.wanted = min(n, 2*len(p.keys))
	return true
}

func (l *layers[K]) first(ctx context.Context, n int) (List[K], error) {
	if n <= l.heapSums {
		return l.pairHeap.first(ctx, n)
	}
	if l.heapSums > 0 {
		l.leaveHeap()
	}
	// A little over the side of a square of n pairs, which then leaves the last
	// entries out.
	side := min(n, 2+int(math.Sqrt(float64(n))))
	a, b := prefix[K]{wanted: side}, prefix[K]{wanted: side}
	for len(l.Keys) < n && !l.ended {
		if err := l.fetchChildren(ctx, &a, &b); err != nil {
			return List[K]{}, err
		}
		if err := l.tryLayer(ctx, &a, &b, n); err != nil {
			return List[K]{}, err
		}
	}
	return l.List, nil
}

// leaveHeap is for good, as layers do not keep the fringe up to date.
func (l *layers[K]) leaveHeap() {
	l.heapSums = 0
	l.ended = len(finite(l.Keys)) < len(l.Keys) // a heap goes on to the infinite sums
}

func (l *layers[K]) fetchChildren(ctx context.Context, a, b *prefix[K]) error {
	if l.threads <= 1 {
		if err := a.fetch(ctx, l.a); err != nil {
			return err
		}
		return b.fetch(ctx, l.b)
	}
	// The copies keep a and b off the heap where there is one thread.
	copyA, copyB := *a, *b
	err := inParallel(
		func() error { return copyA.fetch(ctx, l.a) },
		func() error { return copyB.fetch(ctx, l.b) },
	)
	*a, *b = copyA, copyB
	return err
}

// tryLayer extends l to n entries, or else asks for longer prefixes.
func (l *layers[K]) tryLayer(ctx context.Context, a, b *prefix[K], n int) error {
	if err := stop.Err(ctx); err != nil {
		return err
	}
	w := borrow[K]()
	defer w.release()
	tookLastA, tookLastB := w.cut(a.keys, b.keys, n)
	moreA := tookLastA && a.double(n)
	moreB := tookLastB && b.double(n)
	if moreA || moreB {
		return nil
	}
	l.ended = w.stairs.End.Count < n
	return l.extend(ctx, w, int32(len(a.keys)))
}

// cut ends w.stairs after n pairs, and reports which lists' last entries it takes.
func (w *workspace[K]) cut(a, b []K, n int) (tookLastA, tookLastB bool) {
	w.keys = scratch.Resize(w.keys, len(a)+len(b))
	copy(w.keys, a)
	copy(w.keys[len(a):], b)
	spanA := staircase.Span{From: 0, To: int32(len(a))}
	spanB := staircase.Span{From: spanA.To, To: int32(len(w.keys))}

	// Any rectangle of n pairs bounds the n-th sum. Take the squarest that fits.
	side := int(math.Sqrt(float64(n)))
	rows := min(len(a), max(side, divideUp(n, len(b))))
	columns := min(len(b), divideUp(n, rows))
	s := &w.stairs
	s.Reset(w.keys, nil, a[rows-1]+b[columns-1])
	s.Add(spanA, spanB)
	if s.End.Count > n {
		w.seeker.Seek(s, &s.End, &s.Start, &s.End, staircase.Goal{Count: n, Power: countPower})
	}
	// The first two runs are the first row, and the rest of the first column.
	return s.End.At[1] == spanA.To, s.End.At[0] == spanB.To
}

func divideUp(n, divisor int) int { return (n-1)/divisor + 1 }

// extend adds the pairs of w.stairs that l does not have yet. The second child's
// keys start at startB.
func (l *layers[K]) extend(ctx context.Context, w *workspace[K], startB int32) error {
	s := &w.stairs
	have := len(l.Keys)
	added := s.End.Count - have
	l.Keys = scratch.Extend(l.Keys, s.End.Count)
	l.origins = scratch.Extend(l.origins, s.End.Count)
	parts := min(l.threads, added/minPairsPerThread)
	if parts <= 1 {
		return l.write(ctx, w, s, have, s.End.Count, startB)
	}
	var group sync.WaitGroup
	errs := make([]error, parts)
	for i := range parts {
		from := have + added*i/parts
		to := have + added*(i+1)/parts
		group.Go(func() {
			own := borrow[K]()
			defer own.release()
			errs[i] = l.write(ctx, own, s, from, to, startB)
		})
	}
	group.Wait()
	return cmp.Or(errs...)
}

// write fills the entries from one rank up to another.
func (l *layers[K]) write(ctx context.Context, w *workspace[K], s *staircase.Stairs[K], rank, end int, startB int32) error {
	writeShell := func(shell staircase.Shell) {
		keys := l.Keys[rank:][:len(shell.Records)]
		origins := l.origins[rank:][:len(shell.Records)]
		shell.Pairs(origins, s.Anchors)
		childKeys := s.Keys
		for i, pair := range origins {
			keys[i] = childKeys[pair.A] + childKeys[pair.B]
			origins[i].B = pair.B - startB
		}
		rank += len(keys)
	}
	from, to := &w.from, &w.to
	w.seeker.Seek(s, from, &s.Start, &s.End, staircase.Goal{Count: rank, Power: countPower})
	for rank < end {
		if err := stop.Err(ctx); err != nil {
			return err
		}
		goal := staircase.Goal{Count: min(end, rank+pairsPerPoll), Power: countPower}
		w.seeker.Seek(s, to, from, &s.End, goal)
		w.seeker.Shells(s, from, to, countPower, writeShell)
		from, to = to, from
	}
	return nil
}
