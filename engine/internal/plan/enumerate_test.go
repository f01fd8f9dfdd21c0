package plan_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func TestEachRuleOfEnumerationRefuses(t *testing.T) {
	var (
		decide = formula{Variables: 2, Clauses: clauses{{1, 2}}}
		count  = formula{Counting: true, Variables: 3, Clauses: clauses{{1, 2}, {1}}}
		parity = formula{Counting: true, Variables: 2, Parities: clauses{{1, 2}}}
		forall = formula{Counting: true, Variables: 2, Shown: lits{1}, Prefix: prefix{enginetest.Forall(2)}, Clauses: decide.Clauses}
	)
	for _, c := range []struct {
		formula   formula
		plan, why string
	}{
		{decide, "enumerate x1 1", "only a count"},
		{parity, "enumerate 0", "not a clause"},
		{count, "gather 0 1; enumerate x1 1 -1 0", "not a clause"},
		{count, "enumerate x1 1", "a case is missing"},
		{count, "enumerate x1 2", "a case is missing"},
		{count, "enumerate x1 1 -1 1 0", "more follows"},
		{count, "enumerate x1 x2 1 -1 1", "more follows"},
		{count, "enumerate x2 1", "does not satisfy"},
		{count, "enumerate x1 1 0", "does not satisfy"},
		{count, "enumerate x1 1 -1 0", "does not follow"},
		{count, "enumerate x1 x1 2", "decided already"},
		{count, "enumerate x3 1", "in no factor"},
		{count, "fix x1 1; enumerate x1 1", "is fixed"},
		{forall, "enumerate x2 1", "universal"},
		{count, "unfold; enumerate -1 -1", "not a clause or a lemma"},
	} {
		steps := enginetest.Steps(c.plan)
		err := after(t, c.formula, steps[:len(steps)-1]).Apply(steps[len(steps)-1])
		if !errors.Is(err, plan.ErrIllegal) || !strings.Contains(err.Error(), c.why) {
			t.Errorf("%s: got %v, want %q", c.plan, err, c.why)
		}
	}
}

// The referee's steps are too short for a tree of cases. These are longer, and mostly illegal.
func TestRandomEnumerationsAgreeWithBruteForce(t *testing.T) {
	trees := 0
	for seed := range enginetest.Trials(300) {
		r := enginetest.Rand(seed)
		f := refereeFormula(r, false)
		m := enginetest.Model(f.Problem())
		begun, s := start(t, *f), &plan.State{}
		for try := 0; try < 1000 && f.Counting && len(m.Clauses) > 0; try++ {
			step := plan.Step{Kind: plan.Enumerate}
			for range 1 + r.IntN(4) {
				n := r.Int32N(3)
				for range n {
					step.Lits = append(step.Lits, plan.Lit((1+r.IntN(f.Variables))*(1-2*r.IntN(2))))
				}
				step.Numbers = append(step.Numbers, n)
				if r.IntN(2) == 0 {
					step.Numbers = append(step.Numbers[:len(step.Numbers)-1], ^n, r.Int32N(int32(len(m.Clauses))))
				}
			}
			s.CopyFrom(begun)
			if s.Apply(step) != nil {
				continue
			}
			trees++
			if f.Compare(protocol.NewStatement(m, m.Scale(), &s.Circuit, s.Multiplier).Answer()) != nil {
				t.Fatalf("the total is not %v\n%v\n%s", s.Multiplier, f, enginetest.Text([]plan.Step{step}))
			}
		}
	}
	if trees < enginetest.Trials(300)/4 {
		t.Errorf("only %d steps were legal", trees)
	}
}
