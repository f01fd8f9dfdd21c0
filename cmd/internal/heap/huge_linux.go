package heap

import (
	"bytes"
	"math"
	"os"
	"runtime/debug"
	"syscall"
)

// UseHugePages asks for huge pages under the next size bytes of the heap, which
// saves most page faults: up to a third of a run in a virtual machine. It costs
// one collection, so it is not for the shortest runs.
func UseHugePages(size int) {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if !bytes.Contains(mode, []byte("[madvise]")) {
		return // the system gives them unasked, or never
	}
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		err := syscall.Getrlimit(resource, &limit)
		if err != nil || limit.Cur < math.MaxInt64 {
			return // Go dies if it cannot map the block
		}
	}
	// The block is never touched. The advice stays with its addresses, which Go
	// hands out again once the block is collected.
	percent := debug.SetGCPercent(-1)
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // small pages will do
	debug.SetGCPercent(percent)
	debug.FreeOSMemory()
}
