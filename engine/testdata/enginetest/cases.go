package enginetest

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// An enumerator writes an enumerate step, case by case.
type enumerator struct {
	*wanderer
	step           plan.Step
	clauses        []int32
	counted, inner []plan.Lit // the variables that it may decide, and those that it may choose
	written        int        // the literals that belong to earlier cases
}

// enumeration proposes to end the plan with a random decision tree. A case that
// neither a choice nor unit propagation settles makes the step illegal.
func (w *wanderer) enumeration() plan.Step {
	if !w.problem.Counting && w.r.IntN(8) > 0 {
		return plan.Step{}
	}
	if w.r.IntN(3) == 0 {
		w.try(w.propagation())
	}
	e := enumerator{wanderer: w, step: plan.Step{Kind: plan.Enumerate}}
	e.clauses = w.live(func(id int32) bool { return w.IsClause(w.Factors[id]) })
	for _, i := range w.r.Perm(w.problem.Variables) {
		switch x := plan.Lit(i + 1); {
		case !w.Occurs(x) || w.Fixed[x] != 0:
		case w.Ranks[x] == model.Counted:
			e.counted = append(e.counted, x)
		case w.Ranks[x].Existential() || w.reckless:
			e.inner = append(e.inner, x)
		}
	}
	e.cases(nil)
	return e.step
}

// cases writes those below some decisions, which are on the first counted variables.
func (e *enumerator) cases(path []plan.Lit) {
	lemmas := e.lemmas()
	hints, _, conflict := e.propagate(negated(path), slices.Concat(lemmaNames(lemmas), e.clauses), lemmas)
	choice, satisfied := e.satisfying(path, e.inner)
	settled := (conflict || satisfied) && e.r.IntN(8) > 0
	switch {
	case !settled && len(path) < len(e.counted):
		l := e.signed(e.counted[len(path)])
		e.step.Lits = append(e.step.Lits, l)
		e.cases(append(slices.Clip(path), l))
		e.cases(append(slices.Clip(path), -l))
	case satisfied:
		e.step.Lits = append(e.step.Lits, choice[len(path):]...)
		e.step.Numbers = append(e.step.Numbers, e.chosen())
	default:
		e.step.Numbers = append(append(e.step.Numbers, -1-e.chosen()), hints...)
	}
}

// chosen ends the literals of a case, and returns their number.
func (e *enumerator) chosen() int32 {
	n := len(e.step.Lits) - e.written
	e.written = len(e.step.Lits)
	return int32(n)
}

// satisfying extends some true literals by those of vars, until every clause has one.
func (e *enumerator) satisfying(lits, vars []plan.Lit) ([]plan.Lit, bool) {
	isTrue := func(l plan.Lit) bool { return slices.Contains(lits, l) || e.Fixed[l.Var()] == l }
	if !slices.ContainsFunc(e.clauses, func(id int32) bool { return !slices.ContainsFunc(e.Clause(id), isTrue) }) {
		return lits, true
	}
	if len(vars) == 0 {
		return nil, false
	}
	if choice, found := e.satisfying(append(slices.Clip(lits), vars[0]), vars[1:]); found {
		return choice, true
	}
	return e.satisfying(append(slices.Clip(lits), -vars[0]), vars[1:])
}

func negated(lits []plan.Lit) (opposites []plan.Lit) {
	for _, l := range lits {
		opposites = append(opposites, -l)
	}
	return opposites
}
