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
