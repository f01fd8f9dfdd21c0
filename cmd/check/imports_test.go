package main

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/sumcert/sumcert/"

// TestLinksOnlyWhatIsTrusted lists what check may link, so that a new package
// is untrusted until someone adds it here.
func TestLinksOnlyWhatIsTrusted(t *testing.T) {
	trusted := []string{
		module + "cmd/check",
		module + "cmd/internal/atomicfile",
		module + "cmd/internal/cmdline",
		module + "cmd/internal/console",
		module + "cmd/internal/heap",
		module + "cmd/internal/results",
		module + "engine/budget",
		module + "engine/checker",
		module + "engine/problem",
		module + "engine/internal/derive",
		module + "engine/internal/diagram",
		module + "engine/internal/field",
		module + "engine/internal/meter",
		module + "engine/internal/model",
		module + "engine/internal/plan",
		module + "engine/internal/protocol",
		module + "format/...",
		module + "internal/version",
		module + "transcript",
		"github.com/klauspost/compress/...",
		"github.com/klauspost/cpuid/v2",
		"github.com/ulikunitz/xz/...",
		"github.com/zeebo/blake3/...",
		"golang.org/x/sys/unix",
	}
	forbidden := []string{"net/...", "os/exec", "plugin", "runtime/cgo"}

	for _, target := range []string{"linux/amd64", "darwin/arm64", "windows/amd64", "wasip1/wasm"} {
		packages := linked(t, target)
		if !slices.ContainsFunc(packages, func(p listed) bool { return p.ImportPath == module+"engine/checker" }) {
			t.Errorf("%s: the list lacks the checker", target)
		}
		for _, p := range packages {
			switch {
			case matches(forbidden, p.ImportPath), !p.Standard && !matches(trusted, p.ImportPath):
				t.Errorf("%s: check links %s", target, p.ImportPath)
			case len(p.CgoFiles) > 0:
				t.Errorf("%s: %s uses cgo", target, p.ImportPath)
			case len(p.SFiles) > 0 && strings.HasPrefix(p.ImportPath, module):
				t.Errorf("%s: %s has assembly", target, p.ImportPath)
			}
		}
	}
}

func matches(patterns []string, path string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		root, isTree := strings.CutSuffix(pattern, "/...")
		return path == root || (isTree && strings.HasPrefix(path, root+"/"))
	})
}

type listed struct {
	ImportPath       string
	Standard         bool
	CgoFiles, SFiles []string
}

func linked(t *testing.T, target string) (packages []listed) {
	t.Helper()
	system, arch, _ := strings.Cut(target, "/")
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", "-json=ImportPath,Standard,CgoFiles,SFiles", ".")
	list.Env = append(list.Environ(), "GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=1")
	list.Stderr = t.Output()
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p listed
		if err := decoder.Decode(&p); err != nil {
			t.Fatal(err)
		}
		packages = append(packages, p)
	}
	return packages
}
