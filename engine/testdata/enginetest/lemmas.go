package enginetest

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
)

// lemma proposes a few lemmas in a row and to adopt one, as any other step forgets them.
func (w *wanderer) lemma() plan.Step {
	for range 1 + w.r.IntN(3) {
		if step := w.propagation(); len(step.Numbers) > 0 {
			w.try(step)
		}
	}
	if n := len(w.lemmas()); n > 0 {
		return step(plan.Adopt, 0, ^int32(w.r.IntN(n)))
	}
	return step(plan.Adopt, 0, int32(w.r.IntN(len(w.Factors)+1)-1))
}

func (w *wanderer) lemmas() (clauses [][]plan.Lit) {
	for _, step := range w.steps {
		if step.Kind == plan.Lemma {
			clauses = append(clauses, step.Lits)
		} else if step.Kind != plan.Adopt {
			clauses = nil
		}
	}
	return clauses
}

// propagation proposes a random clause with the hints that unit propagation
// finds for it, whether or not they end in a conflict.
func (w *wanderer) propagation() plan.Step {
	step := plan.Step{Kind: plan.Lemma}
	for x := plan.Lit(1); int(x) <= w.problem.Variables; x++ {
		if w.r.IntN(5) < 2 {
			step.Lits = append(step.Lits, w.signed(x))
		}
	}
	ids := w.live(func(id int32) bool { return w.IsClause(w.Factors[id]) })
	step.Numbers = w.chain(step.Lits, append(ids, lemmaNames(w.lemmas())...))
	return step
}

// lemmaNames returns -1, -2, ... for some lemmas.
func lemmaNames(lemmas [][]plan.Lit) (ids []int32) {
	for i := range lemmas {
		ids = append(ids, int32(-1-i))
	}
	return ids
}

// chain returns the hints that unit propagation over some factors and lemmas finds for a clause.
func (w *wanderer) chain(clause []plan.Lit, ids []int32) []int32 {
	hints, _, _ := w.propagate(clause, ids, w.lemmas())
	return hints
}

// propagate makes a clause false, and follows the named clauses to a conflict or until they force nothing more.
func (w *wanderer) propagate(clause []plan.Lit, ids []int32, lemmas [][]plan.Lit) (hints []int32, isFalse []plan.Lit, conflict bool) {
	isFalse = slices.Clone(clause)
	for before := -1; len(hints) > before; {
		before = len(hints)
		for _, id := range ids {
			var open []plan.Lit
			if id < 0 {
				open = lemmas[-1-id]
			} else {
				open = w.Clause(id)
			}
			open = slices.DeleteFunc(slices.Clone(open), func(l plan.Lit) bool { return slices.Contains(isFalse, l) })
			switch {
			case len(open) == 0:
				return append(hints, id), isFalse, true
			case len(open) == 1 && !slices.Contains(isFalse, -open[0]):
				hints = append(hints, id)
				isFalse = append(isFalse, -open[0])
			}
		}
	}
	return hints, isFalse, false
}
