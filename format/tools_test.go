package format_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
)

func TestLinesOfOtherTools(t *testing.T) {
	const or = "p cnf 2 1|1 2 0|" // 3 models
	for _, test := range []struct{ file, answer, warning string }{
		{or + "c MUST MULTIPLY BY 12", "36", ""},
		{or + "c must multiply by 2**70 0", "3541774862152233910272", ""},
		{"p cnf 2 1|c ind 1 2 0|-2 1 0|c MUST MUTIPLY BY 2**4", "48", ""},
		{or + "c MUST MULTIPLY BY 5/6 0", "5/2", ""},
		{or + "c MUST MULTIPLY BY -2.5e-1", "-3/4", ""},
		{or + "c MUST MULTIPLY BY 0", "0", ""},
		{or + "c MUST MULTIPLY BY 0 0", "0", ""},
		{or + "c MUST MULTIPLY BY 7|c MUST MULTIPLY BY 7 0", "21", ""},
		{or + "c MUST MULTIPLY BY 1" + strings.Repeat("0", 20_000), "3" + strings.Repeat("0", 20_000), ""},
		{"c MUST SHIFT BY 4 0|" + or + "c MUST MULTIPLY BY 3", "144", ""},
		{or + "c p show 0|c MUST MULTIPLY BY 9", "9", ""},
		{or + "w 1 .5|w 2 -1|c MUST MULTIPLY BY 4", "6", ""},
		{"p cnf 0 0|c t mc|c p show 0|c p optshow 0|c p exist 0|c MUST MULTIPLY BY 1024 0", "1024", ""},
		{"p cnf 0 1|c t pmc| 0|c p show 0|c MUST MULTIPLY BY 0 0", "0", ""},

		{or + "c weights 2 3 5 7", "39", ""},
		{"c weights 2 3 5 0 0|" + or, "25", ""},
		{or + "c weights .2 .8 5 7|c p weight 1 0.2 0", "32/5", ""},
		{or + "c weights .2 .8 .5 .5|w 1 .2", "3/5", ""},

		{"p cnf 3 2|1 -2 0|-1 2 0|c p show 1 0|c p optshow 1 2 0|c p exist 3 0|c p weight 2 .25", "1", "f:7: literal -2 has no weight"},
		{"p cnf 3 2|1 -2 0|-1 2 0|c p show 1 0|c p optshow 1 2 0|c p weight 2 1|c p weight -2 1|c red 1 -2 0", "2", ""},
		{or + "c p show 1 0|c p optshow 1 0|c p weight 2 3|c p weight -2 4", "2", "f:5: the weight of 2 is ignored"},
		{or + "c p optshow 1 0", "3", ""},
		{or + "c t mc|c p show 1 0", "2", "f:4: the counting type on line 3 is not projected"},
		{or + "c t wmc|c ind 1 2 0", "3", ""},

		{or + "w 1 2|w -1 3", "7", ""},
		{or + "w 1 -1|w -1 3", "1", ""},
		{"p cnf 2 1|-1 0|w -1 3", "6", ""},
		{"w 1 5|p wcnf 2 1|1 2 0", "11", ""},
		{"p cnf 2 1|-2 0|c p weight -2 -4", "-8", ""},
		{"p cnf 2 1|2 0|c p weight 2 .25", "1/2", ""},

		{or + "c p semirings aspmc.semirings.probabilistic 0|c p quantify 1 2 0|c p auxilliary 0", "3", ""}, //nolint:misspell // as aspmc spells it
		{or + "c p semirings 0", "3", ""},
		{or + "c p quantify 1 0", "3", `f:3: "c p quantify 1 0" is taken as a comment`},

		{or + "c p protected 1 0", "3", `f:3: "c p protected 1 0" is taken as a comment`},
		{or + "c MUST DIVIDE BY 2", "3", `f:3: "c MUST DIVIDE BY 2" is taken as a comment`},
		{or + "c o MUST MULTIPLY BY 2**3", "3", `f:3: "c o MUST MULTIPLY BY 2**3" is taken as a comment`},
		{or + "c must stand by itself|c must have all 2|c must go by", "3", ""},
		{or + "c MUST\u00a0MULTIPLY BY 2", "3", `f:3: "c MUST\u00a0MULTIPLY BY 2" is taken as a comment`},
		{or + "c\u3000p show 1 0", "3", `f:3: "c\u3000p show 1 0" is taken as a comment`},
		{or + "c ind\xa01 0", "3", `f:3: "c ind\xa01 0" is taken as a comment`},
		{or + "c about\u00a03 models|c max größe 3", "3", ""},
		{or + "c max 1 10", "3", `f:3: "c max 1 10" is taken as a comment`},
		{or + "c p exist 2 0", "3", "f:3: variable 2 is counted"},
		{or + "cr 1 0", "3", `f:3: "cr 1 0" is taken as a comment; if it is a projection`},
		{"c 1,2|" + or, "3", `f:1: "c 1,2" is taken as a comment; if it is a projection`},
		{"c 2|" + or, "3", `f:1: "c 2" is taken as a comment; if it is a projection`},
		{"c 2024|c 1 2|c 1 x|c max 2 literals|c weights are 1|c p|created 1|c MUST be read|" + or + "c 1,2", "3", ""},
	} {
		f := mustRead(t, lines(test.file), byDefault)
		warnings := strings.Trim(fmt.Sprint(f.Warnings), "[]")
		if got := solve(t, f); got != test.answer || !strings.HasPrefix(warnings, test.warning) || len(f.Warnings) != min(len(test.warning), 1) {
			t.Errorf("%.80q: got %.40s with the warnings %q", test.file, got, warnings)
		}
	}
}

func TestRefusalsOfOtherTools(t *testing.T) {
	whenCounting := []refusal{
		{"p cnf 2 0|c max 1 0", `f:2: a "c max" line: Max#SAT`},
		{"p cnf 2 0|c p distribution .5 .5", `f:2: a "c p distribution" line`},
		{"p cnf 2 0|c MUST MULTIPLY BY", "f:2: malformed multiplier"},
		{"p cnf 2 0|c MUST MULTIPLY BY 1 + 2i", "f:2: complex weights"},
		{"p cnf 2 0|c MUST MULTIPLY BY 2 times", "f:2: malformed multiplier"},
		{"p cnf 1 0|c weights 1+2i 1", "f:2: complex weights"},
		{"p cnf 2 0|c p semirings aspmc.semirings.minplus 0", `f:2: "c p semirings" asks for "aspmc.semirings.minplus"`},
		{"p cnf 2 0|c P Semirings aspmc.semirings.probabilistic|c p semirings mine", `f:3: "c p semirings" asks for "mine"`},
		{"p cnf 2 0|c p semirings aspmc.semirings.probabilistic aspmc.semirings.two_nat 0", `f:2: "c p semirings" asks for several`},
		{"p cnf 2 0|c MUST MULTIPLY BY inf", `f:2: "inf" is not a multiplier`},
		{"p cnf 2 0|c MUST MULTIPLY BY 3**2", `f:2: "3**2" is not a multiplier`},
		{"p cnf 2 0|c MUST MULTIPLY BY 2**-1", "f:2: malformed multiplier"},
		{"p cnf 2 0|c MUST SHIFT BY 1.5", "f:2: malformed multiplier"},
		{"p cnf 2 0|c MUST SHIFT BY 16777217", "f:2: past the limit of 16777216 doublings"},
		{"p cnf 2 0|c MUST MULTIPLY BY " + strings.Repeat("1", 1_000_001), "f:2: past the limit of 1000000 characters"},
		{"p cnf 2 0|c MUST MULTIPLY BY 2|c MUST MULTIPLY BY 3", "f:3: a second multiplier; the first is on line 2"},
		{"p cnf 2 0|c MUST MULTIPLY BY 2|c p show 3", "f:3: variable 3 is above"},
		{"p cnf 2 0|c weights 1 2 3", `f:2: "c weights" needs two weights for each of the 2 variables, but has 3`},
		{"p cnf 2 0|c weights 1 2 3 4 5", `f:2: "c weights" has more than two`},
		{"p cnf 1 0|c weights 1 x", `f:2: "x" is not a weight`},
		{"p cnf 1 0|c weights 1 2|c p weight 1 3", "f:2: literal 1 already has another weight"},
		{"p cnf 1 0|c weights 1 2|c t mc", "f:2: a weight, but the counting type on line 3 is not weighted"},
		{"p cnf 2 0|c p show 1|c p optshow x", `f:3: "x" is not a literal`},
		{"p cnf 2 0|w -1 0.5", `f:2: literal 1 needs a "w" line too`},
		{"p cnf 2 1|-2 0|c p weight 2 40", "f:3: the weight of 2 is outside [0, 1]"},
	}
	testRefusals(t, count, whenCounting)
	for _, test := range whenCounting {
		if f := mustRead(t, lines(test.file), decide); len(f.Warnings) > 0 {
			t.Errorf("%.80q: deciding gives %v", test.file, f.Warnings)
		}
	}
}

// Release 1 read these files rightly, so their digests are those of the plain problems.
func TestLinesThatChangeNothing(t *testing.T) {
	shown := func(b *problem.Builder) { b.Show(1) }
	testMeanings(t, []meaning{
		{"multiplier 1", "p cnf 2 0|c p show 1 0|c MUST MULTIPLY BY 2**0|c MUST SHIFT BY 0", byDefault, count, 2, shown, nil},
		{"optshow", "p cnf 2 0|c p show 1 0|c p optshow 1 2 0|c p weight 2 1|c p weight -2 1", byDefault, count, 2, shown, nil},
		{"a list of ones", "p cnf 2 0|c p show 1 0|c p optshow 2|c weights 1 1 1.0 1", byDefault, count, 2, shown, nil},
		{"a forced probability", "p cnf 1 1|1 0|c p weight 1 .25", byDefault, count, 1,
			func(b *problem.Builder) { b.Clause(1); b.Weight(1, rat("3/4"), rat("1/4")) }, nil},
		{"an empty clause after XOR lists", "p cnf 1 1|x1 0|x1 0|0", byDefault, count, 1,
			func(b *problem.Builder) { b.Parity(1); b.Parity(1); b.Clause() }, nil},
	})
}

func TestOnlyWarningsThatLeaveNoDoubtAreHarmless(t *testing.T) {
	for file, harmless := range map[string]bool{
		"p cnf 2 1|1 0|2 0":   true,
		"p cnf 1 1|2 0":       true,
		"p cnf 2 3|1 0|2 0":   false,
		"p cnf 2 2|1 0|0|2 0": false,
		"p cnf 2 1|1":         false,
		"p cnf 2 0|%|1 0":     false,
		"output(x)":           false,
	} {
		if w := mustRead(t, lines(file), decide).Warnings; len(w) != 1 || w[0].Harmless != harmless {
			t.Errorf("%q: got %+v", file, w)
		}
	}
}

func TestLabels(t *testing.T) {
	for comment, want := range map[string]string{
		"c 1 Root":                 "Root",
		"c 1 Coffee machine ":      "Coffee machine",
		"c 1$ helper_1":            "helper_1",
		"c 1 : x11":                "x11",
		"c 1 -> on(a, b)":          "on(a, b)",
		"c 1 1080":                 "1080",
		"c 1 Variables":            "Variables",
		"c 1 -> 2":                 "",
		"c 1 -> -2":                "",
		"c 1 =":                    "",
		"c 1$":                     "",
		"c 1 -2 0":                 "",
		"c 1 0":                    "",
		"c 1 variables, 0 clauses": "",
		"c 1 nodes created.":       "",
		"c 1 is only prose":        "",
		"c 1st of May":             "",
	} {
		for _, file := range []string{comment + "|p cnf 2 0", "p cnf 2 0|" + comment} {
			if got := mustRead(t, lines(file), count).Label(1); got != want {
				t.Errorf("%q: got %q, want %q", file, got, want)
			}
		}
	}
	f := mustRead(t, lines("c 1 far|c 1 near|p cnf 2 0|c 1 below|c 2 near|c 2 far"), count)
	if f.Label(1) != "near" || f.Label(2) != "near" {
		t.Errorf("of several names, got %q and %q", f.Label(1), f.Label(2))
	}
}

// A random formula is written as Arjun writes it: variable 4 is a gate that is
// optional, and 5 has been taken out into the multiplier.
func TestRandomPreprocessedFiles(t *testing.T) {
	for seed := range uint64(200) {
		s := newSketch(seed)
		s.order, s.universal, s.weights = []int{1, 2, 3, 4, 5}, [6]bool{}, map[int]*big.Rat{}
		inputs := leaves()[:4]
		a, f := s.literal(inputs)
		b, g := s.literal(inputs)
		c, h := s.literal(leaves()[:5])
		d, k := s.literal(leaves()[:5])
		weights, list := "", ""
		for _, l := range []int{1, -1, 2, -2, 3, -3, 4, -4, 5, -5} {
			s.weights[l] = big.NewRat(s.Int64N(6)-1, 1+s.Int64N(2))
			if l*l < 25 {
				weights, list = weights+fmt.Sprintf("c p weight %d %v 0|", l, s.weights[l]), list+" "+s.weights[l].RatString()
			}
		}
		want := s.sum(variable(4).xor(f.and(g)).not().and(h.or(k)), 5).RatString()
		for _, weights := range []string{weights, "c weights" + list + "|", strings.ReplaceAll(weights, "c p weight", "w")} {
			file := fmt.Sprintf("p cnf 4 4|c t wmc|%s-4 %d 0|-4 %d 0|4 %d %d 0|%d %d 0|c p show 1 2 3 0|c p optshow 1 2 3 4 0|c p exist 0|c MUST MULTIPLY BY %v 0",
				weights, a, b, -a, -b, c, d, new(big.Rat).Add(s.weights[5], s.weights[-5]))
			if got := solve(t, mustRead(t, lines(file), byDefault)); got != want {
				t.Fatalf("got %s, want %s, for %s", got, want, file)
			}
		}
	}
}
