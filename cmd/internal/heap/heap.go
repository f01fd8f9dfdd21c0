// Package heap paces Go's collector for a command. It affects no result.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Between collections the heap may grow by headroom, or by half if that is more.
// Go's default would collect often while the heap is tiny, and double a large one.
const (
	headroom     = 32 << 20
	leastPercent = 50
	smallestHeap = 4 << 20 // Go paces any smaller heap as one of this size
)

// Pace sets the collector's percentage, now and after each collection, unless
// the user has set GOGC.
func Pace() {
	if os.Getenv("GOGC") == "" {
		pace(0)
	}
}

// pace has itself called again after the next collection, by the cleanup of an
// object that nothing refers to.
func pace(live int64) {
	debug.SetGCPercent(percent(live))
	runtime.AddCleanup(new(*byte), func(struct{}) { pace(Live()) }, struct{}{})
}

func percent(live int64) int {
	return int(max(leastPercent, 100*headroom/max(live, smallestHeap)))
}

// Live returns the bytes that the last collection found in use.
func Live() int64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
