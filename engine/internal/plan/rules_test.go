package plan_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

type (
	formula = enginetest.Formula
	lits    = []enginetest.Lit
	clauses = [][]enginetest.Lit
	prefix  = []enginetest.Block
	gates   = []enginetest.Gate
	weights = map[enginetest.Lit][2]*big.Rat
)

func start(t *testing.T, f formula) *plan.State {
	t.Helper()
	m := enginetest.Model(f.Problem())
	s, err := plan.New(m, m.Scale())
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// after returns the state after steps that must be legal.
func after(t *testing.T, f formula, steps []plan.Step) *plan.State {
	t.Helper()
	s := start(t, f)
	for i, step := range steps {
		if err := s.Apply(step); err != nil {
			t.Fatalf("%s: %v", enginetest.Text(steps[:i+1]), err)
		}
	}
	return s
}

func upTo(n enginetest.Lit) (vars lits) {
	for x := range n {
		vars = append(vars, x+1)
	}
	return vars
}

// Each plan is legal up to its last step, which breaks one rule.
func TestEachRuleRefuses(t *testing.T) {
	e, a := enginetest.Exists, enginetest.Forall
	equal := clauses{{1, -2}, {-1, 2}}
	var (
		sat      = formula{Variables: 3, Clauses: clauses{{1, -2}, {-1, 2}, {2, 3}}, Parities: clauses{{1, 3}}}
		count    = formula{Counting: true, Variables: 3, Clauses: sat.Clauses}
		weighted = formula{Counting: true, Variables: 2, Clauses: equal, Weights: weights{2: enginetest.Weight(2, 3)}}
		shown    = formula{Counting: true, Variables: 3, Shown: lits{1, 2}, Clauses: clauses{{1, 2}, {2, 3}}, Parities: clauses{{2, 3}}}
		ea       = formula{Variables: 2, Prefix: prefix{e(1), a(2)}, Clauses: equal}
		ae       = formula{Variables: 2, Prefix: prefix{a(1), e(2)}, Clauses: equal}
		loose    = formula{Variables: 2, Prefix: prefix{a(1), e(2)}, Clauses: clauses{{1, 2}}}
		apart    = formula{Variables: 2, Prefix: prefix{e(2), a(1)}, Clauses: clauses{{1}, {2}}}
		unit     = formula{Variables: 1, Clauses: clauses{{1}}}
		wide     = formula{Variables: 65, Clauses: clauses{upTo(64), {1}, {65}}}
		xors     = formula{Variables: 4, Parities: clauses{{1, 2}, {1, 2, 3}, {3, 4}}, Clauses: clauses{{2, 4}}}
		circuit  = formula{Variables: 3, Asserted: lits{5}, Gates: gates{
			{Op: enginetest.And, Operands: lits{1, 2}}, {Op: enginetest.Xor, Operands: lits{4, 2, 3}},
		}}
	)
	for _, c := range []struct {
		formula   formula
		plan, why string
	}{
		{unit, "pure x1; value; order x1", "has ended"},
		{unit, "refute 0; order x1", "has ended"},
		{sat, "order x0", "does not exist"},
		{sat, "order x4", "does not exist"},
		{sat, "pure -x4", "does not exist"},
		{circuit, "order x4", "does not exist"},
		{circuit, "build x6", "does not exist"},
		{sat, "join -1", "no factor"},
		{sat, "join 4", "no factor"},
		{sat, "join 0 0", "no factor"},
		{sat, "join 0 1; join 1", "no factor"},
		{sat, "drop 0; join 0", "no factor"},
		{sat, "gather 0 1 0", "no factor"},
		{sat, "exists x1 4", "no factor"},

		{circuit, "build x1", "not a node still to be built"},
		{circuit, "build x4; build x4", "not a node still to be built"},
		{circuit, "build x5 0 1 2 3", "before it is built"},
		{circuit, "build x4; join 0", "before it is built"},
		{circuit, "build x4; value", "before it is built"},
		{circuit, "build x4; build x5 0 1", "wrong length"},
		{circuit, "build x4; build x5 0 1 2 3 4", "wrong length"},
		{circuit, "build x4; build x5 0 0 2 3", "not there"},
		{circuit, "build x4; build x5 0 1 1 3", "not there"},
		{circuit, "build x4; build x5 0 3 1 2", "not there"},
		{circuit, "build x4; build x5 0 -1 2 3", "not there"},

		{sat, "gather 0 3", "not a conjunction of clauses"},
		{sat, "join 0 1; gather 2 0", "not a conjunction of clauses"},
		{sat, "exists x3 3", "another factor"},
		{sat, "drop 3; exists x3 2; gather 0 2", "not a conjunction of clauses"},
		{wide, "gather 0 1; gather 0 2", "more than 64"},
		{shown, "sum x1 0; join 0 1", "integer factor"},
		{shown, "sum x1 0; join 1 0", "integer factor"},
		{shown, "sum x1 0; define x2 2; substitute 0 2", "integer factor"},

		{sat, "exists x3 0", "not in the factor"},
		{unit, "pure x1; exists x1 0", "not in the factor"},
		{sat, "exists x1 0", "another factor"},
		{sat, "drop 3; exists x1 1", "another factor"},
		{ea, "gather 0 1; exists x1 0", "outranked"},
		{ea, "gather 0 1; exists x2 0", "not existential"},
		{count, "exists x3 2", "not existential"},
		{ae, "forall x1 0", "outranked"},
		{ae, "forall x2 0", "not universal"},
		{count, "forall x3 2", "not universal"},
		{ea, "forall x2 0; forall x2 0", "not in the factor"},
		{count, "sum x1 0", "another factor"},
		{count, "sum x3 2; sum x3 2", "not in the factor"},
		{shown, "drop 0; join 1 2; sum x2 1", "outranked"},
		{shown, "join 1 2; sum x3 1", "not counted"},

		{count, "sum x3 2; drop 2", "not Boolean"},
		{count, "sum x3 2; join 0 2; drop 0", "not Boolean"},
		{count, "sum x3 2; join 2 0; drop 2", "not Boolean"},
		{count, "sum x3 2; forget x2 2", "not Boolean"},
		{count, "sum x3 2; fix x2 2", "not Boolean"},
		{count, "sum x3 2; define x2 2", "not Boolean"},
		{count, "sum x3 2; refute 2", "not Boolean"},
		{count, "sum x3 2; gather 0 1; define x2 0; substitute 2 0; refute 2", "not Boolean"},
		{ea, "fix x2 0", "is universal"},
		{sat, "fix x3 0", "not in the factor"},
		{unit, "fix x1 0; fix -x1 0", "not in the factor"},
		{count, "pure x3", "is counted"},
		{loose, "pure -x2", "not pure"},
		{loose, "pure x1", "not pure"},
		{sat, "pure x3", "not pure"},
		{sat, "drop 2; pure -x3", "not pure"},
		{unit, "assume -x1; pure x1", "fixed already"},
		{unit, "fix x1 0; assume -x1", "fixed already"},
		{unit, "assume x1 -x1", "fixed already"},
		{shown, "assume x3", "when counting"},

		{sat, "define x3 0", "not in the factor"},
		{sat, "substitute 2 0", "not a definition"},
		{sat, "hoist 0", "not a definition"},
		{sat, "discard 0", "not a definition"},
		{xors, "define x2 1; substitute 1 1", "no factor"},
		{xors, "define x2 1; assume x1; hoist 1; assume x2; hoist 1", "not a definition"},
		{xors, "define x2 1; join 1 0; hoist 1", "not a definition"},
		{xors, "define x2 1; join 0 1; hoist 0", "not a definition"},
		{xors, "define x2 1; join 3 1; hoist 3", "not a definition"},
		{xors, "define x2 1; define x4 3; join 1 3; hoist 1; forget x1 1; hoist 1", "not a definition"},
		{xors, "define x2 1; define x1 2; join 1 2; hoist 1", "not a definition"},
		{xors, "define x2 1; define x1 2; substitute 1 2; hoist 1", "not a definition"},
		{xors, "drop 2; drop 0; define x2 1; exists x1 1; hoist 1", "not a definition"},
		{sat, "define x1 0; gather 0 1; hoist 0", "not a definition"},
		// A factor that kept what it defines without having the variables could
		// make each step cost more than the work that is counted for it.
		{sat, "define x2 2; assume x3; hoist 2", "not a definition"},
		{ea, "gather 0 1; define x2 0; hoist 0", "is universal"},
		{ea, "gather 0 1; define x2 0; discard 0", "is universal"},
		{ea, "gather 0 1; define x1 0; hoist 0", "outranked by an input"},
		{ea, "gather 0 1; define x1 0; discard 0", "outranked by an input"},
		{shown, "drop 0; drop 1; define x2 2; discard 2", "outranked by an input"},
		{xors, "define x4 3; discard 3", "another factor"},
		{weighted, "gather 0 1; define x2 0; discard 0", "is weighted"},

		{sat, "lemma x3 x1 0 2", "not ascending"},
		{sat, "lemma x1 -x1 0 1", "not ascending"},
		{sat, "lemma x1 x3 0", "does not follow"},
		{sat, "lemma x1 2 0 1", "does not follow"},
		{sat, "lemma x1 -x2 0 0", "does not follow"},
		{sat, "lemma x1 x3 0 2; lemma x2 2", "does not follow"},
		{sat, "lemma x1 x3 3", "not a clause"},
		{sat, "lemma x1 x3 4", "not a clause"},
		{sat, "lemma x1 x3 -1", "not a clause"},
		{formula{Variables: 2, Gates: gates{{Op: enginetest.And, Operands: lits{1, 2}}, {Op: enginetest.Restrict, Operands: lits{3}, Bound: lits{2}}}, Asserted: lits{4}},
			"build x3; build x4; join 0; adopt 0", "not a clause"},
		{sat, "gather 0 1; adopt 0", "not a clause"},
		{sat, "drop 0; adopt 0", "not a clause"},
		{sat, "lemma x1 x3 0 2; adopt -1; order x1; adopt -1", "not a clause"},
		{count, "sum x3 2; lemma x1 -x2 x3 0; adopt -1", "in no factor"},

		{sat, "erase 0", "does not follow"},
		{sat, "erase 0 1", "does not follow"},
		{sat, "erase 0 0", "not a clause"},
		{sat, "erase 3 0", "not a clause"},
		{sat, "adopt 0; erase 0 4 4", "left over"},
		{sat, "lemma x1 -x2 0; erase 0 -1", "not a clause"},
		{sat, "strike x1 0 0", "does not follow"},
		{sat, "strike x1 3 0", "not a clause"},
		{loose, "erase -x2 0", "not in the clause"},
		{loose, "erase x2 0 0", "left over"},
		{loose, "assume -x2; erase x2 0", "fixed already"},
		{count, "erase x3 2", "is counted"},
		{sat, "erase x3 2", "not a clause"},
		{sat, "gather 0 1; erase x2 2", "not a clause"},
		{ea, "erase x1 0", "does not follow"},
		{ae, "erase x1 0", "does not follow"},
		{formula{Variables: 2, Prefix: ae.Prefix, Clauses: clauses{{1, -2}, {-1, 2}, {2}}}, "define x2 2; hoist 2; erase x2 1", "does not follow"},
		{loose, "insert x2 x1 -x1", "tautology"},
		{loose, "insert x1", "not existential"},
		{count, "insert x3", "not existential"},
		{loose, "insert -x2", "does not follow"},
		{apart, "drop 0; insert x2 x1", "in no factor"},
		{ea, "resolve x2", "is universal"},
		{ea, "resolve x1", "outranked"},
		{ea, "resolve x1 0 1", "outranked"},
		{ae, "assume x2; resolve x2", "fixed already"},
		{ae, "gather 0 1; resolve x2", "not a clause"},
		{ae, "resolve x2 2", "not a clause"},
		{count, "resolve x1", "not dictated"},
		{weighted, "resolve x2 0 1", "weighted"},
		{formula{Variables: 66, Clauses: clauses{upTo(66)}}, "resolve x1 0", "more than 64"},

		{ae, "conjoin x1 x2", "no argument"},
		{ae, "oppose; order x1; conclude -1", "no argument"},
		{ae, "oppose; conjoin x1 x7", "does not exist"},
		{ae, "oppose; order x3", "does not exist"},
		{ae, "oppose; lemma x1 -x2 0", "not a clause"},
		{ae, "oppose; adopt -2", "not a clause"},
		{ae, "lemma x1 -x2 0; oppose; conclude -12", "not a clause"},
		{count, "oppose", "cannot be opposed"},
		{sat, "unfold", "neither clauses"},
		{sat, "define x1 3; unfold 3", "not made of clauses"},
		{ae, "unfold 0", "does not define"},
		{ae, "unfold 2", "does not define"},
		{ae, "unfold -1", "does not define"},
		{xors, "define x1 1; define x4 3; join 1 3; unfold 1", "does not define"},
		{ae, "gather 0 1; define x2 0; unfold 0 0", "does not define"},
		{ae, "gather 0 1; define x2 0; assume x2; unfold 0", "is fixed"},
		{formula{Variables: 2, Clauses: append(equal, equal...)}, "gather 0 1; gather 2 3; define x1 0; define x2 2; unfold 0 2", "used already"},
		{ea, "gather 0 1; define x2 0; unfold 0", "universal"},
		{ea, "gather 0 1; define x1 0; unfold 0", "outranked"},
		{formula{Variables: 2, Gates: gates{{Op: enginetest.And, Operands: lits{1, 2}}, {Op: enginetest.ForallIn, Operands: lits{3}, Bound: lits{2}}}, Asserted: lits{4}},
			"unfold", "binds"},
		{ae, "oppose; instance x2 x1 x2 -1", "no value"},
		{ae, "oppose; instance -x2 x1 -1", "not the winner's"},
		{ae, "oppose; instance x1 x3 -1", "not the winner's"},
		{ae, "unfold; instance x2 x3 -1", "not the winner's"},
		{ae, "oppose; instance x4 x3 -1", "not the winner's"},
		{ea, "oppose; instance x1 x2 -1", "known by its turn"},
		{ea, "oppose; instance x1 x4 -1", "known by its turn"},
		{ae, "oppose; instance x2 x1 -3", "tautology"},
		{ae, "oppose; conclude -1", "not the winner's"},
		{unit, "unfold; conclude -1", "not the winner's"},
		{formula{Counting: true, Variables: 1, Prefix: prefix{a(1)}, Clauses: clauses{{1}}}, "unfold; conclude -1", "when counting"},
		{unit, "oppose; instance x1 x2 -1; conclude -3; witness", "was eliminated"},
		{unit, "define x1 0; oppose 0; lemma -1 -2; conclude -3; witness", "was eliminated"},

		{unit, "value", "left over"},
		{count, "drop 0; drop 1; sum x3 2; value", "left over"},
		{unit, "witness", "left over"},
		{count, "drop 0; drop 1; drop 2; witness", "count has no witness"},
		{unit, "exists x1 0; witness", "was eliminated"},
		{unit, "define x1 0; discard 0; witness", "was eliminated"},
		{loose, "assume -x2; forall x1 0; witness 0", "was eliminated"},
		{ea, "forall x2 0; drop 1; exists x1 0; witness", "was eliminated"},
		{apart, "exists x2 1; forall x1 0; witness", "was eliminated"},
		{unit, "assume -x1; witness 0", "other player's"},
		{loose, "pure x2; witness", "other player's"},
	} {
		t.Run(c.plan, func(t *testing.T) {
			steps := enginetest.Steps(c.plan)
			err := after(t, c.formula, steps[:len(steps)-1]).Apply(steps[len(steps)-1])
			if !errors.Is(err, plan.ErrIllegal) || !strings.Contains(err.Error(), c.why) {
				t.Errorf("got %v, want %q", err, c.why)
			}
		})
	}
}

func TestShapesOfSteps(t *testing.T) {
	const many = 3
	type shape struct {
		lits, factors [2]int // the least and the most
		signed        bool
	}
	none, one := [2]int{0, 0}, [2]int{1, 1}
	shapes := map[plan.Kind]shape{
		plan.Order: {[2]int{1, many}, none, false}, plan.Build: {one, [2]int{0, many}, false},
		plan.Gather: {none, [2]int{2, many}, false}, plan.Join: {none, [2]int{1, 2}, false},
		plan.Exists: {one, one, false}, plan.Forall: {one, one, false}, plan.Sum: {one, one, false},
		plan.Drop: {none, one, false}, plan.Forget: {[2]int{1, many}, one, false},
		plan.Fix: {one, one, true}, plan.Pure: {one, none, true}, plan.Assume: {[2]int{1, many}, none, true},
		plan.Define: {one, one, false}, plan.Substitute: {none, [2]int{2, 2}, false},
		plan.Discard: {none, one, false}, plan.Hoist: {none, one, false},
		plan.Value: {none, none, false}, plan.Refute: {none, one, false}, plan.Witness: {none, [2]int{0, 1}, false},
		plan.Lemma: {[2]int{0, many}, [2]int{1, many}, true}, plan.Adopt: {none, one, false},
		plan.Erase: {[2]int{0, 1}, [2]int{1, many}, true}, plan.Insert: {[2]int{1, many}, [2]int{0, many}, true},
		plan.Strike: {[2]int{1, many}, [2]int{2, many}, true}, plan.Resolve: {one, [2]int{0, many}, false},
		plan.Compute: {none, [2]int{0, many}, false},
		plan.Unfold:  {none, [2]int{0, many}, false}, plan.Oppose: {none, [2]int{0, many}, false},
		plan.Conjoin: {[2]int{2, many}, none, true}, plan.Instance: {[2]int{2, many}, one, true}, plan.Conclude: {none, one, false},
		plan.Enumerate: {[2]int{0, many}, [2]int{1, many}, true},
	}
	refused := func(step plan.Step, why string) bool {
		err := after(t, formula{Variables: 3, Clauses: clauses{{1}, {2}, {3}}}, enginetest.Steps("unfold")).Apply(step)
		return errors.Is(err, plan.ErrIllegal) && strings.Contains(err.Error(), why)
	}
	for n := range 256 {
		kind := plan.Kind(n)
		s, known := shapes[kind]
		if refused(plan.Step{Kind: kind}, "no such kind") == known || strings.HasPrefix(kind.String(), "kind") == known {
			t.Errorf("%v: known is %v", kind, !known)
		}
		for i := 0; known && i < 16; i++ {
			l, f := i/4, i%4
			step := plan.Step{Kind: kind, Lits: []plan.Lit{-1, -2, -3}[:l], Numbers: []int32{0, 1, 2}[:f]}
			fits := s.lits[0] <= l && l <= s.lits[1] && s.factors[0] <= f && f <= s.factors[1]
			if refused(step, "wrong number") == fits || fits && l > 0 && refused(step, "does not exist") == s.signed {
				t.Errorf("%s: the shape is judged wrongly", enginetest.Text([]plan.Step{step}))
			}
		}
	}
}
