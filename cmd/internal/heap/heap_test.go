package heap

import (
	"runtime"
	"testing"
)

func TestPercentFallsAsTheHeapGrows(t *testing.T) {
	for live, want := range map[int64]int{0: 800, 16 << 20: 200, 64 << 20: 50, 1 << 40: 50} {
		if got := percent(live); got != want {
			t.Errorf("%d bytes: got %d, want %d", live, got, want)
		}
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
