package plan

import (
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// This file makes gates. It knows nothing of what is legal.

func (s *State) add(g Gate) Ref {
	s.pay(stepEntries+size(g.Vars), gateMemory+memoryOf(g.Vars)+memoryOf(g.Lits))
	requireWithin(size(s.Gates)+1, s.maxGates, "gates in a plan")
	g.Clock = s.clock
	s.Gates = append(s.Gates, g)
	return Ref(len(s.Gates)-1) << 1
}

func (s *State) clausesGate(clauses [][]Lit) Ref {
	var literals int64
	for _, clause := range clauses {
		literals += size(clause)
	}
	s.pay(size(clauses)+sorting(literals), listMemory*size(clauses)+litMemory*literals)
	return s.add(Gate{Kind: ClausesGate, Vars: model.VarsOf(clauses...), Clauses: clauses})
}

// IsClauses reports whether r is a conjunction of clauses.
func (c *Circuit) IsClauses(r Ref) bool { return !r.Negated() && c.Gate(r).Kind == ClausesGate }

func (s *State) binaryGate(kind GateKind, a, b Ref) Ref {
	return s.add(Gate{Kind: kind, A: a, B: b, Vars: model.Union(s.Gate(a).Vars, s.Gate(b).Vars)})
}

// forallGate quantifies a variable of a. From clauses, it just strikes it out.
func (s *State) forallGate(x Lit, a Ref) Ref {
	g := s.Gate(a)
	s.pay(size(g.Vars), 0)
	if !s.IsClauses(a) {
		return s.add(Gate{Kind: ForallGate, A: a, Lits: []Lit{x}, Vars: model.Without(g.Vars, []Lit{x})})
	}
	clauses := make([][]Lit, len(g.Clauses))
	for i, clause := range g.Clauses {
		s.pay(4+size(clause), 0)
		clauses[i] = s.without(clause, func(l Lit) bool { return l.Var() == x })
	}
	return s.clausesGate(clauses)
}

// restrictGate makes true those of lits, which are sorted by variable, that a
// has. Clauses are simplified on the spot.
func (s *State) restrictGate(lits []Lit, a Ref) Ref {
	g := s.Gate(a)
	s.pay(size(g.Vars)+sorting(size(lits)), 0)
	lits = slices.DeleteFunc(slices.Clone(lits), func(l Lit) bool { return !model.Has(g.Vars, l.Var()) })
	if len(lits) == 0 {
		return a
	}
	if g.Kind != ClausesGate {
		return s.add(Gate{Kind: RestrictGate, A: a, Lits: lits, Vars: model.Without(g.Vars, model.VarsOf(lits))})
	}
	isTrue := func(l Lit) bool {
		i, found := slices.BinarySearchFunc(lits, l.Var(), func(m, x Lit) int { return int(m.Var() - x) })
		return found && lits[i] == l
	}
	var clauses [][]Lit
	for _, clause := range g.Clauses {
		s.pay(4+size(clause)*bitLen(size(lits)), 0)
		if !slices.ContainsFunc(clause, isTrue) {
			clauses = append(clauses, s.without(clause, func(l Lit) bool { return isTrue(-l) }))
		}
	}
	return s.clausesGate(clauses).notIf(a.Negated())
}

// without copies a clause but for some literals. It pays for the room that they
// leave in the copy, and clausesGate for the rest.
func (s *State) without(clause []Lit, gone func(Lit) bool) []Lit {
	rest := slices.DeleteFunc(slices.Clone(clause), gone)
	s.pay(0, memoryOf(rest)-litMemory*size(rest))
	return rest
}

// sumGate sums a over some of its variables. Nil weights are 1 and 1.
func (s *State) sumGate(vars []Lit, weights *[2]*big.Int, a Ref) Ref {
	return s.add(Gate{Kind: SumGate, A: a, Lits: vars, Weights: weights, Vars: model.Without(s.Gate(a).Vars, vars)})
}

// cubeGate is the conjunction of some literals, as a negated clause.
func (s *State) cubeGate(lits []Lit) Ref {
	clause := make([]Lit, len(lits))
	for i, l := range lits {
		clause[i] = -l
	}
	slices.Sort(clause)
	clause = slices.Compact(clause)
	if len(clause) > len(model.VarsOf(clause)) { // a variable has both signs
		return False
	}
	return s.clausesGate([][]Lit{clause}).Not()
}
