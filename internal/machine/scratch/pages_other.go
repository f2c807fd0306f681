//go:build !linux

package scratch

func adviseHuge([]byte) {}

func populate([]byte) {}

// CanTake reports whether the system would grant so many more bytes. Only Linux is asked.
func CanTake(int) bool { return true }
