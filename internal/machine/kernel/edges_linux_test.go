package kernel

import (
	"math/rand/v2"
	"os"
	"slices"
	"syscall"
	"testing"
	"unsafe"
)

// fencedPage returns a page of values between two pages that fault if they are touched.
func fencedPage[T float64 | uint64](t *testing.T) []T {
	size := os.Getpagesize()
	memory, err := syscall.Mmap(-1, 0, 3*size, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { syscall.Munmap(memory) })
	page := memory[size : 2*size]
	if err := syscall.Mprotect(page, syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&page[0])), size/8)
}

// The vector forms read and write past the end of a run, but must stay within its array.
func TestRunsAtTheEdgesOfMemory(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	keyPage, recordPage := fencedPage[float64](t), fencedPage[uint64](t)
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
