package main

import (
	"os"
	"runtime/debug"

	"github.com/sumcert/sumcert/cmd/internal/heap"
)

// limitHeap has the collector keep garbage from taking the process far past
// the budget's memory, unless the user has set GOMEMLIMIT. It refuses nothing.
func limitHeap(memory int64) {
	const runtimeItself = 16 << 20
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(min(memory, 1<<60) + runtimeItself)
	}
}

// prepareHeap asks for huge pages if so many bytes of input repay it. They
// would pass a limit that the user has set, and a directory has no one size.
func (o *options) prepareHeap(size int64) {
	const worthwhile, least, perByte, most = 64 << 10, 32 << 20, 16, 512 << 20
	if size >= worthwhile && o.limits.Memory == 0 && !o.directory {
		heap.UseHugePages(int(min(least+perByte*min(size, most), most)))
	}
}

func sizeOfFiles(names ...string) (size int64) {
	for _, name := range names {
		if info, err := os.Stat(name); err == nil {
			size += min(info.Size(), 1<<40)
		}
	}
	return size
}
