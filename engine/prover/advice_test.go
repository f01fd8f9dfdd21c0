package prover

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestAdviceOnMemoryNamesWhatFillsIt(t *testing.T) {
	d := &division{Options: Options{Parts: 1 << 20, Memory: 64 << 20}, listed: 16}
	want := func(words string) {
		t.Helper()
		if advice := d.adviceOnMemory(); len(advice) != 1 || !strings.Contains(advice[0], words) {
			t.Errorf("got %q, want %q", advice, words)
		}
	}
	want("more parts")
	d.listed = 1 << 20
	want("fewer")
	d.contents.Folder = filepath.Join(t.TempDir(), "missing")
	if _, err := d.contents.Write(make([]byte, 8<<20)); err != nil {
		t.Fatal(err)
	}
	want("TMPDIR")
}
