package endtoend_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// testManual runs the examples of the manual as they are printed: the blocks
// whose commands start with "$ ", each followed by its output.
func (bin commands) testManual(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the examples are for a Unix shell")
	}
	for _, page := range []string{"commands", "equivalence", "input", "marginals", "parts", "strategies"} {
		text, err := os.ReadFile(filepath.Join(root, "docs", page+".md"))
		must(t, err)
		clone := t.TempDir()
		for _, folder := range []string{"scripts", "testdata"} {
			must(t, os.CopyFS(filepath.Join(clone, folder), os.DirFS(filepath.Join(root, folder))))
		}
		for _, name := range []string{"prove", "check"} {
			must(t, os.Symlink(filepath.Join(string(bin), name), filepath.Join(clone, name)))
		}
		blocks := strings.Split(string(text), "```\n$ ")[1:]
		if len(blocks) == 0 {
			t.Errorf("%s.md has no example", page)
		}
		for _, block := range blocks {
			block, _, _ = strings.Cut(block, "\n```")
			t.Run(page, func(t *testing.T) { runExample(t, clone, block) })
		}
	}
}

func runExample(t *testing.T, folder, block string) {
	if strings.Contains(block, "$ certcheck") {
		t.Skip("needs QBFcert, and unrelated programs have the same name")
	}
	for _, tool := range []string{"awk", "berkeley-abc"} {
		if _, err := exec.LookPath(tool); err != nil && strings.Contains(block, tool+" ") {
			t.Skip("needs " + tool)
		}
	}
	for example := range strings.SplitSeq(block, "\n$ ") {
		command, want, _ := strings.Cut(example, "\n")
		sh := exec.CommandContext(t.Context(), "sh", "-c", command)
		sh.Dir = folder
		got, _ := sh.CombinedOutput() // some examples show a refusal
		if strings.TrimSpace(string(got)) != want {
			t.Errorf("$ %s\nprints\n%s\nand not\n%s", command, got, want)
		}
	}
}
