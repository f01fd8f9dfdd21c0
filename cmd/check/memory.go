package main

import (
	"os"
	"runtime/debug"

	"github.com/sumcert/sumcert/cmd/internal/heap"
	"github.com/sumcert/sumcert/format/proof"
)

// limitHeap has the collector keep garbage from taking the process far past
// the budget's memory, unless the user has set GOMEMLIMIT. It refuses nothing.
func limitHeap(memory int64) {
	const runtimeItself = 16 << 20
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(min(memory, 1<<60) + runtimeItself)
	}
}

// prepareHeap asks for huge pages if the named files are large enough to repay
// it, or the header is: a small proof may stand for a long plan.
func prepareHeap(h *proof.Header, names ...string) {
	const worthwhile, least, perByte, most = 64 << 10, 32 << 20, 16, 512 << 20
	size := min(4*int64(len(h.Plan)+len(h.Formula)), most)
	for _, name := range names {
		if info, err := os.Stat(name); err == nil {
			size += min(info.Size(), most)
		}
	}
	if size >= worthwhile {
		heap.UseHugePages(int(min(least+perByte*size, most)))
	}
}
