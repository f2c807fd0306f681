// Package scratch sizes the buffers that are reused from call to call.
package scratch

// Resize returns a slice of length n with undefined content, in s's memory if
// it fits.
func Resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return grow[T](n)
}

func grow[T any](n int) []T {
	// Room to spare saves a reallocation when the next call needs a little
	// more. Pages that are never touched cost nothing.
	const minSpare = 16
	return Make[T](n + n/4 + minSpare)[:n]
}

// Extend is Resize, but keeps the content.
func Extend[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return extend(s, n)
}

func extend[T any](s []T, n int) []T {
	const minCapacity = 64 // skips the first few doublings
	larger := Make[T](max(n, 2*cap(s), minCapacity))
	copy(larger, s)
	return larger[:n]
}
