package memory

import (
	"runtime/debug"
	"syscall"
)

// UseHugePages asks the kernel to back the heap that a formula of this many literals will
// need with huge pages, which spares the searches most TLB misses. Go has no setting for
// that, but the advice outlives a block that is allocated, never touched, and freed.
// The block stays well within the memory limit, unless that is 0.
func UseHugePages(numLits int, limit int64) {
	const fewLits, bytesPerLit, most = 500_000, 60, 1 << 30
	if numLits < fewLits {
		return
	}
	size := min(int64(numLits)*bytesPerLit, most)
	if limit > 0 {
		size = min(size, max(limit-Used(), 0)/2)
	}
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // only advice
	debug.FreeOSMemory()
}
