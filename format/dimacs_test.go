package format_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
)

func twoClauses(b *problem.Builder) { b.Clause(1, -2); b.Clause(2, 3) }

func clauseAndXor(b *problem.Builder) { b.Clause(1, 2); b.Parity(1, -2, 3) }

func TestClauses(t *testing.T) {
	testMeanings(t, []meaning{
		{"plain", "p cnf 3 2|1 -2 0|2 3 0", byDefault, count, 3, twoClauses, nil},
		{"decided", "p cnf 3 2|1 -2 0|2 3 0", decide, decide, 3, twoClauses, nil},
		{"layout", "c|| p\tcnf  3 2 |1|comment 0|-2 0 2|  c 7|3\t0", byDefault, count, 3, twoClauses, nil},
		{"comments after words", "p cnf 3 2 c header|1 -2 c 3|0 2 3 0 c 1 0", byDefault, count, 3, twoClauses, nil},
		{"spellings", "p cnf 03 2|+1 -0000000000002 00|02 3 0", byDefault, count, 3, twoClauses, nil},
		{"repeats and tautologies", "p cnf 3 3|-2 1 1 0|3 -3 0|2 3 0", byDefault, count, 3, twoClauses, nil},
		{"empty clause", "p cnf 0 1|0", byDefault, count, 0, func(b *problem.Builder) { b.Clause() }, nil},
		{"SATLIB", "p cnf 3 2|1 -2 0|2 3 0|%|0|", byDefault, count, 3, twoClauses, nil},
		{"text after %", "p cnf 3 2|1 -2 0|2 3 0|%|1 0", byDefault, count, 3, twoClauses, []string{`f:4: "%" ends the formula`}},
		{"XOR counted", "p cnf 3 2|x1 -2 3 0|1 2 0", byDefault, count, 3, clauseAndXor, nil},
		{"XOR not counted", "p cnf 3 1|1 2 0 x -2|1 3 0", byDefault, count, 3, clauseAndXor, nil},
		{"XOR negated first", "p cnf 3 1|1 2 0|x-1 2 3 0", byDefault, count, 3, clauseAndXor, nil},
		{"the header twice", "p cnf 3 2|c|p  cnf 3 2 c again|1 -2 0|2 3 0", byDefault, count, 3, twoClauses, nil},
		{"wrong clause count", "p cnf 3 7|1 -2 0|2 3 0", byDefault, count, 3, twoClauses, []string{"f:1: the header says 7 clauses, but the file has 2"}},
		{"no last 0", "p cnf 3 2|1 -2 0|2 3", byDefault, count, 3, twoClauses, []string{"f:3: the last clause lacks its final 0"}},
		{"no last 0 in XOR", "p cnf 3 2|1 2 0|x1 -2 3", byDefault, count, 3, clauseAndXor, []string{"f:3: the last clause lacks"}},
		{"above the header", "p cnf 1 2|1 -2 0|2 3 0", decide, decide, 3, twoClauses, []string{"f:2: variable 2 is above the header's count of 1"}},
	})
}

func TestPrefixes(t *testing.T) {
	const matrix = "|1 -2 0|2 3 0"
	under := func(prefix func(b *problem.Builder)) func(b *problem.Builder) {
		return func(b *problem.Builder) { prefix(b); twoClauses(b) }
	}
	forallExists := under(func(b *problem.Builder) { b.Forall(1, 2); b.Exists(3) })
	testMeanings(t, []meaning{
		{"blocks", "p cnf 3 2|a 1 2 0|e 3 0" + matrix, byDefault, decide, 3, forallExists, nil},
		{"merged and wrapped", "p cnf 3 2|a 2 0 e 0|a|1 0|e 3 0" + matrix, byDefault, decide, 3, forallExists, nil},
		{"twice in a block", "p cnf 3 2|a 1 2 1 0|e 0|a 2 0|e 3 3 0" + matrix, byDefault, decide, 3, forallExists, nil},
		{"only an empty block", "p cnf 3 2|e 0" + matrix, byDefault, decide, 3, twoClauses, nil},
		{"unquantified", "p cnf 3 2|a 2 0" + matrix, byDefault, decide, 3, under(func(b *problem.Builder) { b.Exists(1, 3); b.Forall(2) }), nil},
		{"count the outer block", "p cnf 5 2|e 1 0|a 0|e 4 0|a 2 0|e 3 0" + matrix, count, count, 5,
			under(func(b *problem.Builder) { b.Show(1, 4, 5); b.Forall(2); b.Exists(3) }), nil},
		{"count under a universal", "p cnf 3 2|a 1 2 0|e 3 0" + matrix, count, count, 3,
			under(func(b *problem.Builder) { b.Show(); b.Forall(1, 2); b.Exists(3) }), nil},
		{"show part of the outer block", "p cnf 3 2|c p show 1 0|e 1 3 0|a 2 0" + matrix, count, count, 3,
			under(func(b *problem.Builder) { b.Show(1); b.Exists(3); b.Forall(2) }), nil},
		{"weights", "p cnf 3 2|w 1 .25|w 2 .5|w 3 -1|e 1 3 0|a 2 0" + matrix, count, count, 3,
			under(func(b *problem.Builder) { b.Forall(2); b.Weight(1, rat("3/4"), rat("1/4")) }), []string{"f:3: the weight of 2 is ignored"}},
		{"counting lines unused", "p cnf 3 2|c ind 3 0|a 1 2 0|e 3 0" + matrix, byDefault, decide, 3, forallExists,
			[]string{"f:2: a formula with quantifiers is decided"}},
	})
}

func TestCountingLines(t *testing.T) {
	nothing := func(*problem.Builder) {}
	show := func(vars ...problem.Lit) func(*problem.Builder) { return func(b *problem.Builder) { b.Show(vars...) } }
	weigh := func(weights ...string) func(*problem.Builder) {
		return func(b *problem.Builder) {
			for i := 0; i < len(weights); i += 2 {
				b.Weight(problem.Lit(i/2+1), rat(weights[i]), rat(weights[i+1]))
			}
		}
	}
	testMeanings(t, []meaning{
		{"show lines add up", "c p show 3|p cnf 3 0|c t pmc 0|c  p\tSHOW 1 3 0", byDefault, count, 3, show(1, 3), nil},
		{"empty show", "p cnf 3 0|c p show", byDefault, count, 3, show(), nil},
		{"ind", "c ind 2 0|p cnf 3 0 c ind 1", byDefault, count, 3, show(1, 2), nil},
		{"ind repeats show", "c ind 2 0|p cnf 3 0|c p show 2", byDefault, count, 3, show(2), nil},
		{"ind differs from show", "c ind 2 0|p cnf 3 0|c p show 1", byDefault, count, 3, show(1, 2), []string{`f:1: "c ind" and the other show lines`}},
		{"prose", "c ind is short for independent|c t is time|c p cnf 9 9|c index 1 0|cc ind 1|p cnf 3 0", byDefault, count, 3, nothing, nil},
		{"third number", "p cnf 3 0 1|c p show 2 0", byDefault, count, 3, show(2), nil},
		{"2020 projection", "p pcnf 3 0 1|vp 1 2 0", byDefault, count, 3, show(1, 2), []string{"f:1: the header says 1 shown variables, but the file has 2"}},
		{"both weights", "c p weight -1 -3 0|p cnf 2 0|c p weight 1 0|c p weight -1 -6/2", byDefault, count, 2, weigh("-3", "0"), nil},
		{"one weight", "p cnf 2 0|c p weight 1 1 0|c p weight -2 .3 0", byDefault, count, 2, weigh("0", "1", "3/10", "7/10"),
			[]string{"f:2: literal -1 has no weight, and gets 1 minus that of 1 (and 1 more like it)"}},
		{"hidden weight", "c t wpmc|c t pwmc|p cnf 2 0|c p show 1|c p weight 2 7", byDefault, count, 2, show(1), []string{"f:5: the weight of 2 is ignored"}},
		{"2020 weights", "p wcnf 3 0|w 1 5 0|w -2 -1", byDefault, count, 3, weigh("1", "5", "-1", "1"), nil},
		{"Cachet", "p cnf 2 0|w 1 0.2|w 2 -1.0", byDefault, count, 2, weigh("4/5", "1/5"), nil},
		{"Cachet's default", "p cnf 2 0|w 2 0", byDefault, count, 2, weigh("1/2", "1/2", "1", "0"), []string{`f:2: variable 1 has no "w" line`}},
		{"deciding", "c t pwmc|p cnf 2 0|c p weight 7 3", decide, decide, 2, nothing, nil},
	})
}

func TestWeightSpellings(t *testing.T) {
	for spelling, value := range map[string]string{
		"0.25": "1/4", ".5": "1/2", "5.": "5", "+3": "3", "-0": "0", "0E-8": "0", "2.5e-3": "1/400", "1.5E+3": "1500",
		"-2/7": "-2/7", "010/08": "5/4", "1e-30": "1e-30", "2147483647": "2147483647", "0.30000000000000000000001": "0.30000000000000000000001",
	} {
		testMeanings(t, []meaning{{spelling, "p wcnf 1 0|w 1 " + spelling, byDefault, count, 1,
			func(b *problem.Builder) { b.Weight(1, rat("1"), rat(value)) }, nil}})
	}
	for _, spelling := range []string{"0,5", ".", "e3", "1e", "1e1.5", "0x10", "1_0", "nan", "inf", "1/", "/2", "1/-2", "0.5/2", "1.2.3", "--1", "50%"} {
		testRefusals(t, count, []refusal{{"p wcnf 1 0|w 1 " + spelling, fmt.Sprintf("f:2: %q is not a weight", spelling)}})
	}
}

func TestDIMACSRefusals(t *testing.T) {
	always := []refusal{
		{"", "f: no formula"},
		{"c only|c this", "f: no formula"},
		{"<html>", `f:1: not a DIMACS, QDIMACS, QCIR or AIGER formula: found "<html>"`},
		{"1 2 0", `f:1: a clause before the "p cnf" header`},
		{"0|p cnf 1 1", `f:1: a clause before the "p cnf" header`},
		{"e 1 0|p cnf 1 0", `f:1: "e" before the "p cnf" header`},
		{"p cnf 1", "f:1: malformed header"},
		{"p cnf -1 0", "f:1: malformed header"},
		{"p cnf 1 1 1 0", "f:1: malformed header"},
		{"p cnf 1 1 0", "f:1: the header has a third number"},
		{"p dnf 1 1", `f:1: the header's format is "dnf"`},
		{"p cnf 1 0|p cnf 2 0", "f:2: a second header that differs from the one on line 1"},
		{"p cnf 1 0|p cnf 1 1", "f:2: a second header that differs"},
		{"p cnf 1 0|p pcnf 1 0", "f:2: a second header that differs"},
		{"p cnf 1 0 1|p cnf 1 0", "f:2: a second header that differs"},
		{"p cnf 1 1|1 0|p cnf 1 1", "f:3: a second header after a clause"},
		{"p cnf 1 1|x1 0|p cnf 1 1", "f:3: a second header after a clause"},
		{"p cnf 1 1|1|p cnf 1 1|0", "f:2: the list that starts here lacks its final 0"},
		{"p cnf 2 1|1 2x 0", `f:2: "2x" is not a literal`},
		{"p cnf 2 1|1 -0", `f:2: "-0" is not a literal`},
		{"p cnf 2 1|1 - 2 0", `f:2: "-" is not a literal`},
		{"p cnf 2 1|1-2 0", `f:2: "1-2" is not a literal`},
		{"p cnf 2 1|1 c2 0", `f:2: "c2" is not a literal`},
		{"p cnf 2 1|1\u00a02 0", `f:2: "1\u00a02" is not a literal`},
		{"p cnf 2 1|\x1b[2J 0", `f:2: "\x1b[2J" is not a literal`},
		{"p cnf 2 1|% note|1 0", `f:2: "%" is not a literal`},
		{"p cnf 2 3|1 0|2|1", "f:3: the file ends inside a clause"},
		{"p cnf 2 1|1 0|2", "f:3: the file ends inside a clause"},
		{"p cnf 2 1|x", "f:2: the file ends inside a clause"},
		{"p cnf 2 0|e 1 2", "f:2: the file ends inside a quantifier line"},
		{"p cnf 2 0|e 1|a 2 0", "f:2: the list that starts here lacks its final 0"},
		{"p cnf 2 2|1|x2 0", "f:2: the list that starts here lacks its final 0"},
		{"p cnf 2 1|1|w 1 1|0", "f:2: the list that starts here lacks its final 0"},
		{"p cnf 2 1|1 0|e 2 0", "f:3: a quantifier line after the first clause"},
		{"p cnf 2 0|e -1 0", "f:2: a quantifier takes variables, and -1 is negative"},
		{"p cnf 2 0|e 1 0|a 2 1 0", "f:3: variable 1 is quantified twice"},
		{"p cnf 2 0|a 1 0|d 2 1 0", `f:3: a "d" line: DQBF is not supported`},
		{"p wcnf 2 1 9|9 1 0", "f:1: this looks like a MaxSAT file"},
		{"p wcnf 2 1|2 1 0", `f:1: "p wcnf" without a "w" line: this looks like a MaxSAT file`},
		{"h 1 2 0", "f:1: this looks like a MaxSAT file"},
		{"c t amc|p cnf 1 0", `f:1: the counting type "amc" is not one of`},
		{"c t mc pmc|p cnf 1 0", "f:1: text after the counting type"},
		{"c t mc|c t wmc|p cnf 1 0", "f:2: the counting type contradicts that on line 1"},
		{"c t pmc|p cnf 1 0|c p weight 1 1", "f:3: a weight, but the counting type on line 1 is not weighted"},
		{"p cnf 2 0|c p show 1,2 0", `f:2: "1,2" is not a literal`},
		{"p cnf 2 0|c ind x1 x2", `f:2: "x1" is not a literal`},
		{"p cnf 2 0|c p show -1 0", "f:2: a show line takes variables, and -1 is negative"},
		{"p cnf 2 0|c p show 1 0 2 0", "f:2: text after the final 0"},
		{"p cnf 2 0|c p weights 1 1", `f:2: "weights" after "c p"`},
		{"p cnf 2 0|vp 1 0", `f:2: a "vp" line needs the header "p pcnf"`},
		{"p pcnf 2 0|w 1 1", `f:2: a "w" line needs the header`},
		{"p cnf 2 0|c p weight 1", "f:2: malformed weight line"},
		{"p cnf 2 0|c p weight 1 0.5 0 0 0", "f:2: malformed weight line"},
		{"p cnf 2 0|c p weight 1 0.5 pi", "f:2: malformed weight line"},
		{"p cnf 2 0|c p weight 1 0.5 0.5", "f:2: complex weights"},
		{"p cnf 2 0|c p weight 1 0.5 0 0", "f:2: complex weights"},
		{"p cnf 2 0|c p weight 1 0.5 - 2.5e-1i 0", "f:2: complex weights"},
		{"p cnf 2 0|c p weight 1 1/2+1/4i", "f:2: complex weights"},
		{"p cnf 2 0|w 1 (0.5+1j) 0", "f:2: complex weights"},
		{"c t amc-complex|p cnf 2 0", "f:1: complex weights"},
		{"p cnf 2 0|c p weight 1 0.5;0.25 0", "f:2: a weight of several numbers"},
		{"p cnf 2 0|c p weight 1 (1.0,1.0) 0", "f:2: a weight of several numbers"},
		{"p cnf 2 0|c p weight 0 1", "f:2: a weight for 0"},
		{"p cnf 2 0|c p weight x 1", `f:2: "x" is not a literal`},
		{"p cnf 2 0|c p weight 1 1/0", `f:2: the weight "1/0" divides by zero`},
		{"p cnf 2 0|c p weight 1 1|c p weight 1 0", "f:3: literal 1 already has another weight"},
		{"p cnf 2 0|w 1 1|c p weight 2 1", `f:3: "w" and "c p weight" lines in one file`},
		{"p wcnf 2 0|c p weight 2 1", `f:2: "c p weight" needs the header "p cnf"`},
		{"w 1 1|p pcnf 2 0", `f:1: a "w" line needs the header`},
		{"p cnf 2 0|r 0.5 1 0", `f:2: an "r" line: stochastic SAT`},
		{"p cnf 2 0|e 1 0|a 2 0|e 1 0", "f:4: variable 1 is quantified twice"},
		{"p cnf 2 1|1 0|0|c", "f:3: this 0 is past the header's 1 clauses"},
		{"p cnf 2 1|1 0 0 0", "f:2: this 0 is past"},
		{"p cnf 2 2|1 0|x2 0|0", "f:4: this 0 is past"},
		{"p cnf 2 0|w 1 2", `f:2: under "p cnf", a "w" line takes a variable and a probability`},
	}
	testRefusals(t, decide, always)
	testRefusals(t, count, always)
	testRefusals(t, count, []refusal{
		{"p cnf 2 1|1 -5 0", "f:2: variable 5 is above the header's count of 2"},
		{"p cnf 2 1|5 -5 0", "f:2: variable 5 is above"},
		{"p cnf 2 0|e 3 0", "f:2: variable 3 is above"},
		{"c ind 3 0|p cnf 2 0", "f:1: variable 3 is above"},
		{"p cnf 2 0|c p weight -3 1", "f:2: variable 3 is above"},
		{"c t pmc|p cnf 2 0", "f:1: a projected count without a show line"},
		{"p pcnf 2 0 0", `f:1: "p pcnf" without a "vp" line`},
		{"p cnf 2 0|c p weight 1 1.01", "f:2: the weight of 1 is outside [0, 1], so -1 needs a weight too"},
		{"p cnf 2 0|c p weight -1 -.5", "f:2: the weight of -1 is outside [0, 1]"},
		{"p cnf 2 0|a 1 0|e 2 0|c p show 2", "f:4: variable 2 is shown, but is not in the outermost existential block"},
	})
}

func randomCNF(variables, clauses int) string {
	rng := rand.New(rand.NewPCG(1, 2))
	var s strings.Builder
	fmt.Fprintf(&s, "p cnf %d %d\n", variables, clauses)
	for range clauses {
		for range 2 + rng.IntN(4) {
			fmt.Fprintf(&s, "%d ", (1+rng.IntN(variables))*(1-2*rng.IntN(2)))
		}
		s.WriteString("0\n")
	}
	return s.String()
}

func TestClausesAreNotAllocatedOneByOne(t *testing.T) {
	content := randomCNF(1000, 20_000) + strings.Repeat("c a comment\n", 1000)
	if n := testing.AllocsPerRun(1, func() { mustRead(t, content, byDefault) }); n > 200 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkDIMACS(b *testing.B) {
	content := randomCNF(1200, 7500)
	b.SetBytes(int64(len(content)))
	b.ReportAllocs()
	for b.Loop() {
		mustRead(b, content, byDefault)
	}
}
