package kernel

import "unsafe"

// Operands are a value to add and one to multiply, side by side in one cache line.
type Operands = [2]float64

// SumsAndProducts writes the sum, plus base, and the product of each record's run and
// entry. A record ends with runBits of the one and entryBits of the other.
//
// The products never rise: each is lowered to the least so far, from ceiling on, and
// that is returned. direct is as BeyondCache says.
func SumsAndProducts(sums, products []float64, records []uint64, runs, entries []Operands, entryBits, runBits uint, base, ceiling float64, direct bool) float64 {
	if hasNEON && Active == NEON {
		return sumsAndProductsNEON(sums, products, records, runs, entries, uint64(entryBits), uint64(runBits), base, ceiling)
	}
	if Active == Plain {
		return sumsAndProductsPlain(sums, products, records, runs, entries, entryBits, runBits, base, ceiling)
	}
	// Direct stores need whole cache lines in both arrays.
	head := beforeCacheLine(sums)
	if !direct || head >= len(records) || head != beforeCacheLine(products) {
		return sumsAndProductsAVX2(sums, products, records, runs, entries, uint64(entryBits), uint64(runBits), base, ceiling)
	}
	ceiling = sumsAndProductsAVX2(sums, products, records[:head], runs, entries, uint64(entryBits), uint64(runBits), base, ceiling)
	return sumsAndProductsDirectAVX2(sums[head:], products[head:], records[head:], runs, entries, uint64(entryBits), uint64(runBits), base, ceiling)
}

func sumsAndProductsPlain(sums, products []float64, records []uint64, runs, entries []Operands, entryBits, runBits uint, base, ceiling float64) float64 {
	sums, products = sums[:len(records)], products[:len(records)]
	runMask, entryMask := uint64(1)<<runBits-1, uint64(1)<<entryBits-1
	for i, record := range records {
		a := runs[record>>(entryBits&shiftMask)&runMask]
		b := entries[record&entryMask]
		product := float64(a[1] * b[1])
		if product < ceiling {
			ceiling = product
		}
		sums[i] = a[0] + b[0] + base
		products[i] = ceiling
	}
	return ceiling
}

// beforeCacheLine is the number of values before the first that starts a cache line.
func beforeCacheLine(values []float64) int {
	const lineBytes, valueBytes = 64, 8
	address := uintptr(unsafe.Pointer(unsafe.SliceData(values)))
	return int(-address % lineBytes / valueBytes)
}

// AppendPairs writes, from place n of three arrays on, the sum of keys, the product of
// weights and the sum of values of each record's anchor and entry.
func AppendPairs(keys, weights, values []float64, n int, records []uint64, anchors []int32, entryBits, runBits uint) {
	if Active >= AVX2 {
		appendPairsAVX2(keys, weights, values, n, records, anchors, uint64(entryBits), uint64(runBits))
		return
	}
	weights, values = weights[:len(keys)], values[:len(keys)]
	runMask, entryMask := uint64(1)<<runBits-1, uint64(1)<<entryBits-1
	for i, record := range records {
		anchor := anchors[record>>(entryBits&shiftMask)&runMask]
		entry := record & entryMask
		keys[n+i] = keys[anchor] + keys[entry]
		weights[n+i] = float64(weights[anchor] * weights[entry])
		values[n+i] = values[anchor] + values[entry]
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
