// Package selection finds the least sums of one key from each of several lists,
// with the structures of Kreitzberg, Lucke and Serang (2019) and with layers.
//
// Every method adds in the same balanced association, so all give the same bits.
// No key may be NaN, and no sum may overflow or be NaN.
package selection

import (
	"context"
	"errors"

	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A Key is what is added up and compared. Less is better.
type Key = kernel.Key

// A List is entries in order: by key, and then by tie if there are ties.
type List[K Key] struct {
	Keys []K
	Ties []float64 // in all of a selection's lists, or in none
}

func (l *List[K]) tie(i int32) float64 {
	if l.Ties == nil {
		return 0
	}
	return l.Ties[i]
}

// A Node yields its entries in order, and remembers them.
type Node[K Key] interface {
	// Reach returns at least the first n entries, or all if there are fewer.
	Reach(n int) List[K]
	// FillIndices sets the index in each original list of an entry that was reached.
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

// Limits on the methods that do not scale.
const (
	maxBruteForce = 10_000_000
	maxFringe     = 50_000_000
)

// Refusals.
var (
	ErrBruteForce = errors.New("brute force would pass its limit of 10 million combinations; use the method auto or tree")
	ErrTensor     = errors.New("the tensor's fringe could pass its limit of 50 million entries; ask for fewer, or use the method auto or tree")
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
		for ; len(level) > 1; level = level[2:] {
			next = append(next, join(level[0], level[1]))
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
	return newAuto(leaves, threads)
}

// First returns at least the first n entries of a node, or all if there are fewer.
// If ctx has ended, the error is its cause, and the node must not be asked for more.
// A nil ctx never ends.
func First[K Key](ctx context.Context, node Node[K], n int) (List[K], error) {
	if err := stop.Err(ctx); err != nil {
		return List[K]{}, err
	}
	return node.Reach(n), nil
}
