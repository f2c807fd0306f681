package scratch

import "unsafe"

// Make is make, with a request for huge pages if the slice is large. The first
// touch of small pages can cost more than the computation that fills them.
func Make[T any](n int) []T {
	const large = 4 << 20
	s := make([]T, n)
	if n > 0 {
		if size := n * int(unsafe.Sizeof(s[0])); size >= large {
			adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size))
		}
	}
	return s
}
