package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format"
)

const casesDir = "../testdata/cases"

// A sample is a row of answers.tsv.
type sample struct {
	file    string
	options format.Options
	answer  string
}

func readCase(t testing.TB, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(casesDir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func samples(t testing.TB) []sample {
	t.Helper()
	questions := map[string]problem.Question{"--count": count, "--decide": decide}
	var all []sample
	for _, row := range strings.Split(strings.TrimSpace(readCase(t, "answers.tsv")), "\n")[1:] {
		cells := strings.Split(row, "\t")
		all = append(all, sample{cells[0], format.Options{Question: questions[cells[1]], Strict: cells[1] == "--strict"}, cells[2]})
	}
	return all
}

func (s sample) read() (*format.Formula, error) {
	return format.ReadFile(filepath.Join(casesDir, s.file), s.options)
}

// A proof names its problem by the digest, so a changed line in digests.tsv
// means that old proofs no longer verify. Lines may only be added.
func TestDigestsAreFrozen(t *testing.T) {
	golden, err := os.ReadFile("testdata/digests.tsv")
	if err != nil {
		t.Fatal(err)
	}
	frozen := strings.Fields(strings.ReplaceAll(string(golden), "\t", ","))
	for _, s := range samples(t) {
		if _, err := s.read(); (err != nil) != (s.answer == "error") {
			t.Errorf("%s: got the error %v, want %s", s.file, err, s.answer)
		}
		if s.answer == "error" {
			continue
		}
		for _, s.options.Question = range []problem.Question{decide, count} {
			digest := "error"
			if f, err := s.read(); err == nil {
				digest = fmt.Sprintf("%x", f.Problem.Digest())
			}
			if !slices.Contains(frozen, fmt.Sprintf("%s,%v,%s", s.file, s.options.Question, digest)) {
				t.Errorf("not in digests.tsv: %s\t%v\t%s", s.file, s.options.Question, digest)
			}
		}
	}
}
