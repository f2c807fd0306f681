package kernel

import (
	"math/rand/v2"
	"os"
	"slices"
	"syscall"
	"testing"
	"unsafe"
)

// A fence puts arrays against pages that cannot be touched, so that a kernel which reads
// or writes past one end of them crashes.
type fence struct {
	t       *testing.T
	atStart bool // or else at the end
}

// fenced returns a copy of values.
func fenced[T any](f fence, values []T) []T {
	page, size := os.Getpagesize(), len(values)*int(unsafe.Sizeof(values[0]))
	open := max(1, (size+page-1)/page) * page
	memory, err := syscall.Mmap(-1, 0, page+open+page, syscall.PROT_NONE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		f.t.Fatal(err)
	}
	f.t.Cleanup(func() { _ = syscall.Munmap(memory) })
	if err := syscall.Mprotect(memory[page:page+open], syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		f.t.Fatal(err)
	}
	start := page + open - size
	if f.atStart {
		start = page
	}
	result := unsafe.Slice((*T)(unsafe.Pointer(&memory[start])), len(values))
	copy(result, values)
	return result
}

// atEveryEdge runs a check at each length up to several blocks, with each fence.
func atEveryEdge(t *testing.T, check func(f fence, random *rand.Rand, n int)) {
	random := rand.New(rand.NewPCG(3, 3))
	for n := range 70 {
		check(fence{t, true}, random, n)
		check(fence{t, false}, random, n)
	}
}

func TestRunsAtTheEdges(t *testing.T) {
	atEveryEdge(t, func(f fence, random *rand.Rand, n int) {
		// Two sorted stretches, with ties, so that a run's neighbours are out of order with it.
		keys := make([]float64, 3*n+1)
		for i := range keys {
			keys[i] = float64(random.IntN(2*n+1)) / float64(2*n+1)
		}
		slices.Sort(keys[:n])
		slices.Sort(keys[n:])
		keys = fenced(f, keys)
		var anchors, from, to []int32
		total := 0
		for _, run := range [][2]int{{0, n}, {n / 2, n}, {n, n}, {n, 3*n + 1}, {3*n + 1 - n%9, 3*n + 1}, {3*n + 1, 3*n + 1}, {2*n + 1, 3*n + 1}} {
			anchors, from, to = append(anchors, random.Int32N(int32(len(keys)))), append(from, int32(run[0])), append(to, int32(run[1]))
			total += run[1] - run[0]
		}
		anchors, from, to = fenced(f, anchors), fenced(f, from), fenced(f, to)

		samePaths(t, "Records", n, func() []uint64 {
			dst := fenced(f, make([]uint64, total))
			Records(dst, keys, anchors, from, to, -0.1, 0.47, 1<<64-1<<12, 1<<9)
			return dst
		})
		at := fenced(f, make([]int32, len(anchors)))
		for _, key := range append([]float64{-2, 2}, keys...) {
			pivot := keys[anchors[random.IntN(len(anchors))]] + key
			for _, fraction := range []float64{0, random.Float64(), 1} {
				samePaths(t, "Split", n, func() []int32 {
					clear(at)
					count := Split(at, keys, anchors, from, to, pivot, fraction)
					return append([]int32{int32(count)}, at...)
				})
			}
		}
	})
}

func TestShellsAtTheEdges(t *testing.T) {
	atEveryEdge(t, func(f fence, random *rand.Rand, n int) {
		records, operands := fenced(f, make([]uint64, n)), fenced(f, make([]Operands, 8))
		for i := range records {
			records[i] = random.Uint64() >> (n % 3) // which crowds the first cells
		}
		for i := range operands {
			operands[i] = Operands{random.Float64(), 1 + random.Float64()}
		}
		samePaths(t, "Distribute", n, func() []uint64 {
			cellBits := 3 + n%4
			dst, cells := fenced(f, make([]uint64, n)), fenced(f, make([]uint32, 1<<cellBits))
			result := []uint64{uint64(Distribute(dst, records, cells, uint(64-cellBits)))}
			for _, end := range cells {
				result = append(result, uint64(end))
			}
			return append(result, dst...)
		})
		samePaths(t, "SumsAndProducts", n, func() []float64 {
			sums, products := fenced(f, make([]float64, n)), fenced(f, make([]float64, n))
			runBits := uint(n % 4)
			last := SumsAndProducts(sums, products, records, operands[8-1<<runBits:], operands, 3, runBits, 0.1, 3, false)
			return slices.Concat(sums, products, []float64{last})
		})
	})
}

// Each path leaves its own order, so this holds SortLocally to its definition.
func TestSortLocallyAtTheEdges(t *testing.T) {
	const idMask = 1<<8 - 1
	defer func() { Active = Best() }()
	atEveryEdge(t, func(f fence, random *rand.Rand, n int) {
		n += 3
		for _, reach := range []int{1, 2, PlainSortDistance, 12, n} {
			sorted := make([]uint64, n)
			for i := range sorted {
				sorted[i] = random.Uint64()&^idMask | uint64(i)
			}
			sorted[0], sorted[1] = 0, 1<<64-2
			if random.IntN(2) == 0 {
				sorted[2] = sorted[random.IntN(n)]&^idMask | 2 // mostly a tie
			}
			slices.Sort(sorted)
			records := slices.Clone(sorted)
			for group := range slices.Chunk(records, reach) {
				random.Shuffle(len(group), func(i, j int) { group[i], group[j] = group[j], group[i] })
			}
			for Active = Plain; Active <= Best(); Active++ {
				src, dst := fenced(f, make([]uint64, n+SortPadding)), fenced(f, make([]uint64, n+SortPadding))
				copy(src, records)
				unsorted := fenced(f, make([]int32, n/SortBlock+2))
				listed := unsorted[:SortLocally(dst, src[:n], unsorted, idMask)]
				got := dst[SortOffset:][:n]
				if !slices.Equal(slices.Sorted(slices.Values(got)), sorted) {
					t.Fatalf("%v loses a record of %d", Active, n)
				}
				if reach <= SortDistance() && !slices.Equal(got, sorted) {
					t.Fatalf("%v does not sort %d records in groups of %d", Active, n, reach)
				}
				for i := 1; i < n; i++ {
					block := int32(i+SortOffset) &^ (SortBlock - 1)
					if got[i] <= got[i-1]|idMask && !slices.Contains(listed, block) {
						t.Fatalf("%v misses the fault at %d of %d", Active, i, n)
					}
				}
			}
		}
	})
}

// The vector forms read and write past the end of a run, but must stay within its array.
func TestRunsAtTheEdgesOfMemory(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	pageWords := os.Getpagesize() / 8
	keyPage, recordPage := fenced(fence{t, true}, make([]float64, pageWords)), fenced(fence{t, false}, make([]uint64, pageWords))
	for trial := range 2000 {
		n := 1 + random.IntN(50)
		keys := keyPage[:n]
		if trial%2 == 0 {
			keys = keyPage[len(keyPage)-n:]
		}
		for i := range keys {
			keys[i] = float64(random.IntN(30)) / 30 // with ties
		}
		slices.Sort(keys)
		var anchors, from, to []int32
		total := 0
		for range random.IntN(10) {
			a, b := random.Int32N(int32(n+1)), random.Int32N(int32(n+1))
			anchors, from, to = append(anchors, random.Int32N(int32(n))), append(from, min(a, b)), append(to, max(a, b))
			total += int(max(a, b) - min(a, b))
		}
		samePaths(t, "Records", n, func() []uint64 {
			dst := recordPage[len(recordPage)-total:]
			clear(dst)
			Records(dst, keys, anchors, from, to, 0, 0.49, 1<<64-1<<30, 1<<24)
			return slices.Clone(dst)
		})
		pivot, fraction := float64(random.IntN(60))/30, random.Float64()
		samePaths(t, "Split", n, func() []int32 {
			at := make([]int32, len(anchors))
			return append(at, int32(Split(at, keys, anchors, from, to, pivot, fraction)))
		})
	}
}
