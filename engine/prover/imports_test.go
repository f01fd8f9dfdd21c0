package prover_test

import (
	gobuild "go/build"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers lists the folders of internal from the bottom up. A package belongs to
// the longest entry that its path begins with. It may import what belongs to
// that entry or to a lower layer, so no method can import another.
var layers = [][]string{
	{"system"},
	{"search/sat", "portfolio/race"},
	{"analyse"},
	{"diagram"},
	{"method"},
	{"eliminate", "search/*", "extend/*"},
	{"portfolio", "extend/condition"},
}

// placeOf returns a package's entry, with any * filled in, and its layer or -1.
func placeOf(path string) (entry string, layer int) {
	folders := strings.Split(path, "/")
	for n := len(folders); n > 0; n-- {
		entry = strings.Join(folders[:n], "/")
		for _, name := range []string{entry, strings.Join(folders[:n-1], "/") + "/*"} {
			layer = slices.IndexFunc(layers, func(entries []string) bool { return slices.Contains(entries, name) })
			if layer >= 0 {
				return entry, layer
			}
		}
	}
	return path, -1
}

func TestImportsPointOneWay(t *testing.T) {
	const prefix = "github.com/sumcert/sumcert/engine/prover/internal/"
	seen := 0
	err := filepath.WalkDir("internal", func(folder string, d fs.DirEntry, err error) error {
		if err != nil || !d.IsDir() {
			return err
		}
		if strings.HasPrefix(d.Name(), "_") || d.Name() == "testdata" {
			return filepath.SkipDir
		}
		p, _ := gobuild.ImportDir(folder, 0) // a folder that only groups has no files
		if len(p.GoFiles) == 0 {
			return nil
		}
		path := strings.TrimPrefix(filepath.ToSlash(folder), "internal/")
		entry, layer := placeOf(path)
		if layer < 0 {
			t.Errorf("%s is in no layer", path)
		}
		for _, imported := range p.Imports {
			if imported, ours := strings.CutPrefix(imported, prefix); ours {
				seen++
				if other, below := placeOf(imported); other != entry && below >= layer {
					t.Errorf("%s imports %s, which is not below it", path, imported)
				}
			}
		}
		return nil
	})
	if err != nil || seen == 0 {
		t.Errorf("%d imports seen: %v", seen, err)
	}
}
