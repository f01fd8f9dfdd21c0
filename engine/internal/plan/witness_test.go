package plan_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// These states are too rare for the referee to be sure of meeting them.
func TestWitnessesAfterHoistingAndJoining(t *testing.T) {
	e, a := enginetest.Exists, enginetest.Forall
	for text, f := range map[string]formula{
		// A guard may not have a hoisted variable, to which the witness gives no value.
		"define x3 2; hoist 2; erase x1 0": {Variables: 3, Prefix: prefix{e(1), a(2), e(3)}, Clauses: clauses{{1, -3}, {-1, 3}, {3}}},
		// Each variable of a discarded definition counts as eliminated.
		"define x1 0; define x3 1; join 0 1; discard 0; witness": {Variables: 3, Prefix: prefix{e(1), a(2), e(3)}, Clauses: clauses{{1}, {3}}},
		"define x1 0; define x3 1; join 1 0; discard 1; witness": {Variables: 3, Prefix: prefix{e(3), a(2), e(1)}, Clauses: clauses{{1}, {3}}},
	} {
		steps := enginetest.Steps(text)
		if err := after(t, f, steps[:len(steps)-1]).Apply(steps[len(steps)-1]); !errors.Is(err, plan.ErrIllegal) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestOnlyNamedClausesRepairAResolvedVariable(t *testing.T) {
	f := formula{
		Variables: 4, Prefix: prefix{enginetest.Exists(1, 2), enginetest.Forall(3), enginetest.Exists(4)},
		Clauses: clauses{{1, -2}, {-1, 2}, {-2, 3, 4}, {-3, -4}},
	}
	s := after(t, f, enginetest.Steps("resolve x2 0 1; assume x1; join 3 4; exists x4 3; drop 3; witness"))
	if !slices.Equal(s.Witness, []plan.Lit{1, 2}) {
		t.Errorf("the witness is %v", s.Witness)
	}
}
