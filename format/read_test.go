package format_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format"
)

const (
	byDefault problem.Question = 0
	decide                     = problem.Decide
	count                      = problem.Count
)

// lines lets a test write a file on one line, with | for each line end.
func lines(s string) string { return strings.ReplaceAll(s, "|", "\n") + "\n" }

func read(content string, q problem.Question) (*format.Formula, error) {
	return format.Read(strings.NewReader(content), format.Options{Question: q, Name: "f"})
}

func mustRead(t testing.TB, content string, q problem.Question) *format.Formula {
	t.Helper()
	f, err := read(content, q)
	if err != nil {
		t.Fatalf("%v, in:\n%.500s", err, content)
	}
	return f
}

func rat(s string) *big.Rat {
	r, _ := new(big.Rat).SetString(s)
	return r
}

// A meaning is a file and the builder's calls that it has to amount to.
type meaning struct {
	name, file string
	ask, want  problem.Question // the question passed, and the one that results
	variables  int
	build      func(b *problem.Builder)
	warnings   []string // how each begins
}

func testMeanings(t *testing.T, tests []meaning) {
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			var b problem.Builder
			b.EnsureVariables(test.variables)
			test.build(&b)
			want, err := b.Build(test.want)
			if err != nil {
				t.Fatal(err)
			}
			f := mustRead(t, lines(test.file), test.ask)
			if f.Problem.Digest() != want.Digest() {
				t.Error("the file was read as another problem")
			}
			// check names the question that prove may have left to the default.
			if mustRead(t, lines(test.file), test.want).Problem.Digest() != want.Digest() {
				t.Error("naming the question changes the problem")
			}
			begins := func(w format.Warning, start string) bool { return strings.HasPrefix(w.String(), start) }
			if !slices.EqualFunc(f.Warnings, test.warnings, begins) {
				t.Fatalf("warnings %q, want %q", f.Warnings, test.warnings)
			}
			_, err = format.Read(strings.NewReader(lines(test.file)), format.Options{Question: test.ask, Name: "f", Strict: true})
			if len(f.Warnings) == 0 && err != nil || len(f.Warnings) > 0 && (err == nil || err.Error() != f.Warnings[0].String()) {
				t.Errorf("strict reading gives %v, with warnings %q", err, f.Warnings)
			}
		})
	}
}

// A refusal is a file and the beginning of its error.
type refusal struct{ file, message string }

func testRefusals(t *testing.T, q problem.Question, tests []refusal) {
	t.Helper()
	for _, test := range tests {
		if _, err := read(lines(test.file), q); err == nil || !strings.HasPrefix(err.Error(), test.message) {
			t.Errorf("%.80q:\n got %v\nwant %s", test.file, err, test.message)
		}
	}
}

func TestDescription(t *testing.T) {
	type description struct {
		kind                string
		variables, clauses  int
		weighted, projected bool
	}
	for _, test := range []struct {
		file string
		q    problem.Question
		want description
	}{
		{"p cnf 3 1|1 0", byDefault, description{"DIMACS", 3, 1, false, false}},
		{"c t wmc|p cnf 3 0", byDefault, description{"DIMACS", 3, 0, true, false}},
		{"p cnf 3 0|c ind 1 2 3 0", byDefault, description{"DIMACS", 3, 0, false, true}},
		{"p cnf 1 0|c p show 1|w 1 1", byDefault, description{"DIMACS", 1, 0, true, true}},
		{"p cnf 1 0|c p show 1|w 1 1", decide, description{"DIMACS", 1, 0, false, false}},
		{"p cnf 1 9|e 0|2 0", byDefault, description{"QDIMACS", 1, 9, false, false}},
		{"p cnf 2 0|e 1 0", count, description{"QDIMACS", 2, 0, false, false}},
		{"p cnf 2 0|a 1 0", count, description{"QDIMACS", 2, 0, false, true}},
		{"free(x,y) output(g) g=or(x)", byDefault, description{"QCIR", 2, 1, false, false}},
		{"free(x) exists(y) output(x)", byDefault, description{"QCIR", 2, 0, false, true}},
		{"aag 3 2 0 1 1|2|4|6|6 2 4", byDefault, description{"AIGER", 2, 1, false, false}},
		{"aig 1 1 0 1 0|2|i0 1 x", count, description{"QAIGER", 1, 0, false, true}},
	} {
		f := mustRead(t, lines(test.file), test.q)
		if got := (description{f.Kind.String(), f.Variables, f.Clauses, f.Weighted, f.Projected}); got != test.want {
			t.Errorf("%q: got %+v, want %+v", test.file, got, test.want)
		}
	}
}

func TestNameSettlesOnlyAnOpenQuestion(t *testing.T) {
	const plain = "p cnf 1 1|1 0"
	for _, test := range []struct {
		name, file string
		ask, want  problem.Question
	}{
		{"a.qdimacs", plain, byDefault, decide},
		{"a.qcnf", plain, byDefault, decide},
		{"A.QDIMACS.GZ", plain, byDefault, decide},
		{"a.qcnf.xz.zst", plain, byDefault, decide},
		{"a.qdimacs", plain, count, count},
		{"a.qdimacs.cnf", plain, byDefault, count},
		{"a.qdimacs/gz", plain, byDefault, count},
		{"qdimacs.gz", plain, byDefault, count},
		{"a.qdimacs", "c t mc|" + plain, byDefault, count},
		{"a.qdimacs", plain + "|c ind 1 0", byDefault, count},
		{"a.qdimacs", plain + "|w 1 0.5", byDefault, count},
		{"a.qdimacs", "free(x) output(x)", byDefault, count},
		{"a.cnf", "p cnf 1 1|e 1 0|1 0", byDefault, decide},
	} {
		f, err := format.Read(strings.NewReader(lines(test.file)), format.Options{Question: test.ask, Name: test.name})
		if err != nil {
			t.Fatal(err)
		}
		// check reads the formula under any name, with the proof's question.
		if want := mustRead(t, lines(test.file), test.want); f.Problem.Digest() != want.Problem.Digest() || f.Kind != want.Kind {
			t.Errorf("%s with %q: got %v of %v", test.name, test.file, f.Problem.Question(), f.Kind)
		}
	}
}

func TestCommentsThatLookLikeCircuits(t *testing.T) {
	for _, comment := range []string{"c = 3", "c=======", "c (c) 2020", "c output(g)", "c aag 1 1 0 1 0", "c #QCIR-G14"} {
		if f := mustRead(t, lines(comment+"|p cnf 1 0"), byDefault); f.Kind != format.DIMACS {
			t.Errorf("%q makes the file %v", comment, f.Kind)
		}
	}
	if f := mustRead(t, lines("c = and(p)|free(p)|output(c)"), byDefault); f.Kind != format.QCIR {
		t.Errorf("a gate named c makes the file %v", f.Kind)
	}
}
