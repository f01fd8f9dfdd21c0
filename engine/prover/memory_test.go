package prover_test

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/prover"
)

// held returns what the runtime has taken from the system.
func held() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.Sys - stats.HeapReleased)
}

// limitProcess sets the runtime's limit for one test, and returns what is held now.
func limitProcess(t *testing.T, room int64) int64 {
	debug.FreeOSMemory()
	now := held()
	before := debug.SetMemoryLimit(now + room)
	t.Cleanup(func() { debug.SetMemoryLimit(before) })
	return now
}

func TestACallRecoversFromTheRuntimesLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("fills the memory once for each level of the split")
	}
	const room = 32 << 20
	hard, easy := hopeless(t), banded(t, 60, 5)
	before := limitProcess(t, room)
	_, err := prover.Prove(t.Context(), hard, io.Discard, prover.Options{Threads: 2})
	if !errors.Is(err, prover.ErrMemory) || !errors.As(err, new(*prover.StoppedError)) {
		t.Fatalf("got %v", err)
	}
	if kept := held() - before; kept > room/4 {
		t.Errorf("%d bytes were not given back", kept)
	}
	certify(t, easy, prover.Options{})
}

func TestAStopAfterTheAnswerKeepsItAndNamesTheCause(t *testing.T) {
	p := banded(t, 60, 5)
	want, _ := certify(t, p, prover.Options{})
	limitProcess(t, 1<<30)
	// The first bytes of the proof come once the answer is known.
	squeeze := writerFunc(func(b []byte) (int, error) {
		debug.SetMemoryLimit(1)
		return len(b), nil
	})
	_, err := prover.Prove(t.Context(), p, squeeze, prover.Options{Parts: 1})
	stopped, ok := errors.AsType[*prover.StoppedError](err)
	if !ok || !errors.Is(err, prover.ErrMemory) || !same(stopped.Answer, want.Answer) {
		t.Fatalf("got %v", err)
	}
	if said := stopped.Detail + strings.Join(stopped.Advice, " "); strings.Contains(said, "time") || !strings.Contains(said, "memory") {
		t.Errorf("it says %q", said)
	}
}

func TestWithoutATemporaryFolderDiagramsStayInMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("needs diagrams that fill megabytes")
	}
	p, dir := banded(t, 400, 14), t.TempDir()
	options := prover.Options{Threads: 1, Memory: 64 << 20, TempDir: dir}
	result, want := certify(t, p, options)
	for result.Stats.Spilled == 0 {
		options.Memory = options.Memory * 2 / 3
		result, want = certify(t, p, options)
	}
	options.TempDir = filepath.Join(dir, "missing")
	if result, got := certify(t, p, options); !bytes.Equal(got, want) || result.Stats.Spilled != 0 {
		t.Errorf("another proof, with %d bytes spilled", result.Stats.Spilled)
	}
	options.Memory /= 4
	_, err := prover.Prove(t.Context(), p, io.Discard, options)
	stopped, ok := errors.AsType[*prover.StoppedError](err)
	if !ok || !errors.Is(err, prover.ErrMemory) || !errors.Is(err, fs.ErrNotExist) || !strings.Contains(stopped.Advice[0], "TMPDIR") {
		t.Errorf("in too little memory: got %#v", err)
	}
}
