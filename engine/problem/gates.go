package problem

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// firstGate is the Lit of a builder's first gate, far above every variable.
const firstGate = 1 << 30

func isGate(l Lit) bool { return model.Lit(l).Var() >= firstGate }

// And returns a gate that is true when all operands are. And() is true.
func (b *Builder) And(operands ...Lit) Lit { return b.gate(model.And, nil, operands) }

// Or returns a gate that is true when some operand is. Or() is false.
func (b *Builder) Or(operands ...Lit) Lit {
	negated := slices.Clone(operands)
	for i := range negated {
		negated[i] = -negated[i]
	}
	return -b.And(negated...)
}

// Xor returns a gate that is true when an odd number of the operands is.
func (b *Builder) Xor(operands ...Lit) Lit {
	if len(operands) < 2 {
		return b.Or(operands...)
	}
	return b.gate(model.Xor, nil, operands)
}

// Ite returns a gate that is then where cond is true, and otherwise elsewhere.
func (b *Builder) Ite(cond, then, otherwise Lit) Lit {
	return b.Or(b.And(cond, then), b.And(-cond, otherwise))
}

// ForallIn returns a gate that is true when body is for all values of vars.
// It binds vars inside body only: they may also occur elsewhere.
func (b *Builder) ForallIn(vars []Lit, body Lit) Lit {
	return b.gate(model.Forall, model.VarsOf(b.vars(vars)), []Lit{body})
}

// ExistsIn returns a gate that is true when body is for some values of vars.
func (b *Builder) ExistsIn(vars []Lit, body Lit) Lit { return -b.ForallIn(vars, -body) }

// Restrict returns body with the given literals made true: the paper's partial
// evaluation. It binds their variables as a quantifier does.
func (b *Builder) Restrict(lits []Lit, body Lit) Lit {
	for _, l := range lits {
		if isGate(l) {
			b.invalid("%d is a gate and cannot be restricted", l)
		}
	}
	bound, consistent := sortLiterals(b.copy(lits))
	if !consistent {
		b.invalid("a restriction of %d gives a variable both values", body)
	}
	return b.gate(model.Restrict, bound, []Lit{body})
}

func (b *Builder) gate(op model.Op, bound []model.Lit, operands []Lit) Lit {
	node := model.Node{Op: op, Bound: bound, Operands: b.copy(operands)}
	if !b.within(int64(len(b.gates)+1), maxGates, "gates") || !b.pay(256, 256) {
		return firstGate
	}
	b.gates = append(b.gates, node)
	return Lit(firstGate + len(b.gates) - 1)
}

// FreeVariables returns, in ascending order, those of the given variables that
// occur in l outside every gate that binds them.
func (b *Builder) FreeVariables(l Lit, among []Lit) []Lit {
	root, candidates := b.copy([]Lit{l}), model.VarsOf(b.vars(among))
	if b.err != nil {
		return nil
	}
	p := &model.Problem{Variables: b.variables}
	b.addCircuit(p, root)
	var free []Lit
	for _, x := range b.freeIn(p, candidates) {
		free = append(free, Lit(x))
	}
	return free
}

// freeIn returns those of the candidates that are free in a conjunct of p.
func (b *Builder) freeIn(p *model.Problem, candidates []model.Lit) []model.Lit {
	if len(candidates) == 0 {
		return nil
	}
	var total int64
	free, ok := p.FreeVariables(func(x model.Lit) bool { return model.Has(candidates, x) }, func(entries, work int64) bool {
		total += entries
		return b.within(total, maxFreeWork, "free variables, added up over all gates") && b.pay(work, 4*entries)
	})
	if !ok {
		return nil
	}
	lists := slices.Clone(p.Clauses)
	for _, parity := range p.Parities {
		lists = append(lists, parity.Vars)
	}
	for _, root := range p.Roots {
		if n := p.NodeIndex(root); n >= 0 {
			lists = append(lists, free[n])
		} else {
			lists = append(lists, []model.Lit{root})
		}
	}
	return model.Common(model.VarsOf(lists...), candidates)
}
