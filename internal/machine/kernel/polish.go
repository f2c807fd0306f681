package kernel

// SortLocally needs this much room past its records, and writes them this far into dst.
const (
	SortPadding = 24
	SortOffset  = 8
)

// SortBlock is the length of the stretches that SortLocally reports.
const SortBlock = 16

// SortDistance is about how many places out SortLocally can take a record to be.
func SortDistance() int {
	if Active == AVX512 {
		return 8
	}
	return 3
}

// SortLocally copies three or more nearly sorted records to dst[SortOffset:], in a better
// order that depends on the path. It lists in rough where in dst those stretches
// start in which a record is not above the one before it, apart from their idMask,
// and returns their number. Both arrays need SortPadding, and rough an entry for
// each stretch. No record may be all ones.
func SortLocally(dst, src []uint64, rough []int32, idMask uint64) (count int) {
	if Active == AVX512 {
		return polishAVX512(dst, src, rough, idMask)
	}
	a, b, c := src[0], src[1], src[2]
	a, b = min(a, b), max(a, b)
	b, c = min(b, c), max(b, c)
	a, b = min(a, b), max(a, b)
	n := len(src)
	dst, src = dst[SortOffset:][:n+1], src[:n+3]
	src[n], src[n+1], src[n+2] = ^uint64(0), ^uint64(0), ^uint64(0)
	for i := 0; ; i++ {
		if i, a, b, c = glide(dst, src[3:], i, a, b, c, idMask); i == n {
			return count
		}
		if start := int32(i+SortOffset) &^ (SortBlock - 1); i > 0 && (count == 0 || rough[count-1] != start) {
			rough[count] = start
			count++
		}
	}
}

// glide writes from dst[i] on, up to the first record that is out of order or tied.
// It holds the three greatest so far in registers, so a record that is up to three
// places out costs no branch.
func glide(dst, src []uint64, i int, a, b, c, idMask uint64) (int, uint64, uint64, uint64) {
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
		if dst[i] = x; x <= last {
			break
		}
		last = x | idMask
	}
	return i, a, b, c
}
