package game

import "github.com/sumcert/sumcert/engine/prover/internal/search/sat"

// satisfy solves a game of one turn.
func (g *Game) satisfy() bool {
	if g.solver == nil {
		g.solver = sat.New(func(work int) { g.meter(work, 0) })
	}
	g.lits = append(g.lits, make([]sat.Lit, len(g.nodes)-len(g.lits))...)
	e := encoder{Game: g}
	for _, goal := range g.conjuncts(g.goals[g.encoded:]) {
		var clause []sat.Lit
		for _, r := range g.conjuncts([]Ref{goal.Not()}) {
			clause = append(clause, e.literal(r.Not()))
		}
		g.solver.Add(clause...)
	}
	e.defineAll()
	g.encoded = len(g.goals)
	return g.solver.Solve()
}

// conjuncts takes apart those of refs that are conjunctions, as far as that goes.
func (g *Game) conjuncts(refs []Ref) (parts []Ref) {
	seen := map[Ref]bool{True: true}
	for pending := append([]Ref(nil), refs...); len(pending) > 0; {
		g.meter(4, 0)
		r := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen[r] {
			continue
		}
		seen[r] = true
		if n := g.nodes[r.node()]; n.isInput || r.negated() || r == False {
			parts = append(parts, r)
		} else {
			pending = append(pending, n.a, n.b)
		}
	}
	return parts
}

// An encoder gives nodes their variables in the solver, and then their clauses.
type encoder struct {
	*Game
	undefined []int
}

func (e *encoder) literal(r Ref) sat.Lit {
	l := &e.lits[r.node()]
	if *l == 0 {
		*l, e.undefined = 1+e.solver.NewVar(), append(e.undefined, r.node())
	}
	return (*l - 1) ^ sat.Lit(r&1)
}

func (e *encoder) defineAll() {
	for ; len(e.undefined) > 0; e.undefined = e.undefined[1:] {
		self := Ref(2 * e.undefined[0])
		switch n, l := e.nodes[self.node()], e.literal(self); {
		case self == False:
			e.solver.Add(l.Not())
		case !n.isInput:
			a, b := e.literal(n.a), e.literal(n.b)
			e.solver.Add(l.Not(), a)
			e.solver.Add(l.Not(), b)
			e.solver.Add(l, a.Not(), b.Not())
		}
	}
}
