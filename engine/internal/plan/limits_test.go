package plan_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func isLimit(err error, what string) bool {
	var limit *problem.LimitError
	return errors.As(err, &limit) && strings.Contains(limit.What, what)
}

// A step that is long enough to matter has to stop part of the way through.
func TestWorkLimitStopsEveryLongStep(t *testing.T) {
	const n = 500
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
		left    int64
	}{
		{units, enginetest.Steps("order" + strings.Repeat(" x1", 2000)), 2000},
		{units, enginetest.Steps("pure x1"), 100},
		{units, enginetest.Steps("pure x1; value"), 2000},
		{units, enginetest.Steps("lemma x1 0"), 129},
		{xor, []plan.Step{{Kind: plan.Build, Lits: []plan.Lit{n + 1}, Factors: chain}}, 200 * n},
		{forall, enginetest.Steps(fmt.Sprintf("build x%d; build x%d", n+1, n+2)), 10 * n},
	} {
		last := len(c.steps) - 1
		s := after(t, c.formula, c.steps[:last])
		s.LeaveWork(c.left)
		if err := s.Apply(c.steps[last]); !isLimit(err, "work in a plan") || s.WorkLeft() < -4*n {
			t.Errorf("%v: got %v, with %d units left", c.steps[last].Kind, err, s.WorkLeft())
		}
	}
}

// A plan that is within the limit must stay so in later releases, so the counts are exact.
func TestWorkOfEachStep(t *testing.T) {
	f := formula{Variables: 4, Prefix: prefix{enginetest.Forall(3)}, Clauses: clauses{{1, 2, 3}, {-1, 2}}, Parities: clauses{{1, 2, 4}}}
	if got, want := start(t, f).WorkLeft(), int64(1<<30+3*2048-3*128-(3+2+3)-(4+3+3)); got != want {
		t.Errorf("at first %d units are left, not %d", got, want)
	}
	for text, want := range map[string]int64{ // beyond 128 for the step and for each gate
		"order x1 x2":     2,
		"join 0":          4 + 4,
		"join 0 2":        4 + 3 + 4 + 4,
		"gather 0 1":      4 + 3 + 3 + 7,
		"forall x3 0":     1 + 4 + 3 + 4 + 2 + 3,
		"exists x4 2":     1 + 3 + 3 + 2 + 2,
		"forget x1 0":     1 + 4 + 2*(3+4+0) + 0,
		"forget x1 x4 2":  2 + 3 + 2*(3+1) + 1,
		"forget x3 2":     1 + 3 + 2*3 + 3,
		"define x4 2":     1 + 3 + 2 + 3,
		"assume x1 x2 x4": 3,
		"lemma x2 x3 0 1": 2 + 4 + 3,
		"adopt 1":         3 + 2 + 3,
	} {
		s := start(t, f)
		left, gates := s.WorkLeft(), len(s.Gates)
		if err := s.Apply(enginetest.Steps(text)[0]); err != nil {
			t.Fatal(err)
		}
		if got := left - s.WorkLeft() - 128*int64(1+len(s.Gates)-gates); got != want {
			t.Errorf("%s takes %d units, not %d", text, got, want)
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
	if _, err := lower(t.Context(), f, nil); !isLimit(err, "free variables") {
		t.Errorf("got %v", err)
	}
}
