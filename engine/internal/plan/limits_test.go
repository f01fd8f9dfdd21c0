package plan_test

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func isLimit(err error, what string) bool {
	var limit *problem.LimitError
	return errors.As(err, &limit) && strings.Contains(limit.What, what)
}

// A step that is long enough to matter has to stop part of the way through.
func TestBudgetStopsEveryLongStep(t *testing.T) {
	const n = 5000
	all := upTo(n)
	chain := []int32{0, 1}
	for i := range int32(n - 2) {
		chain = append(chain, n+i, i+2)
	}
	xor := formula{Variables: n, Gates: gates{{Op: enginetest.Xor, Operands: all}}, Asserted: lits{n + 1}}
	forall := formula{Variables: n, Asserted: lits{n + 2}, Gates: gates{
		{Op: enginetest.And, Operands: all}, {Op: enginetest.ForallIn, Operands: lits{n + 1}, Bound: all},
	}}
	units := formula{Variables: 1, Clauses: slices.Repeat(clauses{{1}}, n)}
	for _, c := range []struct {
		formula formula
		steps   []plan.Step
		left    int64 // bytes
	}{
		{units, enginetest.Steps("order" + strings.Repeat(" x1", 10*n)), 1000},
		{units, enginetest.Steps("pure x1; value"), 1000},
		{xor, []plan.Step{{Kind: plan.Build, Lits: []plan.Lit{n + 1}, Factors: chain}}, 1000},
		{xor, []plan.Step{{Kind: plan.Build, Lits: []plan.Lit{n + 1}, Factors: chain}}, 300 * n},
		{forall, enginetest.Steps(fmt.Sprintf("build x%d; build x%d", n+1, n+2)), 1000},
	} {
		const plenty = 1 << 30
		m, b := enginetest.Model(c.formula.Problem()), budget.New(t.Context(), budget.Limits{Memory: plenty})
		share := b.Share()
		s, err := plan.Start(share, m, m.Scale())
		last := len(c.steps) - 1
		for _, step := range c.steps[:last] {
			err = cmp.Or(err, s.Apply(step))
		}
		share.Release()
		if err = cmp.Or(err, b.Spend(0, plenty-c.left)); err != nil {
			t.Fatal(err)
		}
		before := len(s.Gates)
		if err := s.Apply(c.steps[last]); !isLimit(err, "memory") || int64(len(s.Gates)-before) > (c.left+1<<16)/200 {
			t.Errorf("%v: got %v after %d gates", c.steps[last].Kind, err, len(s.Gates)-before)
		}
	}
}

func TestWorkOfCaseAnalysis(t *testing.T) {
	for want, cnf := range map[int][][]plan.Lit{ // clauses visited, then literals in cubes
		2 + 0 + 2:               {{1}, {-3}},
		2 + 0:                   {{1}, {-1}},
		1 + 1 + 0 + 1 + (2 + 1): {{1, 2}},
	} {
		splitter := plan.Splitter{Budget: 100}
		if splitter.Split([]plan.Lit{1, 2, 3}, cnf); 100-splitter.Budget != want {
			t.Errorf("%v takes %d units, not %d", cnf, 100-splitter.Budget, want)
		}
	}
}

func TestFreeVariableLimit(t *testing.T) {
	const n = 1 << 14
	f := formula{Variables: n, Asserted: lits{n + 2}, Gates: gates{
		{Op: enginetest.And, Operands: upTo(n)}, {Op: enginetest.Xor, Operands: slices.Repeat(lits{n + 1}, n)},
	}}
	m := enginetest.Model(f.Problem())
	if _, err := plan.New(m, m.Scale()); !isLimit(err, "free variables") {
		t.Errorf("got %v", err)
	}
	if _, err := lower(t.Context(), f, nil); !errors.Is(err, budget.ErrMemory) {
		t.Errorf("with a budget: got %v", err)
	}
}
