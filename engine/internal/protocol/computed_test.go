package protocol_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func TestComputedGatesChangeNoVerdict(t *testing.T) {
	tables, trials := enginetest.Field("plans"), enginetest.Trials(1200)
	caughtAtComputed := 0
	for seed := range trials {
		r := enginetest.Rand(seed)
		f := enginetest.Random(r, 5)
		p := f.Problem()
		random := enginetest.RandomPlan(r, p, tables)
		steps := random.WithCompute(r)
		fail := func(what string, err error) {
			t.Fatalf("seed %d: %s: %v\nformula: %v\nplan: %s", seed, what, err, f, enginetest.Text(steps))
		}
		outcome := enginetest.Run(p, enginetest.Header(p, steps, random.Answer), &enginetest.Honest{})
		if (outcome.Err == nil) != random.Conclusive() {
			fail("the honest prover", outcome.Err)
		}
		if outcome.Err != nil || random.Circuit.OnlyTrue || random.Circuit.OnlyFalse {
			continue
		}
		if err := f.Compare(outcome.Answer); err != nil {
			fail("the answer", err)
		}

		liar := &enginetest.Liar{Total: big.NewInt(1)}
		if random.Total.Sign() != 0 {
			liar.Total.Sub(random.Total, big.NewInt(int64(random.Total.Sign())))
		}
		err := enginetest.Run(p, enginetest.Header(p, steps, enginetest.Model(p).Scale().Count(liar.Total)), liar).Err
		if !errors.Is(err, protocol.ErrFalseClaim) {
			fail("the liar", err)
		}
		if liar.OnComputed {
			caughtAtComputed++
		}
	}
	if caughtAtComputed < trials/100 {
		t.Errorf("only %d lies came down to a computed gate", caughtAtComputed)
	}
}

// Gate 4 is the first product, and the listed gate is the lowest that keeps its rounds.
func TestLieIsCaughtWhereRoundsMeetAComputedGate(t *testing.T) {
	three := formula{Counting: true, Variables: 3, Clauses: clauses{{1, 2}, {-1, 3}, {2, -3}}}
	hidden, cancelling := three, three
	hidden.Shown, cancelling.Weights = lits{2, 3}, weights{1: enginetest.Weight(-1, 1)}
	const sums = "sum x2 0; sum x3 0; value"
	for _, c := range []struct {
		formula   formula
		plan, why string
		lies      int
	}{
		{three, "compute; join 0 1; join 0 2; sum x1 0; " + sums, "another answer", 0},
		{three, "compute 5; join 0 1; join 0 2; sum x1 0; " + sums, "a product", 1},
		{three, "compute 6; join 0 1; join 0 2; sum x1 0; " + sums, "a leaf", 1},
		{hidden, "compute 5; join 0 1; exists x1 0; join 0 2; " + sums, "a leaf", 3},
		{cancelling, "compute 6; join 0 1; join 0 2; sum x1 0; " + sums, "a leaf", 2},
	} {
		truth := c.formula.BruteForce()
		if err := run(c.formula, c.plan, truth, &enginetest.Honest{}).Err; err != nil {
			t.Fatalf("%s: the truth is refused: %v", c.plan, err)
		}
		liar := &enginetest.Liar{Total: new(big.Int).Sub(truth.Num(), big.NewInt(1))}
		if err := run(c.formula, c.plan, new(big.Rat).SetInt(liar.Total), liar).Err; !isFalseClaim(err, c.why) || liar.Lies != c.lies {
			t.Errorf("%s: got %v after %d lies, want %q after %d", c.plan, err, liar.Lies, c.why, c.lies)
		}
	}
}

func TestRulesOfCompute(t *testing.T) {
	f := formula{Variables: 1, Clauses: clauses{{1}, {-1}}}
	for steps, why := range map[string]string{
		"compute 3 3; join 0 1; refute 0":      "",
		"compute; compute; join 0 1; refute 0": "has been",
		"compute 4; join 0 1; refute 0":        "does not exist",
		"compute -1; join 0 1; refute 0":       "does not exist",
	} {
		err := run(f, steps, new(big.Rat), &enginetest.Honest{}).Err
		if why == "" && err != nil || why != "" && (!errors.Is(err, plan.ErrIllegal) || !strings.Contains(err.Error(), why)) {
			t.Errorf("%s: got %v, want %q", steps, err, why)
		}
	}
	p := f.Problem()
	h := enginetest.Header(p, enginetest.Steps("compute; join 0 1; refute 0"), new(big.Rat))
	h.Version = 1
	if !errors.Is(enginetest.Run(p, h, nil).Err, plan.ErrIllegal) {
		t.Error("version 1 has no computed gates")
	}
}
