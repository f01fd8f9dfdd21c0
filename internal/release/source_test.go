package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"testing/fstest"
)

// archiveOf returns the source archive of a folder, and where its files are staged.
func archiveOf(t *testing.T, folder string) (archive, stage string) {
	t.Helper()
	t.Chdir(folder)
	stage, name := t.TempDir(), filepath.Join(t.TempDir(), "source.tar.gz")
	if err := stageSource(t.Context(), stage); err != nil {
		t.Fatal(err)
	}
	if err := writeArchive(name, os.DirFS(stage)); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content), stage
}

func fill(t *testing.T, folder string, names ...string) {
	t.Helper()
	files := fstest.MapFS{}
	for _, name := range names {
		files[name] = &fstest.MapFile{Data: []byte(name)}
	}
	if err := os.CopyFS(folder, files); err != nil {
		t.Fatal(err)
	}
}

func TestArchiveTakesOnlyTrackedFiles(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not installed")
	}
	clone := t.TempDir()
	fill(t, clone, "go.mod", "cmd/a b.go", "vendor/modules.txt")
	for _, args := range [][]string{{"init", "-q"}, {"add", "."}} {
		if out, err := exec.CommandContext(t.Context(), "git", append([]string{"-C", clone}, args...)...).CombinedOutput(); err != nil {
			t.Fatalf("git %s: %v: %s", args[0], err, out)
		}
	}
	first, unpacked := archiveOf(t, clone)
	if !exists(filepath.Join(unpacked, "cmd/a b.go")) {
		t.Error("a tracked file is missing")
	}
	for name, folder := range map[string]string{"a clone": clone, "an unpacked archive": unpacked} {
		fill(t, folder, "check", "proofs/a.proof", "dist/SHA256SUMS")
		if again, _ := archiveOf(t, folder); again != first {
			t.Errorf("%s that has been worked in gives another archive", name)
		}
	}
}
