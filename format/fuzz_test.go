package format_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format"
)

func FuzzDIMACS(f *testing.F) {
	fuzzRead(f, `(cnf|dimacs)$`, "p cnf 9 1\nc p weight 1 1e-3\nx1 2 0 c\n%\n")
}

func FuzzQCIR(f *testing.F) {
	fuzzRead(f, `qcir$`, "free() output(g) g = forall(x; h) h = ite(x, y, -y)")
}

func FuzzAIGER(f *testing.F) {
	fuzzRead(f, `(aag|qaig)$`, "aig 4 2 0 1 2 1 1\n8\n7\n3\n\x02\x01\x02\x04i0 a\nc\n")
}

func FuzzCompressed(f *testing.F) { fuzzRead(f, `^packed`, inGzip(f, inXZ(f, randomCNF(9, 8)))) }

func fuzzRead(f *testing.F, files, seed string) {
	f.Add(seed)
	for _, s := range samples(f) {
		if content := readCase(f, s.file); regexp.MustCompile(files).MatchString(s.file) && len(content) < 1000 {
			f.Add(content)
		}
	}
	// Millions of unused variables are legal, and would only slow the search.
	large := regexp.MustCompile(`(^|\D)[1-9]\d{5,7}(\D|$)`)
	f.Fuzz(func(t *testing.T, content string) {
		if large.MatchString(content) {
			t.Skip()
		}
		for _, q := range []problem.Question{byDefault, decide, count} {
			formula, err := read(content, q)
			if err != nil {
				checkError(t, err)
				continue
			}
			checkFormula(t, formula)
			if mustRead(t, content, formula.Problem.Question()).Problem.Digest() != formula.Problem.Digest() {
				t.Error("reading again, with the question named, gives another problem")
			}
		}
	})
}

// checkError also holds the readers to finding every mistake before the builder does.
func checkError(t *testing.T, err error) {
	if _, ok := errors.AsType[*format.Error](err); !ok || errors.Is(err, problem.ErrInvalid) {
		t.Errorf("unexpected kind of error: %v", err)
	}
	checkPrintable(t, err.Error())
}

func checkPrintable(t *testing.T, s string) {
	if strings.ContainsFunc(s, unicode.IsControl) || len(s) > 1000 {
		t.Errorf("not fit for a terminal: %q", s)
	}
}

func checkFormula(t *testing.T, f *format.Formula) {
	for _, w := range f.Warnings {
		checkPrintable(t, w.String())
	}
	names := []string{"#"} // keeps the first name from passing for a magic number
	for x := range min(f.Problem.Variables(), 50) {
		names = append(names, f.Name(problem.Lit(x+1)))
	}
	order, err := f.ReadOrder(strings.NewReader(strings.Join(names, "\n")), "")
	if err != nil || len(order) != len(names)-1 {
		t.Fatalf("the names %q are not an order: %v", names, err)
	}
	for i, x := range order {
		if int(x) != i+1 {
			t.Errorf("the name of %d stands for %d", i+1, x)
		}
	}
}

func FuzzOrder(f *testing.F) {
	formula := mustRead(f, lines("aag 3 3 0 1 0|2|4|6|2|i1 b"), byDefault)
	f.Add("3 b # top\r\n1")
	f.Add("\xff\xfe1\x00")
	f.Fuzz(func(t *testing.T, content string) {
		order, err := formula.ReadOrder(strings.NewReader(content), "")
		if err != nil {
			checkError(t, err)
		}
		seen := map[problem.Lit]bool{}
		for _, x := range order {
			if x < 1 || x > 3 || seen[x] {
				t.Fatalf("%v is not an order", order)
			}
			seen[x] = true
		}
	})
}
