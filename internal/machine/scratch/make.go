package scratch

import "unsafe"

// Sizes in bytes.
const (
	// A slice of twice a huge page's size holds a whole one, wherever it starts.
	minHuge = 4 << 20

	// Below this, page faults cost too little to repay a system call.
	minPopulated = 128 << 10

	// From this size on, huge pages cover most of a slice.
	maxPopulated = 2 * minHuge
)

// Make is make, with a request for huge pages if the slice is large. The first
// touch of small pages can cost more than the computation that fills them.
func Make[T any](n int) []T {
	s := make([]T, n)
	memory := bytesOf(s)
	if len(memory) >= minHuge {
		adviseHuge(memory)
	}
	return s
}

// MakeToFill is Make for a slice that is about to be written in full. Where it is too
// small for huge pages, it takes all its pages at once.
func MakeToFill[T any](n int) []T {
	s := Make[T](n)
	memory := bytesOf(s)
	if len(memory) >= minPopulated && len(memory) < maxPopulated {
		populate(memory)
	}
	return s
}

func bytesOf[T any](s []T) []byte {
	var one T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(one)))
}
