package heap

import (
	"runtime"
	"runtime/debug"
	"testing"
)

func TestPercentFallsAsTheHeapGrows(t *testing.T) {
	for live, want := range map[int64]int{0: 800, 16 << 20: 200, 64 << 20: 50, 1 << 40: 50} {
		if got := percent(live); got != want {
			t.Errorf("%d bytes: got %d, want %d", live, got, want)
		}
	}
}

func TestHugePagesLeaveTheHeapAsItWas(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(123))
	const size = 64 << 20
	UseHugePages(size)
	if live, percent := Live(), debug.SetGCPercent(123); live >= size || percent != 123 {
		t.Errorf("%d bytes live, at %d percent", live, percent)
	}
}

func TestLiveCountsWhatIsKept(t *testing.T) {
	kept := make([]byte, 8<<20)
	runtime.GC()
	if got := Live(); got < int64(len(kept)) {
		t.Errorf("got %d bytes", got)
	}
	runtime.KeepAlive(kept)
}
