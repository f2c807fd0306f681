// Package selection finds the least sums of one key from each of several lists,
// with the structures of Kreitzberg, Lucke and Serang (2019) and with layers.
//
// Each list is a leaf of a balanced binary tree. A [Node] gives its entries, which
// are keys or sums of keys, least first; an entry's place in that order is its
// rank. A node asks its children only for as many entries as it needs, so the first
// k sums take a small part of each list. [New] builds the tree, and [First] draws
// from it.
//
// Every method adds in the same balanced association, so all give the same bits.
// No key may be NaN, and no sum may overflow or be NaN.
package selection

import (
	"cmp"
	"context"
	"sync"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// A Key is what is added up and compared. Less is better.
type Key = kernel.Key

// A List is entries in order: by key, and then by tie if there are ties.
type List[K Key] struct {
	Keys []K
	Ties []float64 // in all of a selection's lists, or in none
}

// tie is an entry's tie, or 0 if there are none.
func (l *List[K]) tie(i int32) float64 {
	if l.Ties == nil {
		return 0
	}
	return l.Ties[i]
}

// A Node yields its entries in order, and remembers them.
type Node[K Key] interface {
	// first is [First], except that it need not look at ctx if it has the entries.
	first(ctx context.Context, n int) (List[K], error)
	// FillIndices sets the index in each original list of an entry that [First] gave.
	FillIndices(rank int32, indices []int)
}

// A Method is a way to select.
type Method int

// The methods, in the order of MethodNames.
const (
	Auto Method = iota
	Tree
	Tensor
	BruteForce
)

// MethodNames are the words for the methods.
var MethodNames = []string{"auto", "tree", "tensor", "bruteforce"}

// Limits on the methods that do not scale, which hold their memory to a gigabyte or two.
const (
	maxBruteForce = 10_000_000
	maxFringe     = 50_000_000
)

// The errors of [Method.Check].
var (
	ErrTooLarge = fault.New("request-too-large", "the request is too large") // it is in the others

	ErrBruteForce = fault.Errorf(ErrTooLarge, "brute force would pass its limit of 10 million combinations; use the method auto or tree")
	ErrTensor     = fault.Errorf(ErrTooLarge, "the tensor's fringe could pass its limit of 50 million entries; ask for fewer, or use the method auto or tree")
)

// Check refuses a method for the first k of total sums over m lists.
func (method Method) Check(m, k int, total float64) error {
	switch {
	case method == BruteForce && total > maxBruteForce:
		return ErrBruteForce
	case method == Tensor && min(total, float64(k)*float64(m)) > maxFringe:
		return ErrTensor
	}
	return nil
}

// balance joins neighbours, level by level, and carries an odd one up.
func balance[T any](level []T, join func(a, b T) T) T {
	for len(level) > 1 {
		next := make([]T, 0, (len(level)+1)/2)
		for len(level) > 1 {
			next = append(next, join(level[0], level[1]))
			level = level[2:]
		}
		level = append(next, level...)
	}
	return level[0]
}

// New returns the sums of one or more leaves. For Auto, the leaves have no ties,
// their first keys are finite, and so is twice any sum of finite keys.
func New[K Key](method Method, leaves []Node[K], threads int) Node[K] {
	switch method {
	case Tree:
		return balance(leaves, newPairHeap[K])
	case Tensor:
		return newTensor(leaves)
	case BruteForce:
		return newBruteForce(leaves)
	}
	return newAuto(leaves, threads, HeapSums)
}

// First returns at least the first n entries of a node, or all if there are fewer.
// It stops soon after ctx ends, with its cause; a nil ctx never ends. After an error
// the node must not be asked for more.
func First[K Key](ctx context.Context, node Node[K], n int) (List[K], error) {
	if err := stop.Err(ctx); err != nil {
		return List[K]{}, err
	}
	return node.first(ctx, n)
}

// pollInterval is how many steps of a few nanoseconds may pass between two looks at
// the context: too many for the looks to cost anything, and too few to be waited for.
const pollInterval = 1 << 16

// poll looks at the context at every pollInterval-th step of a loop.
func poll(ctx context.Context, step int) error {
	if step%pollInterval != 0 {
		return nil
	}
	return stop.Err(ctx)
}

// inParallel runs two tasks at once, and returns the first one's error, or else the
// second's.
func inParallel(first, second func() error) error {
	var group sync.WaitGroup
	var firstErr error
	group.Go(func() { firstErr = first() })
	secondErr := second()
	group.Wait()
	return cmp.Or(firstErr, secondErr)
}
