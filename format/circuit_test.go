package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
)

type lits = []problem.Lit

func TestQCIR(t *testing.T) {
	xor := func(b *problem.Builder) { b.Forall(1); b.Exists(2); b.Assert(b.Xor(1, -2)) }
	alternating := "exists(a) exists(b) forall(c) exists(d) output(g) g = or(a, b, c, d)"
	testMeanings(t, []meaning{
		{"plain", "#QCIR-G14 3|forall(1)|exists(2)|output(3)|3 = xor(1, -2)", byDefault, decide, 2, xor, nil},
		{"layout", "# note|g=XOR(a,|\t- A) # why|ForAll(a)exists()|exists(A)|OUTPUT ( g )", byDefault, decide, 2, xor, nil},
		{"keywords as names", "forall(and) exists(output) output(free) free = xor(and, -output)", byDefault, decide, 2, xor, nil},
		{"constants", "output(g) g = or(t, f) t = and() f = or()", byDefault, decide, 0,
			func(b *problem.Builder) { b.Assert(b.Or(b.And(), b.Or())) }, nil},
		{"ite", "free(c, t, e) output(-g) g = ite(c, t, -e)", byDefault, count, 3,
			func(b *problem.Builder) { b.Assert(-b.Ite(1, 2, -3)) }, nil},
		{"free comes first", "exists(y) free(x, unused) output(g) g = xor(x, y)", byDefault, count, 3,
			func(b *problem.Builder) { b.Show(1, 2); b.Assert(b.Xor(1, 3)) }, nil},
		{"nothing free", "free() exists(y) output(y)", byDefault, count, 1, func(b *problem.Builder) { b.Show(); b.Assert(1) }, nil},
		{"deciding with free", "free(x) forall(y) output(g) g = or(x, y)", decide, decide, 2,
			func(b *problem.Builder) { b.Forall(2); b.Clause(1, 2) }, nil},
		{"counting the outer block", alternating, count, count, 4,
			func(b *problem.Builder) { b.Show(1, 2); b.Forall(3); b.Exists(4); b.Clause(1, 2, 3, 4) }, nil},
		{"binding gates", "free(z) output(g) h = xor(x, y) r = restrict(-y; h) e = exists(y, x; h) g = forall(x; o) o = or(e, r)", byDefault, count, 3,
			func(b *problem.Builder) {
				h := b.Xor(2, 3)
				b.Show(1)
				b.Assert(b.ForallIn(lits{2}, b.Or(b.ExistsIn(lits{3, 2}, h), b.Restrict(lits{-3}, h))))
			}, nil},
		{"undeclared", "forall(x)|output(g)|g = or(x, y, z)", byDefault, decide, 3,
			func(b *problem.Builder) { b.Forall(1); b.Clause(1, 2, 3) }, []string{`f:3: "y" is neither declared nor a gate, and is taken as a free variable (and 1 more`}},
		{"bound and also free", "free() output(g) e = exists(x; x) g = xor(e, x)", byDefault, count, 1,
			func(b *problem.Builder) { b.Show(1); b.Assert(b.Xor(b.ExistsIn(lits{1}, 1), 1)) }, []string{`f:1: "x" is neither declared`}},
		{"unused gates", "free(x) output(x) g = exists(y; h) h = and(x, y)", byDefault, count, 1, func(b *problem.Builder) { b.Assert(1) }, nil},
		{"unused and undeclared", "exists(x) output(x) g = and(y)", byDefault, decide, 1,
			func(b *problem.Builder) { b.Assert(1) }, []string{`f:1: "y" is neither declared`}},
	})
}

func TestQCIRRefusals(t *testing.T) {
	testRefusals(t, byDefault, []refusal{
		{"#QCIR-G14", "f: the circuit has no output"},
		{"output(x)|output(x)", "f:2: a second output; the first is on line 1"},
		{"output(x, y)", "f:1: output takes 1 literal, not 2"},
		{"output(g)|input(x)", `f:2: "input" is not free, exists, forall or output`},
		{"output(g)|, g", `f:2: expected a statement, found ","`},
		{"output(g)|g = nand(x)", `f:2: expected and, or, xor, ite, exists, forall or restrict, found "nand"`},
		{"output(g)|g = and x", `f:2: expected "(", found "x"`},
		{"output(g)|g = and(x y)", `f:2: expected "," or ")", found "y"`},
		{"output(g)|g = and(x,)", `f:2: expected a name, found ")"`},
		{"output(g)|g = and(!x)", `f:2: expected a name, found "!"`},
		{"output(g)|g = and(--x)", `f:2: expected a name, found "-"`},
		{"output(g)|g = and(x,||", "f:2: expected a name, but the file ends"},
		{"output(g)|g = xor(x, y, z)", "f:2: xor takes 2 literals, not 3"},
		{"output(g)|g = ite(x, y)", "f:2: ite takes 3 literals, not 2"},
		{"output(g)|g = exists(x)", `f:2: expected "," or ";", found ")"`},
		{"output(g)|g = exists(x; x, y)", `f:2: expected 1 literal after ";", not 2`},
		{"output(g)|g = forall(-x; x)", `f:2: expected a variable, found the negation of "x"`},
		{"free(-x)", `f:1: expected a variable, found the negation of "x"`},
		{"output(g)|g = restrict(x, -x; x)", `f:2: restrict gives variable "x" both values`},
		{"free(x)|forall(x)", `f:2: variable "x" is declared twice`},
		{"exists(x)|forall(y)|exists(x)", `f:3: variable "x" is declared twice`},
		{"output(g)|g = exists(x, y; z)|g = exists(x; y, z)", `f:3: gate "g" is defined twice`},
		{"output(g)|g = and()|g = or()", `f:3: gate "g" is defined twice; first on line 2`},
		{"exists(g)|g = and()", `f:2: "g" is both a gate and`},
		{"g = and()|free(g)", `f:2: "g" is both a gate and`},
		{"g = and()|h = exists(g; g)", `f:2: "g" is both a gate and`},
		{"h = restrict(g; g)|g = and()", `f:2: "g" is both a gate and`},
		{"output(g)|g = and(h)|h = or(-g)", `f:2: gate "g" depends on itself`},
		{"exists(x)|output(x)|g = and(g)", `f:3: gate "g" depends on itself`},
		{"free(x)|output(x)|g = and(y)", `f:3: variable "y" is not declared and the output does not depend on it`},
	})
}

func TestAIGER(t *testing.T) {
	nand := func(b *problem.Builder) { b.Assert(b.Or(-b.And(2, -1))) }
	const gate = "aag 4 3 0 1 1|2|4|6|9|8 2 4"
	testMeanings(t, []meaning{
		{"ASCII", "aag 3 2 0 1 1|2|4|7|6 4 3", byDefault, count, 2, nand, nil},
		{"binary", "aig 3 2 0 1 1|7|\x02\x01i0 a|o0 out|c|\xff\r", byDefault, count, 2, nand, nil},
		{"comment without a line end", "aig 3 2 0 1 1|7|\x02\x01cn\x00\x00", byDefault, count, 2, nand, nil},
		{"inputs in the order listed", "|aag 9 2 0 1 1 0 0|18| 4 ||3|2 4 19|i1 7|c|6 2 2", byDefault, count, 2, nand, nil},
		{"bad signal", "aag 3 2 0 0 1 1|2|4|7|6 4 3|b0 1 x", decide, decide, 2, nand, nil},
		{"constraints", "aag 3 3 0 1 0 1 2|2|4|6|2|5|6|1|c1 always", byDefault, count, 3,
			func(b *problem.Builder) { b.Assert(-2); b.Assert(3); b.Assert(b.And()) }, nil},
		{"false", "aag 0 0 0 1 0|0", byDefault, count, 0, func(b *problem.Builder) { b.Clause() }, nil},
		{"levels", gate + "|i2 3 z|i0 10 x|i1 2 y", byDefault, decide, 3,
			func(b *problem.Builder) { b.Exists(2); b.Forall(3); b.Exists(1); b.Clause(-1, -2) }, nil},
		{"counting the outer levels", gate + "|i0 0 x|i1 2 y|i2 3 z", count, count, 3,
			func(b *problem.Builder) { b.Show(1, 2); b.Forall(3); b.Clause(-1, -2) }, nil},
	})
}

func TestRepeatsInQCIR(t *testing.T) {
	const plain = "free(z) exists(x, y) output(g) g = exists(u; h) h = ite(u, x, z)"
	const repeated = "free(z, z) exists(x, y, x) forall() free(z) exists(y) output(g) g = exists(u; h) h = ite(u, x, z) g = EXISTS(u;h)"
	if a, b := mustRead(t, plain, count), mustRead(t, repeated, count); a.Problem.Digest() != b.Problem.Digest() || a.Clauses != b.Clauses {
		t.Error("the repeats change the problem")
	}
}

func TestAIGERRefusals(t *testing.T) {
	testRefusals(t, byDefault, []refusal{
		{"aag 1 1 0 1", "f:1: malformed AIGER header"},
		{"aag 1 1 0 1 0 x", "f:1: malformed AIGER header"},
		{"aag 1 1 0 1 0 0 0 0 0 0", "f:1: malformed AIGER header"},
		{"aag 1 0 1 1 0|2 3|2", "f:1: the circuit has latches"},
		{"aag 1 1 0 1 0 0 0 1", "f:1: justice and fairness properties are not supported"},
		{"aag 1 1 0 1 0 0 0 0 1", "f:1: justice and fairness properties are not supported"},
		{"aag 1 1 0 0 0|2", "f:1: the circuit has no output and no bad signal"},
		{"aag 1 1 0 1 0|2", "f:2: expected an output or a bad signal, but the file ends"},
		{"aag 1 1 0 1 0|2 2|2", `f:2: expected an input, found "2 2"`},
		{"aag 2 1 0 1 1|2|4|4 2", `f:4: expected a gate's three literals, found "4 2"`},
		{"aag 1 1 0 1 0|2|4", `f:3: literal "4" is above the header's largest index, 1`},
		{"aag 1 1 0 1 0|3|2", "f:2: literal 3 cannot be defined"},
		{"aag 1 0 0 1 1|0|0 1 1", "f:3: literal 0 cannot be defined"},
		{"aag 2 1 0 1 1|2|2|2 1 1", "f:4: literal 2 is defined twice"},
		{"aag 2 1 0 1 0|2|5", "f:3: literal 5 is neither an input nor a gate"},
		{"aag 3 1 0 1 1|2|2|4 2 6", "f:4: literal 6 is neither an input nor a gate"},
		{"aag 3 1 0 1 2|2|2|4 6 2|6 5 2", "f:4: gate 4 depends on itself"},
		{"aag 2 1 0 1 0|2|2|4 2 2", "f:4: expected a symbol or a comment after the header's 0 gates"},
		{"aag 1 1 0 1 0|2|2|i1 x", `f:4: symbol "i1" names something that the header does not count`},
		{"aag 1 1 0 1 0|2|2|i0 0 x|i0 1 x", `f:5: input "i0" is named twice`},
		{"aag 2 2 0 1 0|2|4|2|i0 1 x|i1 y", `f:5: input i0 is named "LEVEL name" as in QAIGER, but i1 is not`},
		{"aag 1 1 0 2 0|2|2|3|i0 1 x", "f: a QAIGER circuit must have one output and no constraints"},
		{"aag 1 1 0 1 0 0 1|2|2|3|i0 1 x", "f: a QAIGER circuit must have one output and no constraints"},
		{"aig 3 1 0 1 1|2", "f:1: the header's largest index is 3, but inputs and gates add up to 2"},
		{"aig 2 1 0 1 1|4", "f: the file ends inside gate 1 of 1"},
		{"aig 2 1 0 1 1|4|\x00\x00", "f: gate 1 of 1 has an operand out of range"},
		{"aig 2 1 0 1 1|4|\x02\x03", "f: gate 1 of 1 has an operand out of range"},
		{"aig 1 1 0 1 0\r|2\r", "f:1: this binary AIGER file was damaged by saving it as text"},
		{"\ufeffaig 1 1 0 1 0|2", "f:1: this binary AIGER file was damaged by saving it as text"},
	})
}

// Each gate uses the one defined after it, which is the deepest case for a reader.
func TestMillionGateChains(t *testing.T) {
	n := 1_000_000
	if testing.Short() {
		n = 10_000
	}
	qcir := []byte("free(x, y)\noutput(0)\n")
	aiger := fmt.Appendf(nil, "aag %d 1 0 1 %d\n%d\n2\n", n+1, n, 2*n+2)
	for i := range n {
		qcir = fmt.Appendf(qcir, "%d=xor(%d,x)\n", i, i+1)
		aiger = fmt.Appendf(aiger, "%d %d 1\n", 2*i+2, 2*i+5)
	}
	qcir = fmt.Appendf(qcir, "%d=and(y)\n", n)
	for _, content := range [][]byte{qcir, aiger} {
		if f := mustRead(t, string(content), byDefault); f.Clauses < n {
			t.Errorf("%v: %d gates", f.Kind, f.Clauses)
		}
	}
}

func TestNames(t *testing.T) {
	const three = "aag 3 3 0 1 0|2|4|6|2|"
	for file, want := range map[string]string{
		"p cnf 3 0": "1 -2 3",
		"exists(7) free(x) output(g) g = forall(y; y)": "x -7 y",
		three + "i0 a[0]|i1 b":                         "a[0] -b 3",
		three + "i0 0 a|i1 1 b|i2 2 c":                 "a -b c",
		three + "i0 two words|i1 \x1b[0m|i2 -z":        "1 -2 3",
		three + "i0 a|i1 a|i2 b":                       "1 -2 3",
		three + "i0 3|i1 b":                            "1 -2 3",
		three + "i0 3|i1 1|i2 2":                       "3 -1 2",
	} {
		f := mustRead(t, lines(file), byDefault)
		if got := strings.Join([]string{f.Name(1), f.Name(-2), f.Name(3)}, " "); got != want {
			t.Errorf("%q: names %q, want %q", file, got, want)
		}
	}
}
