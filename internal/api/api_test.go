package api

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
)

const listFile = "testdata/api.txt"

var add = flag.Bool("add", false, "add new exported declarations to "+listFile)

func TestExportedDeclarationsAreFrozen(t *testing.T) {
	text, err := os.ReadFile(listFile)
	if err != nil {
		t.Fatal(err)
	}
	frozen := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	current := declarations(t)

	for _, line := range without(frozen, current) {
		t.Errorf("gone or changed, which breaks programs that use it; restore it, and add a new name if need be:\n%s", line)
	}
	for _, line := range current {
		if strings.Contains(line, "internal/") {
			t.Errorf("uses a type that other modules cannot name:\n%s", line)
		}
	}
	added := without(current, frozen)
	switch {
	case len(added) == 0 || t.Failed():
	case *add:
		if err := os.WriteFile(listFile, []byte(strings.Join(current, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	default:
		t.Errorf("newly exported:\n%s\nUnexport these, or keep them for good with: go test ./internal/api -add", strings.Join(added, "\n"))
	}
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}
