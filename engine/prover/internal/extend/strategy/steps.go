package strategy

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
)

// follow carries out a step, and notes how it relates the plays before and
// after it. Each case is the step's argument in docs/soundness.md, as gates.
// Most steps keep the product or only help the winner, and need nothing.
func (r *replay) follow(step plan.Step) {
	switch kind := step.Kind; {
	case kind == plan.Value, kind == plan.Refute, kind == plan.Witness, kind == plan.Compute:
		return
	case kind == plan.Fix, kind == plan.Pure, kind == plan.Assume:
		for _, l := range step.Lits {
			r.fix(l)
		}
	case kind == plan.Exists && r.isTrue, kind == plan.Forall && !r.isTrue:
		r.eliminate(step)
		return
	case kind == plan.Discard && r.isTrue, kind == plan.Hoist && !r.isTrue:
		d := r.diagram(step.Numbers[0])
		r.satisfy(r.Factors[step.Numbers[0]].Defines, d)
	case kind == plan.Insert && !r.isTrue, kind == plan.Erase && len(step.Lits) > 0 && r.wins(step.Lits[0].Var()):
		r.repair(step.Lits[0])
	case kind == plan.Resolve && r.isTrue:
		x, ids := step.Lits[0], r.clausesWith(-step.Lits[0])
		if named := slices.Sorted(slices.Values(step.Numbers)); len(named) > 0 {
			ids = slices.DeleteFunc(slices.Clone(ids), func(id int32) bool {
				_, found := slices.BinarySearch(named, id)
				return !found
			})
		}
		r.change(x, func(signal) signal { return r.guards(x, ids) })
	case kind == plan.Unfold, kind == plan.Oppose:
		r.argument = argument{definitions: step.Numbers}
	case kind == plan.Instance:
		r.instance(step)
		return
	case kind == plan.Conclude:
		r.conclude(step)
	case kind > plan.Conclude:
		stopIf(ErrUnplayable)
	}
	r.apply(step)
	if step.Kind == plan.Build {
		r.releaseOperands(step.Lits[0])
	}
}

// change replaces a variable's value by a function of it. The loser's moves go
// forward through the plan: the later play pretends that the result was played.
// The winner's go backward: the result is what to play, given the later play's move.
func (r *replay) change(x plan.Lit, f func(signal) signal) {
	if !r.wins(x) {
		r.values[x] = f(r.values[x])
		return
	}
	later := r.graph.wire()
	r.graph.connect(r.values[x], f(later))
	r.values[x] = later
}

// fix makes a literal true for the rest of the plan.
func (r *replay) fix(l plan.Lit) {
	r.change(l.Var(), func(signal) signal { return high.notIf(l < 0) })
	r.values[l.Var()] = high.notIf(l < 0)
}

// diagram returns a factor as a step would take it.
func (r *replay) diagram(id int32) dd.Operand {
	r.apply(plan.Step{Kind: plan.Join, Numbers: []int32{id}})
	return r.Diagram(r.Factors[id].Ref)
}

// eliminate lets the winner satisfy the step's factor, or falsify it. Where the
// universal player cannot, the variable is still of use against other factors.
func (r *replay) eliminate(step plan.Step) {
	x, d := step.Lits[0], r.diagram(step.Numbers[0])
	d.Negated = d.Negated == r.isTrue
	operand := r.Factors[step.Numbers[0]].Ref
	r.Hold(operand) // or the step would give its memory away
	defer r.Release(operand)
	r.apply(step)
	r.change(x, func(later signal) signal {
		if !r.Occurs(x) {
			later = anything
		}
		return r.graph.move(x, d, r.values, later)
	})
}

// satisfy gives the variables that d defines their values, each from the
// inputs and the variables after it.
func (r *replay) satisfy(vars []plan.Lit, d dd.Operand) {
	first := func() { r.change(vars[0], func(signal) signal { return r.graph.move(vars[0], d, r.values, anything) }) }
	if r.isTrue { // a wire is used before it is connected, and a loser's value after it is changed
		first()
	}
	if len(vars) > 1 {
		never := r.Engine.Forall(vars[0], dd.Operand{Diagram: d.Diagram, Negated: !d.Negated})
		r.satisfy(vars[1:], dd.Operand{Diagram: never, Negated: true})
	}
	if !r.isTrue {
		first()
	}
}

// repair makes the move of QRAT on l wherever all guards hold.
func (r *replay) repair(l plan.Lit) {
	guards := r.guards(l, r.clausesWith(-l))
	move := high.notIf(l < 0).notIf(r.Ranks[l.Var()].Universal())
	r.change(l.Var(), func(s signal) signal { return r.graph.choose(guards, move, s) })
}

// guards returns whether each of some clauses has a true literal that is outer to l.
func (r *replay) guards(l plan.Lit, ids []int32) signal {
	all := high
	for _, id := range ids {
		some := low
		for _, k := range r.Outer(r.Clause(id), l) {
			some = r.graph.or(some, r.values[k.Var()].notIf(k < 0))
		}
		all = r.graph.and(all, some)
	}
	return all
}

func (r *replay) clausesWith(l plan.Lit) []int32 {
	ids, err := r.ClausesWith(l)
	stopIf(err)
	return ids
}
