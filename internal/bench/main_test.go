//go:build unix

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// mocks makes a folder of shell scripts that stand in for the tools, and puts it on PATH.
// Unless changed, they find every QBF false and count 64 models.
func mocks(t *testing.T, changes map[string]string) string {
	t.Helper()
	const answer = `case "$*" in *.cnf*) answer=64;; *) answer=false;; esac; `
	dir := t.TempDir()
	for name, script := range map[string]string{
		"prove":  answer + `[ "$1" = -o ] && printf 1234 >"$2"; echo "{\"answer\":\"$answer\"}"`,
		"check":  answer + `echo "{\"answer\":\"$answer\",\"verified\":true}"`,
		"blic":   `printf '0\n\n    Verifier:  0.25\n  Bytes sent: ..... 400\n    To Verifier: 100\n'`,
		"depqbf": "exit 20", "buddy": "exit 20", "d4": "echo s 64", "cadical": "", "drat-trim": "",
		"cpog-gen":   `echo proof >"$3"`,
		"cpog-check": `echo "CHECK: FULL-PROOF SUCCESS."; echo "CHECK: Regular model count = 64"`,
	} {
		if changed, ok := changes[name]; ok {
			script = changed
		}
		log := `echo "` + name + ` $*" >>"$(dirname "$0")/log"`
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+log+"\n"+script+"\n"), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	return dir
}

func expect(t *testing.T, status int, args []string, wants ...string) {
	t.Helper()
	var output strings.Builder
	if got := run(t.Context(), args, &output, &output); got != status {
		t.Errorf("%v: exit status %d, want %d\n%s", args, got, status, output.String())
	}
	text := strings.Join(strings.Fields(output.String()), " ")
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%v: no %q in\n%s", args, want, output.String())
		}
	}
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestToolsTakeTurnsAndGetTheOrder(t *testing.T) {
	dir := mocks(t, nil)
	args := strings.Fields("-gen domino:5 -gen chain:6 -runs 2 -blic blic -depqbf depqbf -buddy buddy " +
		"-d4 d4 -cpog-gen cpog-gen -cpog-check cpog-check")
	expect(t, 0, append(args, "-bin", dir, "-plot", filepath.Join(dir, "plot.svg")),
		"| 4 B | 400 B | 100 |", "| 250 ms |", "sumcert solves 1 and CPOG solves 1")
	var got []string
	for line := range strings.Lines(read(t, dir, "log")) {
		tool := strings.Fields(line)[0]
		if strings.Contains(line, "domino-5.order") {
			tool += "+order"
		}
		got = append(got, tool)
	}
	const onDomino, onChain = "blic+order buddy+order check depqbf prove+order prove+order", "check cpog-check cpog-gen d4 prove prove"
	var rounds []string
	for round := range slices.Chunk(got, 6) {
		rounds = append(rounds, strings.Join(slices.Sorted(slices.Values(round)), " "))
	}
	if !slices.Equal(rounds, []string{onDomino, onDomino, onChain, onChain}) || slices.Equal(got[:6], got[6:12]) {
		t.Errorf("ran %s", got)
	}
	if !strings.Contains(read(t, dir, "plot.svg"), ">domino-5<") {
		t.Error("the plot lacks a file")
	}
}

func TestVariantsMustWriteTheSameProof(t *testing.T) {
	const answer = `; echo '{"answer":"false"}'`
	args := func(dir string) []string {
		return append(strings.Fields("-gen domino:5 -runs 1 -one-thread -without-avx512 -cudd buddy -bin"), dir,
			"-baseline", dir, "-json", filepath.Join(dir, "all.json"), "-plot", filepath.Join(dir, "plot.svg"))
	}
	dir := mocks(t, nil)
	expect(t, 0, args(dir), "sumcert and one thread without AVX-512", "sumcert and baseline", "sumcert and CUDD")
	if !strings.Contains(read(t, dir, "all.json"), `"baseline without AVX-512"`) || strings.Contains(read(t, dir, "plot.svg"), "AVX") {
		t.Error("the variants belong in the JSON, and not in the plot")
	}
	dir = mocks(t, map[string]string{"prove": `[ "$1" = -o ] && echo "x$GODEBUG" >"$2"` + answer})
	t.Setenv("GODEBUG", "")
	expect(t, 1, args(dir), "sumcert without AVX-512 writes another proof")
	dir = mocks(t, map[string]string{"prove": `[ "$1" = -o ] && echo "$3" >"$2"` + answer})
	expect(t, 1, args(dir), "one thread writes another proof")
}

func TestOutcomes(t *testing.T) {
	for _, c := range []struct {
		tool, script string
		status       int
		want         string
	}{
		{"depqbf", "exit 10", 1, "DepQBF says true"},
		{"depqbf", "echo broken >&2; exit 7", 0, `DepQBF failed: depqbf: exit status 7: "broken"`},
		{"prove", "exit 3", 0, "| limit |"},
		{"prove", "exit 2", 1, "| failed |"},
		{"check", `echo '{"answer":"false"}'`, 1, "check does not confirm"},
		{"check", `echo '{"answer":"true","verified":true}'`, 1, "check does not confirm"},
		{"blic", "echo 0", 0, "blic failed"},
	} {
		dir := mocks(t, map[string]string{c.tool: c.script})
		expect(t, c.status, append(strings.Fields("-gen parity:2 -runs 1 -blic blic -depqbf depqbf -bin"), dir), c.want)
	}
	expect(t, 1, []string{"-gen", "domino:2", "-runs", "1", "-bin", mocks(t, nil)}, "the construction says true")
}

func TestLimitEndsATool(t *testing.T) {
	dir := mocks(t, map[string]string{"depqbf": "sleep 600"})
	expect(t, 0, append(strings.Fields("-gen parity:2 -runs 1 -limit 50ms -depqbf depqbf -bin"), dir), "DepQBF solves 0")
}

func TestWriteAndShuffle(t *testing.T) {
	plain, direct, copied := t.TempDir(), t.TempDir(), t.TempDir()
	expect(t, 0, []string{"-gen", "domino:6", "-write", plain})
	expect(t, 0, []string{"-gen", "domino:6", "-shuffle", "0", "-write", direct})
	expect(t, 0, []string{plain, "-shuffle", "0", "-write", copied})
	for _, name := range []string{"domino-6.qdimacs", "domino-6.order"} {
		if read(t, direct, name) != read(t, copied, name) || read(t, direct, name) == read(t, plain, name) {
			t.Errorf("%s is not shuffled alike from the generator and from a file", name)
		}
	}
	expect(t, 1, []string{plain, "-shuffle", "0", "-write", plain}, "is an input")
	expect(t, 1, []string{plain, direct, "-shuffle", "0", "-write", copied}, "share the name")
}

func TestUsage(t *testing.T) {
	expect(t, 0, []string{"-help"}, "pigeonhole")
	expect(t, 2, nil, "no formulas")
	expect(t, 2, []string{"-gen", "grid:0"}, "from 1 to")
	expect(t, 2, []string{"-gen", "grid:1", "-cpog-gen", "x"}, "needs all of")
	expect(t, 1, []string{"-gen", "grid:1", "-bin", t.TempDir()}, "prove")
}
