package main

import (
	"os"

	"github.com/sumcert/sumcert/cmd/internal/heap"
)

// prepareHeap asks for huge pages if the named files are large enough to repay it.
func prepareHeap(names ...string) {
	const worthwhile, least, perByte, most = 64 << 10, 32 << 20, 16, 512 << 20
	var size int64
	for _, name := range names {
		if info, err := os.Stat(name); err == nil {
			size += min(info.Size(), most)
		}
	}
	if size >= worthwhile {
		heap.UseHugePages(int(min(least+perByte*size, most)))
	}
}
