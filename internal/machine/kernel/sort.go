package kernel

// Distribute copies src to dst in the order of their cells, which are their bits from
// shift up. cells must be zero, and a multiple of 8 long. Afterwards it holds
// where each cell ends. sizeBits is the bitwise or of the cells' sizes.
func Distribute(dst, src []uint64, cells []uint32, shift uint) (sizeBits uint32) {
	if hasNEON && Active == NEON {
		return distributeNEON(dst, src, cells, uint64(shift))
	}
	if Active >= AVX2 {
		return distributeAVX2(dst, src, cells, uint64(shift))
	}
	shift &= shiftMask
	for _, record := range src {
		cells[record>>shift]++
	}
	var start uint32
	for i, size := range cells {
		cells[i] = start
		start += size
		sizeBits |= size
	}
	takePlace := func(record uint64) uint32 {
		next := &cells[record>>shift]
		*next++
		return *next - 1
	}
	// A processor that may not run a load ahead of an earlier store is quicker
	// when it reads several records before it writes.
	for ; len(src) >= 4; src = src[4:] {
		a, b, c, d := src[0], src[1], src[2], src[3]
		i, j, k, l := takePlace(a), takePlace(b), takePlace(c), takePlace(d)
		dst[i], dst[j], dst[k], dst[l] = a, b, c, d
	}
	for _, record := range src {
		dst[takePlace(record)] = record
	}
	return sizeBits
}

// The layout of SortLocally's arrays, which its AVX-512 form sets.
const (
	SortBlock   = 16                     // the records in two vectors, which are checked as one
	SortOffset  = 8                      // how far into dst they start: one place for each round of exchanges
	SortPadding = SortOffset + SortBlock // the capacity that is needed past the records
)

// PlainSortDistance is SortDistance on the plain path.
const PlainSortDistance = 3

// SortDistance is about how many places SortLocally can move a record back.
func SortDistance() int {
	if Active != Plain {
		return SortOffset
	}
	return PlainSortDistance
}

// SortLocally copies three or more nearly sorted records to dst[SortOffset:], in a better
// order that depends on the path. It lists in unsorted where in dst those blocks start
// in which a record is not above the one before it, apart from their idMask, and
// returns their number. Both arrays need SortPadding, and unsorted an entry for each
// block. No record may be all ones.
func SortLocally(dst, src []uint64, unsorted []int32, idMask uint64) (count int) {
	if hasNEON && Active == NEON {
		return sortLocallyNEON(dst, src, unsorted, idMask)
	}
	if Active == AVX512 {
		return sortLocallyAVX512(dst, src, unsorted, idMask)
	}
	if Active == AVX2 {
		return sortLocallyAVX2(dst, src, unsorted, idMask)
	}
	a, b, c := src[0], src[1], src[2]
	a, b = min(a, b), max(a, b)
	b, c = min(b, c), max(b, c)
	a, b = min(a, b), max(a, b)

	// Three words of all ones at the end push the last records out.
	n := len(src)
	src = append(src, ^uint64(0), ^uint64(0), ^uint64(0))[PlainSortDistance:]
	dst = dst[SortOffset:][:n]
	for i := 0; ; i++ {
		i, a, b, c = copyWhileAscending(dst, src, i, a, b, c, idMask)
		if i == n {
			return count
		}
		block := int32(i+SortOffset) &^ (SortBlock - 1)
		listed := count > 0 && unsorted[count-1] == block
		if i > 0 && !listed {
			unsorted[count] = block
			count++
		}
	}
}

// copyWhileAscending writes from dst[i] on, up to the first record that is out of order
// or tied, and returns that one's place. It holds back the three greatest so far, as
// a ≤ b ≤ c, so a record that is up to three places late costs no branch.
func copyWhileAscending(dst, src []uint64, i int, a, b, c, idMask uint64) (int, uint64, uint64, uint64) {
	dst = dst[:len(src)]
	var last uint64
	if i > 0 {
		last = dst[i-1] | idMask
	}
	for ; uint(i) < uint(len(src)); i++ {
		x := src[i]
		x, c = min(x, c), max(x, c)
		x, b = min(x, b), max(x, b)
		x, a = min(x, a), max(x, a)
		dst[i] = x
		if x <= last {
			break
		}
		last = x | idMask
	}
	return i, a, b, c
}
