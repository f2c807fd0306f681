package selection

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func leafOf[K Key](slot int, keys []K) *Leaf[K] {
	return &Leaf[K]{Slot: slot, Len: len(keys), Fill: func(dst []K, from int) { copy(dst, keys[from:]) }}
}

func leavesOf(lists [][]float64) (leaves []*Leaf[float64], nodes []Node[float64]) {
	for slot, list := range lists {
		leaves = append(leaves, leafOf(slot, list))
		nodes = append(nodes, leaves[slot])
	}
	return leaves, nodes
}

// randomLists have whole keys, so that sums are exact in any association.
func randomLists(random *rand.Rand) [][]float64 {
	lists := make([][]float64, 1+random.IntN(5))
	maxLength := []int{0, 60, 30, 10, 5, 4}[len(lists)]
	levels := []int{1, 4, 1000}[random.IntN(3)]
	for i := range lists {
		for range 1 + random.IntN(maxLength) {
			lists[i] = append(lists[i], float64(random.IntN(levels)))
		}
	}
	return lists
}

// everyChoice lists each way to take one index from each list.
func everyChoice(lists [][]float64) [][]int {
	choices := [][]int{nil}
	for _, list := range lists {
		var longer [][]int
		for _, choice := range choices {
			for i := range list {
				longer = append(longer, append(slices.Clone(choice), i))
			}
		}
		choices = longer
	}
	return choices
}

func sumOf[T float64 | int32](lists [][]T, choice []int) (sum T) {
	for i, index := range choice {
		sum += lists[i][index]
	}
	return sum
}

// drawAll takes a node's entries in steps of random size, checks that they are just
// the given choices, least first, and returns them in its order.
func drawAll(t *testing.T, random *rand.Rand, node Node[float64], lists [][]float64, choices [][]int) (order [][]int) {
	t.Helper()
	var want []float64
	unseen := map[string]bool{}
	for _, choice := range choices {
		want = append(want, sumOf(lists, choice))
		unseen[fmt.Sprint(choice)] = true
	}
	slices.Sort(want)
	for n := 0; n <= len(want); {
		n += 1 + random.IntN(n+3)
		list, err := First(t.Context(), node, n)
		if err != nil || len(list.Keys) < min(n, len(want)) || len(list.Keys) > len(want) {
			t.Fatalf("%v: asked for %d of %d, got %d and %v", lists, n, len(want), len(list.Keys), err)
		}
		for rank := len(order); rank < len(list.Keys); rank++ {
			choice := make([]int, len(lists))
			node.FillIndices(int32(rank), choice)
			if list.Keys[rank] != want[rank] || sumOf(lists, choice) != want[rank] || !unseen[fmt.Sprint(choice)] {
				t.Fatalf("%v: entry %d is %v from %v, want %v", lists, rank, list.Keys[rank], choice, want[rank])
			}
			delete(unseen, fmt.Sprint(choice))
			order = append(order, choice)
		}
	}
	return order
}

func TestEveryMethodGivesEveryChoiceInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 150 {
		lists := randomLists(random)
		if round%3 == 0 {
			lists[0] = append(lists[0], math.Inf(1))
		}
		var orders [BruteForce + 1][][]int
		for method := range BruteForce + 1 {
			_, nodes := leavesOf(lists)
			orders[method] = drawAll(t, random, New(method, nodes, 1+round%4), lists, everyChoice(lists))
		}
		if !slices.EqualFunc(orders[Auto], orders[Tree], slices.Equal) {
			t.Fatalf("%v: layers and heaps order equal sums differently", lists)
		}
	}
}

// These lists are too short to reach HeapSums, so the change comes earlier.
func TestLayersGoOnWhereTheHeapLeftOff(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for round := range 600 {
		lists := randomLists(random)
		for i := range lists {
			if round%2 == 0 && random.IntN(2) == 0 {
				lists[i] = append(lists[i], math.Inf(1))
			}
		}
		choices := everyChoice(lists)
		heapSums := random.IntN(1 + len(choices)>>random.IntN(8))
		_, nodes := leavesOf(lists)
		want := drawAll(t, random, New(Tree, nodes, 1), lists, choices)
		_, nodes = leavesOf(lists)
		got := drawAll(t, random, newAuto(nodes, 1+round%3, heapSums), lists, choices)
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%v: layers after %d sums change the order", lists, heapSums)
		}
	}
}

func TestTiesOrderEqualKeys(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		keys := randomLists(random)
		ties := make([][]float64, len(keys))
		var leaves []Node[float64]
		for slot, list := range keys {
			slices.Sort(list)
			tie := 0.0
			for i := range list {
				if i > 0 && list[i] != list[i-1] {
					tie = 0
				}
				tie += float64(random.IntN(9))
				ties[slot] = append(ties[slot], tie)
			}
			leaves = append(leaves, &Sorted[float64]{Slot: slot, List: List[float64]{list, ties[slot]}})
		}
		for method := Tree; method <= BruteForce; method++ {
			order := drawAll(t, random, New(method, leaves, 1), keys, everyChoice(keys))
			byKeyAndTie := func(a, b []int) int {
				return cmp.Or(cmp.Compare(sumOf(keys, a), sumOf(keys, b)), cmp.Compare(sumOf(ties, a), sumOf(ties, b)))
			}
			if !slices.IsSortedFunc(order, byKeyAndTie) {
				t.Fatalf("%s: %v with the ties %v give %v", MethodNames[method], keys, ties, order)
			}
		}
	}
}

func TestATotalKeepsJustItsChoices(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for round := range 300 {
		lists := randomLists(random)
		states := make([][]int32, len(lists))
		var span int32
		for i, list := range lists {
			for range list {
				states[i] = append(states[i], []int32{0, 1, 2, 5, 9}[random.IntN(5)])
			}
			states[i][random.IntN(len(list))] = 0
			span += slices.Max(states[i])
		}
		total := random.Int32N(span + 1)
		hasTotal := func(choice []int) bool { return sumOf(states, choice) == total }
		want := slices.DeleteFunc(everyChoice(lists), func(choice []int) bool { return !hasTotal(choice) })

		leaves, nodes := leavesOf(lists)
		root, err := WithTotal(t.Context(), leaves, states, total, 1+round%3)
		if err != nil {
			t.Fatal(err)
		}
		drawAll(t, random, root, lists, want)
		filter := &Filter[float64]{
			Node:    New(Tensor, nodes, 1),
			Indices: make([]int, len(lists)),
			Keep:    hasTotal,
			Check:   func(int) error { return nil },
		}
		drawAll(t, random, filter, lists, want)
	}
}

// The longest list takes three blocks, so one has no partner in the first merge.
func TestALeafIsAStableSort(t *testing.T) {
	const levels = 1 << 16
	random := rand.New(rand.NewPCG(4, 4))
	for _, length := range []int{1, 9, leafBlock + 1, 2*sortBlock + 1000} {
		keys := make([]uint64, length)
		var byKey [levels][]int
		for i := range keys {
			keys[i] = random.Uint64N(min(levels, uint64(length/3+1)))
			byKey[keys[i]] = append(byKey[keys[i]], i)
		}
		want := slices.Concat(byKey[:]...)
		for _, n := range []int{1, length/3 + 1, length} {
			leaf := leafOf(0, keys)
			list, err := First(t.Context(), leaf, n)
			if err != nil || len(list.Keys) < n {
				t.Fatalf("%d keys of %d, and %v", len(list.Keys), n, err)
			}
			index := []int{0}
			for rank, key := range list.Keys {
				leaf.FillIndices(int32(rank), index)
				if index[0] != want[rank] || key != keys[want[rank]] {
					t.Fatalf("%d of %d keys: rank %d has the index %d, want %d", n, length, rank, index[0], want[rank])
				}
			}
		}
	}
}

// The sums of 0, 1, 2, ... with itself are 0, 1, 1, 2, 2, 2, ...
func TestALayerOfSeveralParts(t *testing.T) {
	const n = pairsPerPoll + 1000
	counting := make([]uint64, 3000)
	for i := range counting {
		counting[i] = uint64(i)
	}
	for _, threads := range []int{1, 3} {
		root := New(Auto, []Node[uint64]{leafOf(0, counting), leafOf(1, counting)}, threads)
		list, err := First(t.Context(), root, n)
		if err != nil || len(list.Keys) != n {
			t.Fatalf("%d sums, and %v", len(list.Keys), err)
		}
		for rank, sum := range list.Keys {
			less := int(sum * (sum + 1) / 2)
			if rank < less || rank > less+int(sum) {
				t.Fatalf("on %d threads, sum %d is %d", threads, rank, sum)
			}
		}
	}
}

func TestCheckAtTheLimits(t *testing.T) {
	for i, c := range []struct{ got, want error }{
		{BruteForce.Check(2, 1, 10_000_000), nil},
		{BruteForce.Check(2, 1, 10_000_001), ErrBruteForce},
		{Tensor.Check(50, 1_000_000, 1e30), nil},
		{Tensor.Check(50, 1_000_001, 1e30), ErrTensor},
		{Tensor.Check(50, 1_000_001, 50_000_000), nil},
		{Tree.Check(50, 1_000_001, 1e30), nil},
	} {
		if c.got != c.want {
			t.Errorf("case %d: %v, want %v", i, c.got, c.want)
		}
	}
}

// These steps are too long to wait for in a large selection, so each must poll itself.
func TestLongStepsHeedTheContext(t *testing.T) {
	cause := errors.New("stopped by the test")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(cause)
	keys := []float64{2, 1}
	entries := indexedKeys[float64]{keys, []int32{0, 1}}
	sorted := []Node[float64]{&Sorted[float64]{List: List[float64]{Keys: keys[1:]}}}
	w := &workspace[float64]{kept: entries}
	child := &subtree[float64]{totals: []int32{0}, best: keys[:1]}
	layer := new(layers[float64])
	w.cut(keys[1:], keys[1:], 1)

	_, heapErr := newPairHeap(sorted[0], sorted[0]).first(ctx, 1)
	for name, err := range map[string]error{
		"a pass over a leaf": leafOf(0, keys).selectLeast(ctx, 1),
		"sorting blocks":     w.keepLeast(ctx, 1),
		"merging":            merge(ctx, entries, entries, entries),
		"sorting all sums":   sortCombinations(ctx, make([]combination[float64], 2)),
		"writing a layer":    layer.extend(ctx, w, 1),
		"convolving":         (&subtree[float64]{a: child, b: child}).convolve(ctx, 0, 0),
		"popping a heap":     heapErr,
	} {
		if err != cause {
			t.Errorf("%s: %v", name, err)
		}
	}
}
