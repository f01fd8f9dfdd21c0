package enginetest

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// This file proposes steps. A step of kind 0 proposes nothing.

func step(kind plan.Kind, l plan.Lit, factors ...int32) plan.Step {
	if l == 0 {
		return plan.Step{Kind: kind, Numbers: factors}
	}
	return plan.Step{Kind: kind, Lits: []plan.Lit{l}, Numbers: factors}
}

func (w *wanderer) anyVariable() plan.Lit { return plan.Lit(1 + w.r.IntN(w.problem.Variables)) }

func (w *wanderer) signed(x plan.Lit) plan.Lit { return x * plan.Lit(1-2*w.r.IntN(2)) }

// progress proposes a step of bucket elimination, so that every plan ends.
func (w *wanderer) progress() plan.Step {
	var x plan.Lit
	for _, i := range w.r.Perm(w.problem.Variables) {
		if y := plan.Lit(i + 1); w.Occurs(y) && w.Fixed[y] == 0 && (x == 0 || w.Ranks[y] > w.Ranks[x]) {
			x = y
		}
	}
	witnessing := w.witnessing && !w.problem.Counting
	if x == 0 {
		zero := w.live(func(id int32) bool { return w.is(id, plan.False) })
		switch {
		case len(zero) > 0 && w.r.IntN(2) == 0:
			return w.refutation(zero[0])
		case witnessing && w.r.IntN(8) > 0:
			return step(plan.Witness, 0)
		}
		return step(plan.Value, 0)
	}
	switch ids, rank := w.having(x), w.Ranks[x]; {
	case witnessing && w.problem.Ranks[x] == w.Outermost() && w.r.IntN(8) > 0:
		return step(plan.Assume, w.signed(x))
	case rank.Universal():
		return w.eliminate(plan.Forall, x, ids[0])
	case len(ids) > 1:
		return step(plan.Join, 0, ids[:2]...)
	case rank.Existential():
		return w.eliminate(plan.Exists, x, ids[0])
	default:
		return w.eliminate(plan.Sum, x, ids[0])
	}
}

// eliminate sometimes only brings the factor up to date, since x may be gone from it then.
func (w *wanderer) eliminate(kind plan.Kind, x plan.Lit, id int32) plan.Step {
	if w.r.IntN(8) == 0 {
		return step(plan.Join, 0, id)
	}
	return step(kind, x, id)
}

func (w *wanderer) refutation(id int32) plan.Step {
	if !w.problem.Counting && w.r.IntN(2) == 0 {
		return step(plan.Witness, 0, id)
	}
	return step(plan.Refute, 0, id)
}

// wild proposes a step of any kind. It looks only at what makes a side claim
// likely to hold, and leaves the rules to plan.State.
func (w *wanderer) wild() plan.Step {
	ids := w.live(func(int32) bool { return true })
	if len(ids) == 0 {
		return w.unbound()
	}
	a, b, x := ids[0], ids[len(ids)-1], w.anyVariable()
	if vars := w.vars(a); len(vars) > 0 && w.r.IntN(8) > 0 {
		x = vars[w.r.IntN(len(vars))]
	}
	switch roll := w.r.IntN(45); {
	case roll < 2:
		return w.unbound()
	case roll < 7:
		inside := w.live(func(id int32) bool {
			return model.Has(w.vars(id), x) && len(model.Without(w.vars(id), w.vars(a))) == 0 || id == b && roll == 2
		})
		if len(inside) > 1 {
			return step(plan.Gather, 0, inside...)
		}
		return step(plan.Join, 0, a)
	case roll < 8:
		return step(plan.Join, 0, a, b)
	case roll < 11:
		return step(plan.Exists+plan.Kind(roll-8), x, a)
	case roll < 12:
		if w.is(a, plan.True) || w.r.IntN(8) == 0 { // a refutation may drop anything
			return step(plan.Drop, 0, a)
		}
	case roll < 13:
		if w.reckless || w.is(a, plan.False) {
			return w.refutation(a)
		}
	case roll < 14:
		forget := step(plan.Forget, x, a)
		if w.r.IntN(4) == 0 {
			forget.Lits = append(forget.Lits, w.anyVariable())
		}
		return forget
	case roll < 17:
		return step(plan.Fix, w.signed(x), a)
	case roll < 19:
		return w.lemma()
	case roll < 25:
		return w.rewriting()
	case roll < 28:
		return w.argument()
	case roll < 29:
		return w.enumeration()
	default:
		return w.definition(a, x)
	}
	return plan.Step{}
}

// unbound proposes a step that names no factor.
func (w *wanderer) unbound() plan.Step {
	switch roll := w.r.IntN(8); {
	case roll < 2:
		return plan.Step{Kind: plan.Order, Lits: []plan.Lit{w.anyVariable(), w.anyVariable()}}
	case roll < 4 && w.assuming:
		return step(plan.Assume, w.signed(w.anyVariable()))
	case roll < 7:
		return step(plan.Pure, w.signed(w.anyVariable()))
	}
	return step([...]plan.Kind{plan.Value, plan.Witness}[w.r.IntN(2)], 0)
}

// definition proposes a step that makes or uses a definition.
func (w *wanderer) definition(a int32, x plan.Lit) plan.Step {
	definitions := w.live(func(id int32) bool { return w.Factors[id].Defines != nil })
	if w.r.IntN(1+len(definitions)) == 0 {
		for _, id := range w.live(func(id int32) bool { return w.Factors[id].Defines == nil }) {
			if y := w.defined(id); y != 0 {
				return step(plan.Define, y, id)
			}
		}
		if w.reckless || w.r.IntN(8) == 0 {
			return step(plan.Define, x, a)
		}
		return plan.Step{}
	}
	d := definitions[0]
	switch roll := w.r.IntN(10); {
	case roll < 3:
		users := slices.DeleteFunc(w.having(w.Factors[d].Defines[0]), func(id int32) bool { return id == d })
		if len(users) > 0 && roll > 0 {
			a = users[0]
		}
		return step(plan.Substitute, 0, a, d)
	case roll < 6 && len(definitions) > 1:
		return step(plan.Join, 0, definitions[:2]...)
	case roll < 7:
		return step(plan.Hoist, 0, d)
	}
	return step(plan.Discard, 0, d)
}

// defined returns a variable that a factor defines, or 0.
func (w *wanderer) defined(id int32) plan.Lit {
	r, vars := w.Factors[id].Ref, w.vars(id)
	if w.Gate(r).Kind == plan.UnbuiltGate {
		return 0
	}
	table, f := w.tables.table(r.Gate()), w.tables.Field
	for _, i := range w.r.Perm(len(vars)) {
		flips := true
		for at := 0; at < len(table) && flips; at++ {
			flips = table[at] == f.Not(table[at^1<<i])
		}
		if flips {
			return vars[i]
		}
	}
	return 0
}
