package scratch

import "syscall"

func adviseHuge(memory []byte) {
	// The advice is optional, and Go's large objects start on a page.
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE)
}

func populate(memory []byte) {
	const populateWrite = 23 // since Linux 5.14
	_ = syscall.Madvise(memory, populateWrite)
}

// CanTake reports whether the system would grant so many more bytes. Go ends the process if it does not.
func CanTake(bytes int) bool {
	const arena = 128 << 20 // that the runtime may reserve beyond what it needs
	trial, err := syscall.Mmap(-1, 0, bytes+arena, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	return err == nil && syscall.Munmap(trial) == nil
}
