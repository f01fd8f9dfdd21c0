package method

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/system/heap"
)

// Simplify works on the clauses alone, to a fixed point: unit propagation,
// universal reduction, pure literals and dropping what is satisfied. It ends the
// plan if it finds a clause that is false.
func (d *Draft) Simplify() {
	clauses, vars := heap.NewWorklist(len(d.Factors)), heap.NewWorklist(len(d.vars))
	fixed := func(l Lit) {
		for _, id := range d.FactorsWith(l.Var()) {
			clauses.Add(id)
		}
	}
	for !clauses.Empty() || !vars.Empty() {
		for !clauses.Empty() {
			id := clauses.Take()
			before := d.scopes[id]
			unit := d.simplifyClause(id)
			if d.Ended() {
				return
			}
			if unit != 0 {
				fixed(unit)
			}
			if len(d.scopes[id]) != len(before) {
				for _, x := range before {
					vars.Add(int32(x))
				}
			}
		}
		for !vars.Empty() {
			if l := d.pureLiteral(Lit(vars.Take())); l != 0 {
				d.Do(plan.Pure, []Lit{l})
				fixed(l)
			}
		}
	}
	for id := range d.FactorCount() {
		if d.GateOf(id).Kind != plan.UnbuiltGate {
			d.refresh(id)
		}
	}
}

// refresh puts the fixed variables into a factor.
func (d *Draft) refresh(id int32) {
	if slices.ContainsFunc(d.scopes[id], func(x Lit) bool { return d.Fixed[x] != 0 }) {
		d.Do(plan.Join, nil, id)
	}
}

// simplifyClause returns the literal that it fixed, if any. A clause that only
// lost literals is left as it is: one refresh at the end puts them all in.
func (d *Draft) simplifyClause(id int32) (unit Lit) {
	clause, ok := d.Clause(id)
	if !ok {
		return 0
	}
	d.Spend(len(clause))
	open, innermost := 0, Lit(0)
	for _, l := range clause {
		switch d.Fixed[l.Var()] {
		case l:
			d.Do(plan.Drop, nil, id)
			return 0
		case 0:
			open++
			if innermost == 0 || d.Ranks[l.Var()] > d.Ranks[innermost.Var()] {
				innermost = l
			}
		}
	}
	switch rank := d.Ranks[innermost.Var()]; {
	case open == 0 || rank.Universal() && d.IsOutermost(rank):
		d.refresh(id)
		d.EndWithFalse(id)
	case rank.Universal():
		d.Do(plan.Forall, []Lit{innermost.Var()}, id)
		return d.simplifyClause(id)
	case open == 1:
		d.Do(plan.Fix, []Lit{innermost}, id)
		d.Do(plan.Drop, nil, id)
		return innermost
	}
	return 0
}

// pureLiteral returns the literal of x that a pure step may make true, or 0.
func (d *Draft) pureLiteral(x Lit) Lit {
	if x == 0 || d.Fixed[x] != 0 || d.Ranks[x] == model.Counted || d.HasLiteral(x) == d.HasLiteral(-x) {
		return 0
	}
	if d.HasLiteral(x) == d.Ranks[x].Existential() {
		return x
	}
	return -x
}
