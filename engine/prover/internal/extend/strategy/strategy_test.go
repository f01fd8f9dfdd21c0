package strategy_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/strategy"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

var plans = flag.Int("plans", 12_000, "how many random plans to try")

type (
	formula = enginetest.Formula
	clauses = [][]enginetest.Lit
	prefix  = []enginetest.Block
)

func number(x plan.Lit) string { return fmt.Sprint(x) }

func judge(t *testing.T, f *formula, steps []plan.Step) {
	t.Helper()
	if err := play(t, f, steps); err != nil {
		t.Fatal(err)
	}
}

// play finds a plan's strategy, and tests that it wins.
func play(t *testing.T, f *formula, steps []plan.Step) error {
	t.Helper()
	var file strings.Builder
	c, err := strategy.Find(t.Context(), enginetest.Model(f.Problem()), steps, f.BruteForce().Sign() != 0, 0)
	if err == nil {
		err = errors.Join(c.File(number).WriteAIGER(&file, true), f.CompareStrategy(file.String()))
	}
	if err != nil {
		return fmt.Errorf("%w\nformula: %v\nplan: %s\n%s", err, f, enginetest.Text(steps), &file)
	}
	return nil
}

func TestRandomPlansGiveWinningStrategies(t *testing.T) {
	field := enginetest.Field("strategies")
	var used [2][plan.Enumerate + 1]int
	for seed := range enginetest.Trials(*plans) {
		r := enginetest.Rand(seed)
		f := enginetest.Family{Quantified: seed%16 > 0, Gates: seed%8 == 1}.Random(r, 7)
		if seed%4 > 1 {
			f.Parities = nil // they keep most clauses from being rewritten
		}
		if random := enginetest.RandomPlan(r, f.Problem(), field); random.Conclusive() {
			// A random move may depend on another play, or on a later turn.
			hasMove := slices.ContainsFunc(random.Steps, func(s plan.Step) bool { return s.Kind == plan.Instance })
			if err := play(t, f, random.Steps); err != nil && (!hasMove || !errors.Is(err, strategy.ErrUnplayable)) {
				t.Fatal(err)
			}
			for _, step := range random.Steps {
				used[random.Total.Sign()][step.Kind]++
			}
		}
	}
	for kind := plan.Order; kind <= plan.Resolve && !testing.Short(); kind++ {
		if kind != plan.Sum && (used[0][kind] == 0 || used[1][kind] == 0 && kind != plan.Refute) {
			t.Errorf("%v is in %d false plans and %d true ones", kind, used[0][kind], used[1][kind])
		}
	}
}

func TestWhatRandomPlansSeldomDo(t *testing.T) {
	e, a := enginetest.Exists, enginetest.Forall
	for text, f := range map[string]*formula{
		"define x3 0; hoist 0; forall x2 1; join 0 1; refute 0": {
			Variables: 3, Prefix: prefix{e(1), a(2), e(3)}, Parities: clauses{{1, 3}, {2, 3}},
		},
		"define x3 0; define x4 1; join 0 1; hoist 0; forall x2 2; refute 2": {
			Variables: 4, Prefix: prefix{e(1), a(2), e(3, 4)}, Parities: clauses{{1, 3}, {3, 4}, {2, 4}},
		},
		"resolve x2 0 1; assume x1 x4; value": {
			Variables: 4, Prefix: prefix{e(1, 2), a(3), e(4)}, Clauses: clauses{{1, -2}, {-1, 2}, {-2, 4}, {1}},
		},
		"erase -x2 0; erase x2 1; gather 0 1; refute 0": {
			Variables: 2, Prefix: prefix{e(1), a(2)}, Clauses: clauses{{1, -2}, {-1, 2}},
		},
	} {
		judge(t, f, enginetest.Steps(text))
	}
}

// Lemma -1 is the loser's goal. The clauses of the conjunctions come next, and then the first instance.
func TestArguments(t *testing.T) {
	e, a := enginetest.Exists, enginetest.Forall
	same := &formula{
		Variables: 2, Prefix: prefix{a(1), e(2)},
		Gates: []enginetest.Gate{{Op: enginetest.Xor, Operands: []enginetest.Lit{1, 2}}}, Asserted: []enginetest.Lit{-3},
	}
	judge(t, same, enginetest.Steps("oppose; instance x2 x1 -1; conclude -12; value"))
	judge(t, same, enginetest.Steps("oppose; instance x2 x3 -1; instance x2 -x3 -1; lemma -12 -13; conclude -14; value"))

	late := &formula{Variables: 2, Prefix: prefix{a(1), e(2)}, Clauses: clauses{{1}, {-1, 2}}}
	steps := enginetest.Steps("unfold; instance x1 x3 -1; instance x1 -x3 -1; conclude -10; refute 2")
	if _, err := strategy.Find(t.Context(), enginetest.Model(late.Problem()), steps, false, 0); !errors.Is(err, strategy.ErrUnplayable) {
		t.Errorf("with a copy: %v", err)
	}
}

// parity is true: its last variable has to be the parity of the n others.
func parity(n int) (*formula, []plan.Step) {
	var vars []enginetest.Lit
	for x := range n + 1 {
		vars = append(vars, enginetest.Lit(x+1))
	}
	f := &formula{Variables: n + 1, Prefix: prefix{enginetest.Forall(vars[:n]...), enginetest.Exists(vars[n])}, Parities: clauses{vars}}
	return f, enginetest.Steps(fmt.Sprintf("exists x%d 0; drop 0; value", n+1))
}

// The file follows the AIGER report: each gate is two differences, in groups of seven bits.
func TestBinaryAIGER(t *testing.T) {
	f, steps := parity(2)
	c, err := strategy.Find(t.Context(), enginetest.Model(f.Problem()), steps, true, 0)
	if err != nil {
		t.Fatal(err)
	}
	for ascii, want := range map[bool]string{
		true:  "aag 5 2 0 1 3\n2\n4\n11\n6 4 2\n8 5 3\n10 9 7\ni0 1\ni1 2\no0 3\n",
		false: "aig 5 2 0 1 3\n11\n\x02\x02\x03\x02\x01\x02i0 1\ni1 2\no0 3\n",
	} {
		var file bytes.Buffer
		if err := c.File(number).WriteAIGER(&file, ascii); err != nil || file.String() != want {
			t.Errorf("got %q (%v), want %q", &file, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	const n = 5000
	f, steps := parity(n)
	p := enginetest.Model(f.Problem())
	if c, err := strategy.Find(t.Context(), p, steps, true, 64<<20); err != nil || c.Gates() > 6*n {
		t.Errorf("with room: %v", err)
	}
	if _, err := strategy.Find(t.Context(), p, steps, true, 2<<20); !errors.Is(err, memory.ErrExhausted) {
		t.Errorf("without room: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := strategy.Find(ctx, p, steps, true, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
