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
		{xor, []plan.Step{{Kind: plan.Build, Lits: []plan.Lit{n + 1}, Numbers: chain}}, 1000},
		{xor, []plan.Step{{Kind: plan.Build, Lits: []plan.Lit{n + 1}, Numbers: chain}}, 300 * n},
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
		err = cmp.Or(err, b.Spend(0, plenty-c.left))
		if err != nil {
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
		splitter.Split([]plan.Lit{1, 2, 3}, cnf)
		if 100-splitter.Budget != want {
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

// Where the chains were counted in 32 bits, the literals of an old one came to be false again.
func TestOldChainsStayOver(t *testing.T) {
	f := formula{Variables: 1, Clauses: clauses{{1}}}
	for _, chains := range []uint64{1<<32 - 2, 1<<32 - 1, 1 << 32} {
		s := after(t, f, enginetest.Steps("lemma x1 0"))
		s.SkipChains(chains)
		if err := s.Apply(enginetest.Steps("lemma 0")[0]); !errors.Is(err, plan.ErrIllegal) {
			t.Errorf("after %d more chains, the empty clause follows: %v", chains, err)
		}
	}
}

// No budget is to let a number pass 32 bits. One step can make any number of gates or vertices.
func TestGatesAndVerticesStopAtTheirLimits(t *testing.T) {
	const most = 30
	resolving := formula{Variables: 2, Clauses: slices.Repeat(clauses{{1, 2}, {-1, 2}}, 10)}
	s := start(t, resolving)
	s.LowerLimits(most, most)
	if err := s.Apply(enginetest.Steps("resolve x1")[0]); !isLimit(err, "gates in a plan") || len(s.Gates) != most || len(s.Factors) > most {
		t.Errorf("got %v, with %d gates and %d factors", err, len(s.Gates), len(s.Factors))
	}
	xor := formula{Variables: 20, Gates: gates{{Op: enginetest.Xor, Operands: upTo(20)}}, Asserted: lits{21}}
	s = start(t, xor)
	s.LowerLimits(most, most)
	if err := s.Apply(enginetest.Steps("unfold")[0]); !isLimit(err, "vertices in an argument") {
		t.Errorf("got %v", err)
	}
}

// Listing a definition's clauses is quick here, and unfolding them takes far longer.
func TestUnfoldingStopsAtTheBudget(t *testing.T) {
	const width, doublings = 2000, 18
	f := formula{Variables: width, Gates: gates{{Op: enginetest.Or, Operands: upTo(width)}}}
	steps := fmt.Sprintf("build x%d", width+1)
	for node := enginetest.Lit(width + 1); node <= width+doublings; node++ {
		f.Gates = append(f.Gates, enginetest.Gate{Op: enginetest.And, Operands: lits{node, node}})
		steps += fmt.Sprintf("; build x%d 0 1", node+1)
	}
	// As an operand of this restriction, which changes nothing, the conjunction is not split.
	f.Gates = append(f.Gates, enginetest.Gate{Op: enginetest.Restrict, Operands: lits{width + doublings + 1}})
	f.Asserted = lits{width + doublings + 2}
	steps += fmt.Sprintf("; build x%d; define x1 0; unfold 0", f.Asserted[0])

	m, b := enginetest.Model(f.Problem()), budget.New(t.Context(), budget.Limits{})
	const allowed = 1 << 31
	_, err := plan.Lower(b, m, m.Scale(), plan.Encode(enginetest.Steps(steps)))
	if work, _ := b.Spent(); !errors.Is(err, budget.ErrTime) || work > allowed+1<<20 {
		t.Errorf("got %v after %d units", err, work)
	}
}
