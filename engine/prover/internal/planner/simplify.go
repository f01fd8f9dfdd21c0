package planner

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/system/heap"
)

// simplify works on the clauses alone, to a fixed point: unit propagation,
// universal reduction, pure literals and dropping what is satisfied.
func (r *run) simplify() {
	clauses, vars := heap.NewWorklist(len(r.Factors)), heap.NewWorklist(len(r.vars))
	fixed := func(l Lit) {
		for _, id := range r.factorsWith(l.Var()) {
			clauses.Add(id)
		}
	}
	for !clauses.Empty() || !vars.Empty() {
		for !clauses.Empty() {
			id := clauses.Take()
			before := r.factors[id].vars
			if unit := r.simplifyClause(id); unit != 0 {
				fixed(unit)
			}
			if len(r.factors[id].vars) != len(before) {
				for _, x := range before {
					vars.Add(int32(x))
				}
			}
		}
		for !vars.Empty() {
			if l := r.pureLiteral(Lit(vars.Take())); l != 0 {
				r.do(plan.Pure, []Lit{l})
				fixed(l)
			}
		}
	}
	for id := range int32(len(r.Factors)) {
		if r.gate(id).Kind != plan.UnbuiltGate {
			r.refresh(id)
		}
	}
}

// refresh puts the fixed variables into a factor.
func (r *run) refresh(id int32) {
	if slices.ContainsFunc(r.factors[id].vars, func(x Lit) bool { return r.Fixed[x] != 0 }) {
		r.do(plan.Join, nil, id)
	}
}

// simplifyClause returns the literal that it fixed, if any. A clause that only
// lost literals is left as it is: one refresh at the end puts them all in.
func (r *run) simplifyClause(id int32) (unit Lit) {
	clause, ok := r.clause(id)
	if !ok {
		return 0
	}
	r.spend(len(clause))
	open, innermost := 0, Lit(0)
	for _, l := range clause {
		switch r.Fixed[l.Var()] {
		case l:
			r.do(plan.Drop, nil, id)
			return 0
		case 0:
			if open++; innermost == 0 || r.Ranks[l.Var()] > r.Ranks[innermost.Var()] {
				innermost = l
			}
		}
	}
	switch rank := r.Ranks[innermost.Var()]; {
	case open == 0 || rank.Universal() && r.isOutermost(rank):
		r.refresh(id)
		r.endWithFalse(id)
	case rank.Universal():
		r.do(plan.Forall, []Lit{innermost.Var()}, id)
		return r.simplifyClause(id)
	case open == 1:
		r.do(plan.Fix, []Lit{innermost}, id)
		r.do(plan.Drop, nil, id)
		return innermost
	}
	return 0
}

// pureLiteral returns the literal of x that a pure step may make true, or 0.
func (r *run) pureLiteral(x Lit) Lit {
	if x == 0 || r.Fixed[x] != 0 || r.Ranks[x] == 0 || r.HasLiteral(x) == r.HasLiteral(-x) {
		return 0
	}
	if r.HasLiteral(x) == r.Ranks[x].Existential() {
		return x
	}
	return -x
}
