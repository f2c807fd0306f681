package topsum_test

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/testutil/proptest"
	"github.com/isopeak/isopeak/topsum"
)

var methods = []topsum.Method{topsum.Auto, topsum.Tree, topsum.Tensor, topsum.BruteForce}

type tester interface{ Fatalf(string, ...any) }

// everySum lists the sums whose states add up to total, or all for nil states.
func everySum[T topsum.Number](lists [][]T, states [][]int, total int) (sums []T) {
	if len(lists) == 0 {
		return make([]T, map[bool]int{true: 1}[total == 0])
	}
	for i, x := range lists[0] {
		rest, left := states, total
		if states != nil {
			rest, left = states[1:], total-states[0][i]
		}
		for _, sum := range everySum(lists[1:], rest, left) {
			sums = append(sums, x+sum)
		}
	}
	return sums
}

func checkResult[T topsum.Number](t tester, r *topsum.Result[T], err error, lists [][]T, all []T, k int, o topsum.Options) {
	if slices.Sort(all); !o.Smallest {
		slices.Reverse(all)
	}
	if err != nil || !slices.Equal(r.Sums, all[:min(k, len(all))]) {
		t.Fatalf("%+v: %v, %v; want %v", o, r, err, all[:min(k, len(all))])
	}
	seen := map[string]bool{}
	for i, want := range r.Sums {
		var sum T
		for list, index := range r.Indices(i) {
			sum += lists[list][index]
		}
		if name := fmt.Sprint(r.Indices(i)); sum != want || seen[name] {
			t.Fatalf("%+v: sum %d is %v, from %v", o, i, want, name)
		} else {
			seen[name] = true
		}
	}
}

func agreesWithEnumeration[T topsum.Number](values *rapid.Generator[T]) func(*rapid.T) {
	return func(t *rapid.T) {
		m := rapid.IntRange(1, 6).Draw(t, "m")
		lists := rapid.SliceOfN(rapid.SliceOfN(values, 1, []int{0, 200, 60, 15, 7, 5, 4}[m]), m, m).Draw(t, "lists")
		k, smallest := rapid.SampledFrom([]int{0, 1, 5, 40, 700, math.MaxInt}).Draw(t, "k"), rapid.Bool().Draw(t, "smallest")
		states, total := make([][]int, m), rapid.IntRange(-3, 6).Draw(t, "total")
		for i := range states {
			states[i] = rapid.SliceOfN(rapid.IntRange(-2, 3), len(lists[i]), len(lists[i])).Draw(t, "states")
		}
		for _, method := range methods {
			o := topsum.Options{Smallest: smallest, Method: method}
			r, err := topsum.Top(lists, k, o)
			checkResult(t, r, err, lists, everySum(lists, nil, 0), k, o)
			if method == topsum.Tree {
				o.Method = topsum.Auto
			}
			i := 0
			for c, err := range topsum.All(lists, o) {
				if i == len(r.Sums) && i == k {
					break
				}
				if err != nil || c.Sum != r.Sums[i] || !slices.Equal(c.Indices, r.Indices(i)) {
					t.Fatalf("%v: choice %d is %v, %v; want %v", method, i, c, err, r.Indices(i))
				}
				i++
			}
			if i != len(r.Sums) {
				t.Fatalf("%v: %d choices, want %d", method, i, len(r.Sums))
			}
			r, err = topsum.TopWithTotal(lists, states, total, k, o)
			checkResult(t, r, err, lists, everySum(lists, states, total), k, o)
			for i := range r.Sums {
				left := total
				for list, index := range r.Indices(i) {
					left -= states[list][index]
				}
				if left != 0 {
					t.Fatalf("%v: sum %d misses the total by %d", method, i, left)
				}
			}
		}
	}
}

func TestTies(t *testing.T) { proptest.Check(t, agreesWithEnumeration(rapid.Int8Range(-3, 3))) }

func TestLargeIntegers(t *testing.T) {
	proptest.Check(t, agreesWithEnumeration(rapid.Int64Range(-math.MaxInt64/6, math.MaxInt64/6)))
}

func TestFloats(t *testing.T) {
	proptest.Check(t, agreesWithEnumeration(rapid.Map(rapid.IntRange(-500, 500), func(i int) float64 {
		if i%7 == 3 {
			return math.Inf(-1)
		}
		return float64(i) / 8
	})))
}

func randomLists(m, n int) [][]float64 {
	random, lists := rand.New(rand.NewPCG(1, 2)), make([][]float64, m)
	for i := range lists {
		for range n {
			lists[i] = append(lists[i], random.Float64())
		}
	}
	return lists
}

func TestSameBitsByEveryMethod(t *testing.T) {
	for _, size := range [][3]int{{7, 300, 100_000}, {301, 40, 3000}, {2, 5000, 70_000}} {
		lists := randomLists(size[0], size[1])
		want, _ := topsum.Top(lists, size[2], topsum.Options{Method: topsum.Tensor})
		for _, o := range []topsum.Options{{Threads: 1}, {Threads: 3}, {Method: topsum.Tree}} {
			if got, err := topsum.Top(lists, size[2], o); err != nil || !slices.Equal(got.Sums, want.Sums) || !slices.Equal(got.Indices(size[2]-1), want.Indices(size[2]-1)) {
				t.Errorf("%v, %+v: other sums; %v", size, o, err)
			}
		}
	}
}

func TestEverySumTied(t *testing.T) {
	lists := slices.Repeat([][]int{{1, 1, 1, 1}}, 500)
	for _, method := range methods[:3] {
		o := topsum.Options{Method: method}
		r, err := topsum.Top(lists, 2000, o)
		checkResult(t, r, err, lists, slices.Repeat([]int{500}, 2000), 2000, o)
	}
	r, err := topsum.TopWithTotal(lists, nil, 700, 2000, topsum.Options{})
	checkResult(t, r, err, lists, slices.Repeat([]int{500}, 2000), 2000, topsum.Options{})
}

// With concave lists, the best assignment takes the cheapest steps.
func TestAnImprobableTotal(t *testing.T) {
	lists := make([][]int, 200)
	var steps []int
	for i := range lists {
		for j := range 20 {
			if lists[i] = append(lists[i], -(i+1)*j*j); j > 0 {
				steps = append(steps, (i+1)*(2*j-1))
			}
		}
	}
	slices.Sort(steps)
	want := 0
	for _, step := range steps[:3000] {
		want -= step
	}
	if r, err := topsum.TopWithTotal(lists, nil, 3000, 10_000, topsum.Options{}); err != nil || len(r.Sums) != 10_000 || r.Sums[0] != want {
		t.Errorf("%v; want %d first", err, want)
	}
}

func errorOf[T topsum.Number](lists ...[]T) error {
	_, err := topsum.Top(lists, 3, topsum.Options{})
	return err
}

func TestEdges(t *testing.T) {
	inf := math.Inf(1)
	for i, err := range []error{
		errorOf([]int8{100}, []int8{28}), errorOf([]int8{0, -100}, []int8{-29}), errorOf([]uint64{math.MaxUint64}, []uint64{0, 1}),
		errorOf([]float32{3e38}, []float32{3e38}), errorOf([]float64{1, -1e308, -inf}, []float64{-1e308}),
	} {
		if !errors.Is(err, topsum.ErrOverflow) {
			t.Errorf("overflow %d: %v", i, err)
		}
	}
	_, brute := topsum.Top(randomLists(8, 10), 1, topsum.Options{Method: topsum.BruteForce})
	_, many := topsum.Top(randomLists(9, 10), 1e9, topsum.Options{})
	_, wide := topsum.TopWithTotal([][]int{{1, 2}}, [][]int{{math.MinInt, math.MaxInt}}, 0, 1, topsum.Options{})
	_, shape := topsum.TopWithTotal([][]int{{1, 2}}, [][]int{{0}}, 0, 1, topsum.Options{})
	for i, err := range []error{errorOf[int](), errorOf([]float64{1, math.NaN()}), errorOf([]float64{inf}, []float64{0, -inf}), brute, many, wide, shape} {
		if err == nil {
			t.Errorf("fault %d is taken", i)
		}
	}
	for _, lists := range [][][]int64{{{math.MaxInt64, math.MinInt64}, {0}}, {{math.MaxInt64}, {5}, {-7, -5}}, {{1}, {}}} {
		r, err := topsum.Top(lists, 9, topsum.Options{})
		checkResult(t, r, err, lists, everySum(lists, nil, 0), 9, topsum.Options{})
	}
}

func TestMergeDrawsLittleAndChecksOrder(t *testing.T) {
	drawn := 0
	falling := func(yield func(int) bool) {
		for i := 0; yield(-i); i++ {
			drawn++
		}
	}
	var sums []int
	for c := range topsum.Merge([]iter.Seq[int]{falling, falling, falling}, topsum.Options{}) {
		if sums = append(sums, c.Sum); len(sums) == 10 {
			break
		}
	}
	if !slices.Equal(sums, []int{0, -1, -1, -1, -2, -2, -2, -2, -2, -2}) || drawn > 9 {
		t.Errorf("%v, from %d values", sums, drawn)
	}
	for _, values := range [][]int8{{3, 1, 2}, {0, -100}} {
		var last error
		for _, last = range topsum.Merge([]iter.Seq[int8]{slices.Values(values), slices.Values(values)}, topsum.Options{}) {
		}
		if last == nil {
			t.Errorf("%v is taken", values)
		}
	}
}

func BenchmarkTop(b *testing.B) {
	for _, size := range [][3]int{{2048, 2048, 2048}, {8, 1000, 10_000_000}} {
		lists := randomLists(size[0], size[1])
		for _, method := range methods[:2] {
			b.Run(fmt.Sprint(size, method), func(b *testing.B) {
				for b.ReportAllocs(); b.Loop(); {
					if _, err := topsum.Top(lists, size[2], topsum.Options{Method: method, Threads: 1}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkTopWithTotal(b *testing.B) {
	for _, size := range [][2]int{{200, 20}, {5000, 21}, {100_000, 2}} {
		lists := randomLists(size[0], size[1])
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for b.ReportAllocs(); b.Loop(); {
				if _, err := topsum.TopWithTotal(lists, nil, size[0]*(size[1]-1)*2/3, 1000, topsum.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
