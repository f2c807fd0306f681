package kernel

import "unsafe"

// Distribute copies src to dst in the order of their cells, which are their bits from
// shift up. cells must be zero, and a multiple of 8 long. Afterwards it holds
// where each cell ends. seen is the bitwise or of the cells' sizes.
func Distribute(dst, src []uint64, cells []uint32, shift uint) (seen uint32) {
	if Active >= AVX2 {
		return dealAVX2(dst, src, cells, uint64(shift))
	}
	shift &= 63
	for _, record := range src {
		cells[record>>shift]++
	}
	var sum uint32
	for i, n := range cells {
		cells[i], sum, seen = sum, sum+n, seen|n
	}
	take := func(record uint64) uint32 {
		at := &cells[record>>shift]
		*at++
		return *at - 1
	}
	// A processor that may not run a load ahead of an earlier store is quicker
	// when it reads several records before it writes.
	for ; len(src) >= 4; src = src[4:] {
		a, b, c, d := src[0], src[1], src[2], src[3]
		i, j, k, l := take(a), take(b), take(c), take(d)
		dst[i], dst[j], dst[k], dst[l] = a, b, c, d
	}
	for _, record := range src {
		dst[take(record)] = record
	}
	return seen
}

// Operands is a value to add and one to multiply, side by side in one cache line.
type Operands = [2]float64

// SumsAndProducts writes the sum, plus base, and the product of each record's run and
// entry. A record ends with runBits of the one and entryBits of the other. Each
// product is lowered to the least so far, from ceiling on, and that is returned.
// direct is a hint that the output is too large to stay in the cache.
func SumsAndProducts(sums, products []float64, records []uint64, runs, entries []Operands, entryBits, runBits uint, base, ceiling float64, direct bool) float64 {
	if Active >= AVX2 {
		if head := unaligned(sums); direct && head < len(records) && head == unaligned(products) {
			ceiling = fallingAVX2(sums, products, records[:head], runs, entries, uint64(entryBits), uint64(runBits), base, ceiling)
			return fallingDirectAVX2(sums[head:], products[head:], records[head:], runs, entries, uint64(entryBits), uint64(runBits), base, ceiling)
		}
		return fallingAVX2(sums, products, records, runs, entries, uint64(entryBits), uint64(runBits), base, ceiling)
	}
	sums, products = sums[:len(records)], products[:len(records)]
	runMask, entryMask := uint64(1)<<runBits-1, uint64(1)<<entryBits-1
	for i, record := range records {
		a, b := runs[record>>(entryBits&63)&runMask], entries[record&entryMask]
		if p := a[1] * b[1]; p < ceiling {
			ceiling = p
		}
		sums[i], products[i] = a[0]+b[0]+base, ceiling
	}
	return ceiling
}

// unaligned is the number of values before the first that starts a cache line.
func unaligned(values []float64) int {
	return int(-uintptr(unsafe.Pointer(unsafe.SliceData(values))) % 64 / 8)
}

// AppendPairs appends, at the place n of three arrays, the sum of keys, the product of
// weights and the sum of values of each record's anchor and entry.
func AppendPairs(keys, weights, values []float64, n int, records []uint64, anchors []int32, entryBits, runBits uint) {
	if Active >= AVX2 {
		pairsAVX2(keys, weights, values, n, records, anchors, uint64(entryBits), uint64(runBits))
		return
	}
	weights, values = weights[:len(keys)], values[:len(keys)]
	runMask, entryMask := uint64(1)<<runBits-1, uint64(1)<<entryBits-1
	for i, record := range records {
		a, j := anchors[record>>(entryBits&63)&runMask], record&entryMask
		keys[n+i], weights[n+i], values[n+i] = keys[a]+keys[j], weights[a]*weights[j], values[a]+values[j]
	}
}

// Scatter moves the values of two arrays to their places in two others. Each place
// should be followed soon by the one after it.
func Scatter(dstA, dstB, a, b []float64, places []uint32) {
	if Active >= AVX2 {
		scatterAVX2(dstA, dstB, a, b, places)
		return
	}
	for i, place := range places {
		dstA[place], dstB[place] = a[i], b[i]
	}
}
