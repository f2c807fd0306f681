package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// samePaths checks that every path gives what the plain one gives.
func samePaths[T comparable](t *testing.T, what string, n int, run func() []T) {
	t.Helper()
	defer func() { Active = Best() }()
	Active = Plain
	want := run()
	for Active++; Active <= Best(); Active++ {
		if !slices.Equal(run(), want) {
			t.Fatalf("%s differs on %v at length %d", what, Active, n)
		}
	}
}

// guarded returns an array of marks, and n of them from an offset.
func guarded[T int32 | uint64 | float64](offset, n int) (all, inner []T) {
	all = slices.Repeat([]T{77}, offset+n+20)
	return all, all[offset : offset+n]
}

// checkRows holds the row kernels, and their Go twins, to the definition of a run.
func checkRows(t *testing.T, offset int, values []float64, anchors, from, to []int32) {
	t.Helper()
	const base = 0.3
	var sums, products []float64
	for r, anchor := range anchors {
		for _, value := range values[from[r]:to[r]] {
			sums = append(sums, values[anchor]+value+base)
			products = append(products, values[anchor]*value)
		}
	}
	check := func(what string, want []float64, write func(dst []float64)) {
		wantAll, inner := guarded[float64](offset, len(want))
		copy(inner, want)
		all, dst := guarded[float64](offset, len(want))
		write(dst)
		if !slices.Equal(all, wantAll) {
			t.Fatalf("%s is wrong for the runs from %v to %v", what, from, to)
		}
	}
	check("Sums", sums, func(dst []float64) { Sums(dst, values, anchors, from, to, base, false) })
	check("sumsPlain", sums, func(dst []float64) { sumsPlain(dst, values, anchors, from, to, base) })
	check("Products", products, func(dst []float64) { Products(dst, values, anchors, from, to, false) })
	check("productsPlain", products, func(dst []float64) { productsPlain(dst, values, anchors, from, to) })
}

func TestRowsWithoutRuns(t *testing.T) { checkRows(t, 1, nil, nil, nil, nil) }

func TestRunKernels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	lengths := []int{1 << 20}
	for n := range 100 {
		lengths = append(lengths, n)
	}
	for _, n := range lengths {
		values := make([]float64, 2*n+1)
		for i := range values {
			values[i] = random.Float64()
		}
		slices.Sort(values)
		var anchors, from, to []int32
		total := 0
		for _, size := range []int{n % 3, n, 0, n / 2, 1, n % 7} {
			start := random.IntN(len(values) - size + 1)
			anchors, from, to = append(anchors, random.Int32N(int32(len(values)))), append(from, int32(start)), append(to, int32(start+size))
			total += size
		}
		for offset := range 9 - 7*min(1, n/100) {
			samePaths(t, "Sums", n, func() []float64 {
				all, dst := guarded[float64](offset, total)
				Sums(dst, values, anchors, from, to, 0.3, offset%2 != n%2)
				return all
			})
			samePaths(t, "Products", n, func() []float64 {
				all, dst := guarded[float64](offset, total)
				Products(dst, values, anchors, from, to, offset%2 == n%2)
				return all
			})
			checkRows(t, offset, values, anchors, from, to)
			samePaths(t, "Records", n, func() []uint64 {
				all, dst := guarded[uint64](offset, total)
				Records(dst, values, anchors, from, to, 0, 0.49, 1<<64-1<<30, 1<<24)
				return all
			})
			pivot, fraction := 2.2*random.Float64()-0.1, random.Float64()
			samePaths(t, "Split", n, func() []int32 {
				all, at := guarded[int32](offset, len(anchors))
				return append(all, int32(Split(at, values, anchors, from, to, pivot, fraction)))
			})
		}
	}
}

func TestShellKernels(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	values := make([]Operands, 32)
	for i := range values {
		values[i] = Operands{random.Float64(), random.Float64()}
	}
	for n := range 100 {
		records := make([]uint64, n)
		for i := range records {
			records[i] = random.Uint64()
		}
		samePaths(t, "Distribute", n, func() []uint64 {
			all, dst := guarded[uint64](1, n)
			cells := make([]uint32, 33)
			all = append(all, uint64(Distribute(dst, records, cells[:32], 59)))
			for _, end := range cells {
				all = append(all, uint64(end))
			}
			return all
		})
		terms := make([]float64, 300)
		for i := range terms {
			terms[i] = random.Float64()
		}
		samePaths(t, "Convolve", n, func() []float64 {
			all, dst := guarded[float64](1, ConvolveBlock*(1+n%5))
			Convolve(dst, terms[:n+1], terms[100:])
			return all
		})
		samePaths(t, "Percents", n, func() []float64 {
			all, dst := guarded[float64](1, n)
			Percents(dst, terms[:n], 0.7)
			return all
		})
		samePaths(t, "SumsAndProducts", n, func() []float64 {
			all, sums := guarded[float64](1, n)
			more, products := guarded[float64](2, n)
			last := SumsAndProducts(sums, products, records, values[8:], values, 5, 3, 0.1, 0.5, true)
			return append(slices.Concat(all, more), last)
		})
		samePaths(t, "SumsAndProducts, with arrays aligned alike", n, func() []float64 {
			all, both := guarded[float64](n%8, 256)
			return append(all, SumsAndProducts(both[:n], both[128:][:n], records, values[8:], values, 5, 3, 0.1, 0.5, true))
		})
		places := make([]uint32, n)
		for i, place := range random.Perm(n) {
			places[i] = uint32(place)
		}
		samePaths(t, "Scatter", n, func() []float64 {
			all, both := guarded[float64](1, 2*n)
			Scatter(both, both[n:], terms, terms[n:], places)
			return all
		})
		samePaths(t, "CountCells", n, func() []uint32 {
			cells, spare := make([]uint32, 12), make([]uint32, n+1)
			CountCells(cells, spare[:n], terms[:n], -0.1, 10)
			return append(cells, spare[n])
		})
		samePaths(t, "TakePlaces", n, func() []uint32 {
			taken, next := make([]uint32, n+1), []uint32{0, 100, 200}
			TakePlaces(taken[:n], next, []uint32{0, 0, 1, 1, 1, 2}, terms[:n], -0.1, 5)
			return append(taken, next...)
		})
		samePaths(t, "AppendPairs", n, func() []float64 {
			keys, weights, values := slices.Clone(terms[:150]), slices.Clone(terms[50:200]), slices.Clone(terms[150:])
			AppendPairs(keys, weights, values, 32, records, []int32{3, 1, 4, 15, 9, 2, 6, 5}, 5, 3)
			return slices.Concat(keys, weights, values)
		})
	}
}
