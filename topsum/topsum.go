// Package topsum finds the k largest or smallest sums of one value from each of
// several lists, without looking at most of the others.
//
// [Top] selects a given number, and [All] yields them one at a time. [Merge] takes
// sequences that are produced on demand. [TopWithTotal] also requires the values'
// states to add up to a total. The tree and the tensor are those of Kreitzberg,
// Lucke and Serang (2019).
//
// # Order
//
// Every method gives the same sums, bit for bit: floats are added as float64, in
// pairs of neighbours. Each choice of indices comes once. Among equal sums the
// order is fixed for a method, and the same for [Auto] and [Tree], so the top k are
// the first k of the top k+1.
//
// # Edges
//
// If a list is empty there are no sums. If k is beyond their number, all are
// given. An infinity, such as the logarithm of 0, is a value like any other. These
// are errors: no lists, NaN, infinities of both signs, and lists of which any sum
// would overflow their type. A request beyond a limit gets [ErrTooLarge].
package topsum

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/sums/selection"
)

// A Number is what lists hold.
type Number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~float32 | ~float64
}

// A Method is a way to select. The choice changes time and memory, not the sums.
type Method int

// The methods.
const (
	Auto       Method = iota // a balanced tree that moves whole layers; the fastest
	Tree                     // a balanced tree of pairwise heaps
	Tensor                   // one heap over the m-dimensional fringe; refused if k×m passes 50 million
	BruteForce               // sorts all sums; refused if there are over 10 million
)

// String gives the method's name: auto, tree, tensor or bruteforce.
func (m Method) String() string {
	if m < Auto || m > BruteForce {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return selection.MethodNames[m]
}

// Options say how to select. The zero Options take the largest sums, by [Auto],
// on all cores.
type Options struct {
	Smallest bool
	Method   Method
	Threads  int

	// Context, if it is not nil, stops long work when it ends. The error is then its
	// [context.Cause].
	Context context.Context
}

// A Result is sums, best first.
type Result[T Number] struct {
	Sums []T

	lists       int
	fillIndices func(rank int32, indices []int)
}

// Indices returns, for each list, the index of the value that went into Sums[i].
// A nil Result has no lists.
func (r *Result[T]) Indices(i int) []int { return r.AppendIndices(nil, i) }

// AppendIndices appends [Result.Indices] to dst.
func (r *Result[T]) AppendIndices(dst []int, i int) []int {
	if r == nil {
		return dst
	}
	_ = r.Sums[i] // an index out of range fails as it does there
	n := len(dst)
	dst = slices.Grow(dst, r.lists)[:n+r.lists]
	r.fillIndices(int32(i), dst[n:])
	return dst
}

// A Choice is one sum, and the index of its value in each list.
type Choice[T Number] struct {
	Sum     T
	Indices []int
}

// Top returns the k best sums. More than 100 million are refused.
func Top[T Number](lists [][]T, k int, o Options) (*Result[T], error) {
	return top(problem[T]{Options: o, lists: lists}, k)
}

// TopWithTotal returns the k best sums among those whose states add up to total.
// states has the shape of lists; where it or one of its lists is nil, a value's
// state is its index. With log-probabilities as values, the first sum is the
// maximum a posteriori assignment given the total.
//
// The reachable totals may span at most 100,000. The time does not depend on how
// improbable the total is, except for [Tensor] and [BruteForce], which filter.
func TopWithTotal[T Number](lists [][]T, states [][]int, total, k int, o Options) (*Result[T], error) {
	return top(problem[T]{Options: o, lists: lists, constraint: &constraint{states, total}}, k)
}

func top[T Number](p problem[T], k int) (*Result[T], error) {
	if k < 0 {
		return nil, fmt.Errorf("k must not be negative, but is %d", k)
	}
	if p.Method == Auto && p.constraint == nil && k <= selection.HeapSums {
		p.Method = Tree // every node would stay a heap, and the tree's are smaller
	}
	s, err := p.start(k)
	if err != nil {
		return nil, err
	}
	sums, err := s.take(k)
	if err != nil {
		return nil, err
	}
	return &Result[T]{sums, len(p.lists), s.fillIndices}, nil
}

// All yields the sums, best first, and does little more work than those taken
// need. The lists must not change meanwhile. An error ends the sequence.
func All[T Number](lists [][]T, o Options) iter.Seq2[Choice[T], error] {
	return func(yield func(Choice[T], error) bool) { problem[T]{Options: o, lists: lists}.each(yield) }
}

// Merge is [All] for sequences, which may be endless. Each must come best first;
// one that does not is an error. A value is drawn only when a sum may need it.
// With two sequences this is the pairwise heap for A + B. [Auto] means [Tree] here,
// and [BruteForce] is refused. A nil sequence is empty. The context is heeded between
// values, so a sequence that can block must watch it too.
func Merge[T Number](sources []iter.Seq[T], o Options) iter.Seq2[Choice[T], error] {
	return func(yield func(Choice[T], error) bool) {
		p := problem[T]{Options: o}
		for _, source := range sources {
			if stop.Err(o.Context) != nil {
				break // each reports it
			}
			if source == nil {
				source = slices.Values([]T(nil))
			}
			next, release := iter.Pull(source)
			defer release()
			p.sources = append(p.sources, next)
		}
		p.each(yield)
	}
}

// each yields the sums, and then the error if there is one.
func (p problem[T]) each(yield func(Choice[T], error) bool) {
	if yield == nil {
		return
	}
	s, err := p.start(1)
	if err != nil {
		yield(Choice[T]{}, err)
		return
	}
	for rank := 0; ; rank++ {
		sum, ok, err := s.at(rank)
		if err != nil {
			yield(Choice[T]{}, err)
			return
		}
		if !ok {
			return
		}
		indices := make([]int, p.listCount())
		s.fillIndices(int32(rank), indices)
		if !yield(Choice[T]{sum, indices}, nil) {
			return
		}
	}
}
