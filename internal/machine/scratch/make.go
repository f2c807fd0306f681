package scratch

import "unsafe"

// Make is make, with a request for huge pages if the slice is large. The first
// touch of small pages can cost more than the computation that fills them.
func Make[T any](n int) []T {
	s := make([]T, n)
	if memory := bytesOf(s); len(memory) >= large {
		adviseHuge(memory)
	}
	return s
}

const large = 4 << 20

// MakeToFill is Make for a slice that is about to be written in full. Where it is too
// small for huge pages, it takes all its pages at once.
func MakeToFill[T any](n int) []T {
	s := Make[T](n)
	if memory := bytesOf(s); len(memory) >= 128<<10 && len(memory) < 2*large {
		populate(memory)
	}
	return s
}

func bytesOf[T any](s []T) []byte {
	var one T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(one)))
}
