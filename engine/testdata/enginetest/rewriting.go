package enginetest

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
)

// rewriting proposes a step that rewrites clauses, with the hints that unit
// propagation finds for it.
func (w *wanderer) rewriting() plan.Step {
	ids := w.live(func(id int32) bool { return w.IsClause(w.Factors[id]) })
	if len(ids) == 0 || len(w.Clause(ids[0])) == 0 {
		return plan.Step{}
	}
	id, clause := ids[0], w.Clause(ids[0])
	at := w.r.IntN(len(clause))
	l, rest := clause[at], slices.Delete(slices.Clone(clause), at, at+1)
	switch w.r.IntN(8) {
	case 0:
		return step(plan.Erase, 0, append([]int32{id}, w.chain(clause, ids[1:])...)...)
	case 1:
		return step(plan.Strike, l, append([]int32{id}, w.chain(rest, ids)...)...)
	case 2, 3:
		return step(plan.Erase, l, append([]int32{id}, w.chains(l, rest, ids[1:])...)...)
	case 4, 5:
		l, rest = w.signed(l), slices.DeleteFunc([]plan.Lit{w.signed(w.anyVariable())}, func(k plan.Lit) bool { return k.Var() == l.Var() })
		return plan.Step{Kind: plan.Insert, Lits: append([]plan.Lit{l}, rest...), Numbers: w.chains(l, rest, ids)}
	case 6:
		return step(plan.Resolve, l.Var())
	}
	return step(plan.Resolve, l.Var(), slices.DeleteFunc(ids, func(other int32) bool {
		return len(w.Outer(w.Clause(other), l)) != len(w.Clause(other))-1
	})...)
}

// chains returns the hints for the outer resolvents of a clause on l.
func (w *wanderer) chains(l plan.Lit, rest []plan.Lit, ids []int32) (hints []int32) {
	move := l
	if w.Ranks[l.Var()].Universal() {
		move = -l
	}
	for _, id := range slices.Sorted(slices.Values(ids)) {
		resolvent := slices.Concat(rest, w.Outer(w.Clause(id), l), []plan.Lit{move})
		isTautology := slices.ContainsFunc(resolvent, func(k plan.Lit) bool { return slices.Contains(resolvent, -k) })
		if slices.Contains(w.Clause(id), -l) && !isTautology {
			hints = append(hints, w.chain(resolvent, ids)...)
		}
	}
	return hints
}
