package main

import (
	"io/fs"
	"math"
	"strings"
	"syscall"
	"testing"
	"testing/fstest"
	"time"

	"github.com/sumcert/sumcert/cmd/internal/console"
	"github.com/sumcert/sumcert/engine/prover"
)

func TestHeapBudget(t *testing.T) {
	for memory, want := range map[int64]int64{0: 0, 1: 1, 4 << 20: 2 << 20, 256 << 20: 232 << 20} {
		if got := heapBudget(memory); got != want {
			t.Errorf("%d bytes: got %d, want %d", memory, got, want)
		}
	}
}

func TestCgroupMemory(t *testing.T) {
	const total = 1000
	for want, files := range map[uint64]map[string]string{
		total: {"proc/self/cgroup": "0::/a\n", "sys/fs/cgroup/a/memory.max": "max\n"},
		100:   {"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "500\n", "sys/fs/cgroup/a/memory.max": "100\n"},
		150:   {"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "500\n", "sys/fs/cgroup/a/memory.high": "150\n"},
		200:   {"proc/self/cgroup": "0::/hidden\n", "sys/fs/cgroup/memory.max": "200\n"},
		300: {
			"proc/self/cgroup": "5:cpu:/b\n4:memory:/a\n", "sys/fs/cgroup/memory/a/memory.limit_in_bytes": "300\n",
			"sys/fs/cgroup/memory/b/memory.limit_in_bytes": "1\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
		},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupMemory(root, total); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}

func TestProgressLine(t *testing.T) {
	var terminal strings.Builder
	line := &progressLine{terminal: &terminal, columns: func() int { return 0 }}
	at := func(seconds int) time.Time { return line.start.Add(time.Duration(seconds) * time.Second) }
	line.show(prover.Progress{Phase: "too early"}, at(0))
	line.show(prover.Progress{Phase: "solving", Done: 3, Total: 40, Nodes: 500, Memory: 1 << 20}, at(2))
	line.show(prover.Progress{Phase: "proving"}, at(61))
	line.erase()
	line.show(prover.Progress{Phase: "too late"}, at(62))
	want := "\r2s solving: 3 of 40, 500 nodes, 1 MiB" +
		"\r1m1s proving: 0 nodes, 0 B           " +
		"\r                                     \r"
	if terminal.String() != want {
		t.Errorf("got %q, want %q", terminal.String(), want)
	}
}

func TestProgressLogHasALineASecond(t *testing.T) {
	var notes strings.Builder
	log := &progressLog{console: console.New("prove", nil, &notes)}
	for _, milliseconds := range []int{900, 1000, 1900, 3500} {
		log.show(prover.Progress{Phase: "solving"}, log.start.Add(time.Duration(milliseconds)*time.Millisecond))
	}
	want := "prove: progress: 1s solving: 0 nodes, 0 B\nprove: progress: 3s solving: 0 nodes, 0 B\n"
	if notes.String() != want {
		t.Errorf("got %q, want %q", notes.String(), want)
	}
}

func TestProgressLineFitsANarrowTerminal(t *testing.T) {
	var terminal strings.Builder
	width := 20
	line := &progressLine{terminal: &terminal, columns: func() int { return width }}
	line.show(prover.Progress{Phase: "solving", Done: 3, Total: 40}, line.start.Add(time.Second))
	width = 5
	line.erase()
	if want := "\r1s solving: 3 of 40\r    \r"; terminal.String() != want {
		t.Errorf("got %q, want %q", terminal.String(), want)
	}
}

func TestLimitsOnMappings(t *testing.T) {
	root := fstest.MapFS{"proc/self/status": {Data: []byte("VmPeak:\t 9 kB\nVmSize:\t    2048 kB\n")}}
	if got := mapped(root, "VmSize:"); got != 2<<20 {
		t.Errorf("%d bytes are mapped", got)
	}
	for _, test := range []struct {
		memory int64
		room   uint64
		want   int64
	}{{0, math.MaxUint64, 0}, {5, math.MaxUint64, 5}, {0, 1 << 30, 1 << 29}, {1 << 40, 1 << 30, 1 << 29}, {5, 1 << 30, 5}, {0, 0, 32 << 20}} {
		if got := withinAddresses(test.memory, test.room); got != test.want {
			t.Errorf("%+v: got %d", test, got)
		}
	}
}

func TestAFullDiskIsKnownOnWindows(t *testing.T) {
	for code, full := range map[syscall.Errno]bool{112: true, 39: true, 1295: true, 5: false} {
		if isDiskFull(&fs.PathError{Op: "write", Err: code}, "windows") != full {
			t.Errorf("error %d: want %v", code, full)
		}
	}
}
