package scratch

import "syscall"

func adviseHuge(memory []byte) {
	// The advice is optional, and Go's large objects start on a page.
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE)
}
