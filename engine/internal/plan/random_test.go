package plan_test

import (
	"errors"
	"flag"
	"fmt"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

var (
	plans     = flag.Int("plans", 10_000, "how many random plans to try")
	firstSeed = flag.Int("seed", 0, "the seed of the first random plan")
)

// The solver only tries good plans. This tries any that the rules allow.
func TestRandomPlansGiveTheRightAnswer(t *testing.T) {
	field, trials := enginetest.Field("plans"), enginetest.Trials(*plans)
	seen := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+trials; seed++ {
		r := enginetest.Rand(seed)
		f := enginetest.Random(r, 6)
		p := f.Problem()
		random := enginetest.RandomPlan(r, p, field)
		fail := func(err error) {
			t.Fatalf("seed %d: %v\nformula: %v\nplan: %s", seed, err, f, enginetest.Text(random.Steps))
		}
		m := enginetest.Model(p)
		if random.Conclusive() {
			if err := f.Compare(protocol.NewStatement(m, m.Scale(), random.Circuit, random.Total).Answer()); err != nil {
				fail(err)
			}
		}
		for _, feature := range features(random) {
			seen[feature]++
		}
		// The protocol costs more than the rest, so most plans that hold go without it.
		if random.Conclusive() && seed%8 != 0 || random.Holds && seed%2 != 0 {
			continue
		}
		switch outcome := enginetest.Run(p, enginetest.Header(p, random.Steps, random.Answer), &enginetest.Honest{}); {
		case random.Conclusive() && outcome.Err != nil:
			fail(outcome.Err)
		case !random.Conclusive() && !errors.Is(outcome.Err, protocol.ErrFalseClaim) && !errors.Is(outcome.Err, plan.ErrIllegal):
			fail(fmt.Errorf("the plan shows nothing, but the verifier says %w", outcome.Err))
		}
	}
	wanted := []string{"false side claim", "loser's assumption", "true witness", "false witness", "several defined", "weighted sum"}
	wanted = append(wanted, "unfolded definition", "concluded instance", "concluded with a move")
	for kind := plan.Order; kind <= plan.Enumerate; kind++ {
		if kind != plan.Compute { // which changes no answer, and has tests of its own
			wanted = append(wanted, kind.String())
		}
	}
	const rarest = 2000 // plans for each one with a feature; a short run may miss such a one
	for _, feature := range wanted {
		if seen[feature] < trials/rarest {
			t.Errorf("only %d of %d plans have: %s", seen[feature], trials, feature)
		}
	}
	t.Log(seen)
}

// features names what a plan exercises, each thing once.
func features(p *enginetest.Plan) (names []string) {
	switch {
	case !p.Holds:
		return []string{"false side claim"}
	case !p.Conclusive():
		return []string{"loser's assumption"}
	}
	has := map[string]bool{
		"true witness":  p.Circuit.Witness != nil && !p.Circuit.Refuted,
		"false witness": p.Circuit.Witness != nil && p.Circuit.Refuted,
	}
	for i, step := range p.Steps {
		has[step.Kind.String()] = true
		switch step.Kind {
		case plan.Unfold, plan.Oppose:
			has["unfolded definition"] = has["unfolded definition"] || len(step.Numbers) > 0
		case plan.Conclude:
			has["concluded instance"] = has["concluded instance"] || has["instance"]
			has["concluded with a move"] = has["concluded with a move"] || len(p.Steps[i-1].Lits) > 0
		}
	}
	for _, g := range p.Circuit.Gates {
		has["several defined"] = has["several defined"] || g.Kind == plan.SumGate && len(g.Lits) > 1
		has["weighted sum"] = has["weighted sum"] || g.Weights != nil
	}
	for name, present := range has {
		if present {
			names = append(names, name)
		}
	}
	return names
}
