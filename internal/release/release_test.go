package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/sumcert/sumcert/internal/version"
)

func TestChecksumsDependOnContentAlone(t *testing.T) {
	sums := func(file fstest.MapFile) string {
		out := t.TempDir()
		if err := writeArchive(filepath.Join(out, "a.tar.gz"), fstest.MapFS{"cmd/a.go": &file}); err != nil {
			t.Fatal(err)
		}
		if err := writeSums(out, []string{"a.tar.gz"}); err != nil {
			t.Fatal(err)
		}
		text, err := os.ReadFile(filepath.Join(out, sumsFile))
		if err != nil || !strings.HasSuffix(string(text), "  a.tar.gz\n") {
			t.Fatalf("got %q, %v", text, err)
		}
		return string(text)
	}
	first := sums(fstest.MapFile{Data: []byte("a"), Mode: 0o600})
	if first != sums(fstest.MapFile{Data: []byte("a"), Mode: 0o777, ModTime: time.Unix(1e9, 0)}) {
		t.Error("times or permissions change the archive")
	}
	if first == sums(fstest.MapFile{Data: []byte("b"), Mode: 0o600}) {
		t.Error("content does not change the archive")
	}
}

func TestArchiveIsNamedForTheRelease(t *testing.T) {
	line, err := exec.CommandContext(t.Context(), "go", "run", "../../cmd/check", "--version").Output()
	if err != nil || !strings.Contains(string(line), " "+version.Release+",") {
		t.Errorf("check --version prints %q, %v; want the version %s", line, err, version.Release)
	}
}
