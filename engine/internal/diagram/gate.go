package diagram

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// Gate returns the diagram of g from those of the operands that it has, which must be in the present order.
func (e *Engine) Gate(g *plan.Gate, a, b Operand) *Diagram {
	f := e.field
	switch g.Kind {
	case plan.ClausesGate:
		return e.clauses(g.Clauses)
	case plan.ParityGate:
		return e.parity(g.Vars)
	case plan.ProductGate:
		return e.apply(f.Mul, true, a, b)
	case plan.XorGate:
		return e.apply(func(x, y field.Elem) field.Elem { return f.Line(y, f.Not(y), x) }, false, a, b)
	case plan.ForallGate:
		return e.eliminate(g.Lits, split, f.Mul, true, a)
	case plan.RestrictGate:
		return e.restrict(g.Lits, a)
	default: // a sum
		w0, w1 := f.One(), f.One()
		if g.Weights != nil {
			w0, w1 = f.FromInt(g.Weights[0]), f.FromInt(g.Weights[1])
		}
		add := func(x, y field.Elem) field.Elem { return f.Add(f.Mul(w0, x), f.Mul(w1, y)) }
		for i := range g.Lits {
			a = Operand{Diagram: e.eliminate(g.Lits[i:i+1], split, add, false, a)}
		}
		return a.Diagram
	}
}

func (e *Engine) restrict(lits []plan.Lit, a Operand) *Diagram {
	return e.eliminate(lits, isTrue, func(x, _ field.Elem) field.Elem { return x }, false, a)
}

// eliminate is apply on a and itself, in which some literals have a role.
func (e *Engine) eliminate(lits []plan.Lit, r role, op func(x, y field.Elem) field.Elem, isProduct bool, a Operand) *Diagram {
	e.setRoles(lits, r)
	defer e.setRoles(lits, free)
	return e.apply(op, isProduct, a, a)
}

func (e *Engine) setRoles(lits []plan.Lit, r role) {
	for _, l := range lits {
		level := e.levels[l.Var()]
		if l < 0 && r == isTrue {
			e.roles[level] = isFalse
		} else {
			e.roles[level] = r
		}
	}
}

// clauses multiplies halves, so that no clause is copied more often than it must be.
func (e *Engine) clauses(clauses [][]plan.Lit) *Diagram {
	switch half := len(clauses) / 2; {
	case len(clauses) == 0:
		e.begin(0)
		return e.finish(1)
	case half > 0:
		return e.apply(e.field.Mul, true, Operand{Diagram: e.clauses(clauses[:half])}, Operand{Diagram: e.clauses(clauses[half:])})
	}
	var root int32
	for _, l := range e.beginChain(clauses[0]) {
		if l > 0 {
			root = e.branch(e.levels[l], root, 1)
		} else {
			root = e.branch(e.levels[-l], 1, root)
		}
	}
	return e.finish(root)
}

func (e *Engine) parity(vars []plan.Lit) *Diagram {
	odd, even := int32(0), int32(1)
	for _, x := range e.beginChain(vars) {
		odd, even = e.branch(e.levels[x], odd, even), e.branch(e.levels[x], even, odd)
	}
	return e.finish(odd)
}

// beginChain starts a diagram over some literals, and returns them bottom up.
func (e *Engine) beginChain(lits []plan.Lit) []plan.Lit {
	e.begin(len(lits))
	e.spend(2 * len(lits))
	lits = slices.Clone(lits)
	slices.SortFunc(lits, func(l, m plan.Lit) int { return int(e.levels[m.Var()] - e.levels[l.Var()]) })
	return lits
}
