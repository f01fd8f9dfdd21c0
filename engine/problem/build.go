package problem

import (
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// Build returns the formula so far with the question q. The builder can go on
// being used. The normal form made here decides the digest, so it is fixed for
// good: see docs/format.md.
func (b *Builder) Build(q Question) (*Problem, error) {
	if q != Decide && q != Count {
		b.invalid("%d is not a question", Lit(q))
	}
	if b.err != nil {
		return nil, b.err
	}
	p := &model.Problem{
		Counting:  q == Count,
		Variables: b.variables,
		Clauses:   b.clauses.all(),
		Parities:  slices.Clip(b.parities),
	}
	b.addCircuit(p, b.splitAsserted(p))
	b.addPrefix(p)
	if p.Counting {
		b.addWeights(p)
	}
	if b.err != nil {
		return nil, b.err
	}
	return (*Problem)(model.Seal(p)), nil
}

// splitAsserted takes the asserted conjunctions apart, depth first and each
// once. Parts that are clauses go to p, and the others are returned.
func (b *Builder) splitAsserted(p *model.Problem) (roots []model.Lit) {
	seen := map[model.Lit]bool{}
	stack := slices.Clone(b.asserted)
	slices.Reverse(stack)
	for len(stack) > 0 {
		l := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[l] {
			continue
		}
		seen[l] = true
		if l.Var() < firstGate {
			p.Clauses = append(p.Clauses, []model.Lit{l})
			continue
		}
		gate := b.gates[l.Var()-firstGate]
		switch {
		case gate.Op == model.And && (l > 0 || len(gate.Operands) == 1):
			for _, operand := range slices.Backward(gate.Operands) {
				stack = append(stack, operand.WithSignOf(l))
			}
		case gate.Op == model.And && !slices.ContainsFunc(gate.Operands, func(o model.Lit) bool { return isGate(Lit(o)) }):
			clause := make([]model.Lit, len(gate.Operands))
			for i, operand := range gate.Operands {
				clause[i] = -operand
			}
			if clause, consistent := sortLiterals(clause); consistent {
				p.Clauses = append(p.Clauses, clause)
			}
		default:
			roots = append(roots, l)
		}
	}
	return roots
}

// addCircuit gives p the roots and the gates below them, numbered in
// depth-first postorder, so that the order of their definitions is forgotten.
func (b *Builder) addCircuit(p *model.Problem, roots []model.Lit) {
	number := make([]model.Lit, len(b.gates))
	rename := func(lits []model.Lit) []model.Lit {
		out := slices.Clone(lits)
		for i, l := range lits {
			if l.Var() >= firstGate {
				out[i] = number[l.Var()-firstGate].WithSignOf(l)
			}
		}
		return out
	}
	type visit struct {
		gate    model.Lit   // its place in b.gates, or -1 above the roots
		pending []model.Lit // the operands still to visit
	}
	for stack := []visit{{-1, roots}}; ; {
		top := &stack[len(stack)-1]
		if len(top.pending) > 0 {
			g := top.pending[0].Var() - firstGate
			top.pending = top.pending[1:]
			if g >= 0 && number[g] == 0 {
				stack = append(stack, visit{g, b.gates[g].Operands})
			}
			continue
		}
		if top.gate < 0 {
			break
		}
		node := b.gates[top.gate]
		node.Operands = rename(node.Operands)
		p.Nodes = append(p.Nodes, node)
		number[top.gate] = model.Lit(p.Variables + len(p.Nodes))
		stack = stack[:len(stack)-1]
	}
	p.Roots = rename(roots)
}

const unranked = -1

// addPrefix ranks the variables: 0 if counted, else from 1 (existential)
// upwards, rising by one at each change of quantifier.
func (b *Builder) addPrefix(p *model.Problem) {
	p.Ranks = slices.Repeat([]model.Rank{unranked}, p.Variables+1)
	rank := model.Rank(1)
	for _, block := range b.blocks {
		if len(block.vars) > 0 && block.universal != rank.Universal() {
			rank++
		}
		for _, x := range block.vars {
			if p.Ranks[x] != unranked {
				b.invalid("variable %d is quantified twice", Lit(x))
			}
			p.Ranks[x] = rank
		}
	}
	rest := model.Rank(1)
	switch {
	case p.Counting && b.projected:
		for _, x := range b.shown {
			if p.Ranks[x] > model.Counted {
				b.invalid("variable %d is both shown and quantified", Lit(x))
			}
			p.Ranks[x] = model.Counted
		}
	case p.Counting:
		rest = model.Counted
		for _, x := range b.onlyBound(p) {
			p.Ranks[x] = 1
		}
	default:
		p.Local = b.onlyBound(p)
	}
	for x, rank := range p.Ranks {
		if rank == unranked {
			p.Ranks[x] = rest
		}
	}
}

// onlyBound returns the unranked variables that a gate binds and that are free in
// no conjunct as it was given: what is counted must not depend on the normal form.
func (b *Builder) onlyBound(p *model.Problem) []model.Lit {
	var bound []model.Lit
	for _, gate := range b.gates {
		bound = append(bound, gate.Bound...)
	}
	bound = slices.DeleteFunc(model.VarsOf(bound), func(x model.Lit) bool { return p.Ranks[x] != unranked })
	if len(bound) == 0 {
		return nil
	}
	given := &model.Problem{Variables: p.Variables, Clauses: append(b.clauses.all(), b.vanished), Parities: p.Parities}
	b.addCircuit(given, b.asserted)
	return model.Without(bound, b.freeIn(given, bound))
}

func (b *Builder) addWeights(p *model.Problem) {
	one := big.NewRat(1, 1)
	p.Weights = map[model.Lit]model.Weight{}
	for x := model.Lit(1); int(x) <= p.Variables && len(b.weights) > 0; x++ {
		switch w, weighted := b.weights[x]; {
		case !weighted:
		case p.Ranks[x] != model.Counted:
			b.invalid("variable %d has weights but is not counted", Lit(x))
		case w.False.Cmp(one) != 0 || w.True.Cmp(one) != 0:
			p.Weights[x] = w
		}
	}
}
