package selection

import (
	"context"
	"math"
	"sort"
)

// auto is a tree of layers for the finite sums, and of heaps if more are wanted.
// Both have the same order.
type auto[K Key] struct {
	Node[K]
	leaves []Node[K] // nil once the heaps have taken over
}

func newAuto[K Key](leaves []Node[K], threads, heapSums int) Node[K] {
	root := balance(leaves, func(a, b Node[K]) Node[K] { return newLayers(a, b, heapSums) })
	divideThreads(root, threads)
	return &auto[K]{root, leaves}
}

func (a *auto[K]) first(ctx context.Context, n int) (List[K], error) {
	list, err := a.Node.first(ctx, n)
	if err != nil || len(list.Keys) >= n {
		return list, err
	}
	for _, leaf := range a.leaves {
		entries, err := leaf.first(ctx, n)
		if err != nil {
			return List[K]{}, err
		}
		if len(finite(entries.Keys)) < len(entries.Keys) {
			a.Node = New(Tree, a.leaves, 1)
			a.leaves = nil
			return a.Node.first(ctx, n)
		}
	}
	return list, nil
}

// finite returns sorted keys without the infinite ones at their end.
func finite[K Key](keys []K) []K {
	infinite := func(i int) bool { return float64(keys[i]) > math.MaxFloat64 }
	if len(keys) == 0 || !infinite(len(keys)-1) {
		return keys
	}
	return keys[:sort.Search(len(keys), infinite)]
}

// divideThreads gives each subtree half of its parent's threads.
func divideThreads[K Key](node Node[K], threads int) {
	l, ok := node.(*layers[K])
	if !ok || threads <= 1 {
		return
	}
	l.threads = threads
	divideThreads(l.a, (threads+1)/2)
	divideThreads(l.b, threads/2)
}
