package main

import (
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/sumcert/sumcert/engine/prover"
)

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "100": 100, "100B": 100, "8GiB": 8 << 30, "8g": 8 << 30, "1.5 MiB": 3 << 19, "2GB": 2e9, "1T": 1 << 40,
	} {
		if got, err := parseSize(text); err != nil || got != want {
			t.Errorf("%q: got %d, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "GiB", "-1", "8 gigs", "1e3", "1.2.3", "NaN", "99999999TiB"} {
		if got, err := parseSize(text); err == nil {
			t.Errorf("%q: got %d", text, got)
		}
	}
}

func TestFormatSize(t *testing.T) {
	for bytes, want := range map[int64]string{1023: "1023 B", 1 << 10: "1 KiB", 3 << 19: "1.5 MiB", 1 << 50: "1024 TiB"} {
		if got := formatSize(bytes); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestHeapBudget(t *testing.T) {
	for memory, want := range map[int64]int64{0: 0, 1: 1, 4 << 20: 2 << 20, 256 << 20: 232 << 20} {
		if got := heapBudget(memory); got != want {
			t.Errorf("%d bytes: got %d, want %d", memory, got, want)
		}
	}
}

func TestParseTime(t *testing.T) {
	for text, want := range map[string]time.Duration{"0": 0, "10m": 10 * time.Minute, "10.0s": 10 * time.Second, "1.5": 1500 * time.Millisecond} {
		if got, err := parseTime(text); err != nil || got != want {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "-1s", "soon"} {
		if got, err := parseTime(text); err == nil {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestCgroupMemory(t *testing.T) {
	const total = 1000
	for want, files := range map[uint64]map[string]string{
		total: {"proc/self/cgroup": "0::/a\n", "sys/fs/cgroup/a/memory.max": "max\n"},
		100:   {"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "500\n", "sys/fs/cgroup/a/memory.max": "100\n"},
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
	line := &progressLine{terminal: &terminal}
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
