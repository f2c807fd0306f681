package topsum_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/isopeak/isopeak/topsum"
)

var errStopped = errors.New("stopped by the test")

// A countdown is a context that ends when it is asked for the nth time.
type countdown struct {
	context.Context
	cancel context.CancelCauseFunc
	left   atomic.Int64
}

func endAtPoll(n int) *countdown {
	c := new(countdown)
	c.Context, c.cancel = context.WithCancelCause(context.Background())
	c.left.Store(int64(n))
	return c
}

func (c *countdown) Err() error {
	if c.left.Add(-1) == 0 {
		c.cancel(errStopped)
	}
	return c.Context.Err()
}

func sumsOf(r *topsum.Result[float64], err error) ([]float64, error) {
	if err != nil {
		return nil, err
	}
	return r.Sums, nil
}

func firstOf(choices iter.Seq2[topsum.Choice[float64], error], k int) (sums []float64, err error) {
	for c, err := range choices {
		if err != nil || len(sums) == k {
			return sums, err
		}
		sums = append(sums, c.Sum)
	}
	return sums, nil
}

// Wherever the context ends, the call gives its cause, and spoils no later call.
func TestStoppingAtEveryPoll(t *testing.T) {
	const k = 150
	lists := randomLists(5, 4)
	lists[1][0], lists[2][0], lists[2][1] = math.Inf(-1), math.Inf(-1), math.Inf(-1)
	var sources []iter.Seq[float64]
	for _, list := range lists {
		sources = append(sources, slices.Values(slices.Sorted(slices.Values(list))))
	}
	calls := map[string]func(topsum.Options) ([]float64, error){
		"Top":          func(o topsum.Options) ([]float64, error) { return sumsOf(topsum.Top(lists, 3*k, o)) },
		"TopWithTotal": func(o topsum.Options) ([]float64, error) { return sumsOf(topsum.TopWithTotal(lists, nil, 7, k/5, o)) },
		"All":          func(o topsum.Options) ([]float64, error) { return firstOf(topsum.All(lists, o), k) },
		"Merge": func(o topsum.Options) ([]float64, error) {
			o.Smallest = true
			return firstOf(topsum.Merge(sources, o), k)
		},
	}
	for name, call := range calls {
		for _, method := range methods {
			if name == "Merge" && method == topsum.BruteForce {
				continue
			}
			t.Run(fmt.Sprint(name, "/", method), func(t *testing.T) {
				checkStopping(t, call, topsum.Options{Method: method}, 1)
			})
		}
	}
}

func TestStoppingThreads(t *testing.T) {
	lists := randomLists(6, 30)
	o := topsum.Options{Threads: 4}
	checkStopping(t, func(o topsum.Options) ([]float64, error) { return sumsOf(topsum.Top(lists, 40_000, o)) }, o, 3)
	checkStopping(t, func(o topsum.Options) ([]float64, error) {
		return sumsOf(topsum.TopWithTotal(lists, nil, 3, 40_000, o))
	}, o, 5)
}

// checkStopping ends the context at every stride-th poll, until the call outlives them.
func checkStopping(t *testing.T, call func(topsum.Options) ([]float64, error), o topsum.Options, stride int) {
	t.Helper()
	want, err := call(o)
	if err != nil {
		t.Fatal(err)
	}
	for n := 1; ; n += stride {
		ctx := endAtPoll(n)
		o.Context = ctx
		got, err := call(o)
		if ctx.Context.Err() == nil {
			if n == 1 || err != nil || !slices.Equal(got, want) {
				t.Fatalf("with fewer than %d polls: other sums, or %v", n, err)
			}
			return
		}
		if err != errStopped || !slices.Equal(got, want[:len(got)]) {
			t.Fatalf("ended at poll %d: %d sums, and %v", n, len(got), err)
		}
	}
}

// Each of these would take minutes, or gigabytes, if its long phase did not poll.
func TestStoppingLongWork(t *testing.T) {
	wide := randomLists(4, 25_000)
	calls := map[string]func(topsum.Options) ([]float64, error){
		"convolution": func(o topsum.Options) ([]float64, error) { return sumsOf(topsum.TopWithTotal(wide, nil, 50_000, 1, o)) },
		"heaps": func(o topsum.Options) ([]float64, error) {
			o.Method = topsum.Tree
			return sumsOf(topsum.Top(wide, 100_000_000, o))
		},
		"filter": func(o topsum.Options) ([]float64, error) {
			o.Method = topsum.Tensor
			return sumsOf(topsum.TopWithTotal(wide, nil, 0, 1, o))
		},
	}
	for name, call := range calls {
		if _, err := call(topsum.Options{Context: endAtPoll(1000)}); err != errStopped {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestLimitsShareASentinel(t *testing.T) {
	_, brute := topsum.Top(randomLists(8, 10), 1, topsum.Options{Method: topsum.BruteForce})
	_, tensor := topsum.Top(randomLists(8, 10), 6_250_001, topsum.Options{Method: topsum.Tensor})
	_, many := topsum.Top(randomLists(9, 10), 100_000_001, topsum.Options{})
	withSpan := func(span int) error {
		_, err := topsum.TopWithTotal([][]int{{1, 2}, {1, 2}}, [][]int{{0, 1}, {1, span}}, 1, 1, topsum.Options{})
		return err
	}
	for i, err := range []error{brute, tensor, many, withSpan(100_001)} {
		if !errors.Is(err, topsum.ErrTooLarge) {
			t.Errorf("limit %d: %v", i, err)
		}
	}
	if err := withSpan(100_000); err != nil {
		t.Errorf("at the limit of the span: %v", err)
	}
	if err := errorOf([]int8{100}, []int8{28}); errors.Is(err, topsum.ErrTooLarge) {
		t.Errorf("%v is no limit", err)
	}
}

func TestNilArguments(t *testing.T) {
	o := topsum.Options{}
	topsum.All([][]int{{1}}, o)(nil)
	topsum.Merge[int](nil, o)(nil)
	r, err := topsum.TopWithTotal[int](nil, nil, 0, 1, o)
	if err == nil || r.Indices(0) != nil {
		t.Errorf("no lists: %v", err)
	}
	sums, err := firstOf(topsum.Merge([]iter.Seq[float64]{slices.Values([]float64{1}), nil}, o), 5)
	if len(sums) > 0 || err != nil {
		t.Errorf("a nil sequence: %v, %v", sums, err)
	}
}
