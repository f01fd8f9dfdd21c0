package plan

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// This file has the rules that rewrite clauses. The checker tests them
// directly, so they cost no message.

// A repair is the move that makes up for a lost clause: its literal becomes
// true if each of the clauses holds.
type repair struct {
	lit     Lit
	clauses [][]Lit
}

// repaired returns the value of each variable in the witness: the fixed
// literals, and false for the rest, after all repairs, last first.
func (s *State) repaired() []bool {
	values := make([]bool, len(s.Fixed))
	for x, l := range s.Fixed {
		values[x] = l > 0
	}
	isTrue := func(l Lit) bool { return values[l.Var()] == (l > 0) }
	for _, r := range slices.Backward(s.repairs) {
		if !slices.ContainsFunc(r.clauses, func(c []Lit) bool { return !slices.ContainsFunc(c, isTrue) }) {
			values[r.lit.Var()] = r.lit > 0
		}
	}
	return values
}

// repairing notes a repair if a witness would need it.
func (s *State) repairing(r repair) {
	if s.problem.Ranks[r.lit.Var()] == s.outermost {
		s.repairs = append(s.repairs, r)
		s.charge(0, 3*listMemory)
		for _, clause := range r.clauses {
			s.charge(0, 2*listMemory+litMemory*cap(clause))
		}
	}
}

// strike takes literals out of a clause. The rest of it must follow from the factors.
func (s *State) strike(step Step) error {
	clause, err := s.knownClause(step.Factors[0])
	if err != nil {
		return err
	}
	vars := model.VarsOf(step.Lits)
	clause = s.without(clause, func(l Lit) bool { return model.Has(vars, l.Var()) })
	if err := s.implied(clause, step.Factors[1:]); err != nil {
		return err
	}
	s.removeClause(step.Factors[0])
	return s.putClause(step.Factors[0], clause)
}

// erase removes a clause that the other factors imply, or that has QRAT on the
// step's literal. If that is universal, only the literal goes.
func (s *State) erase(step Step) error {
	id, hints := step.Factors[0], step.Factors[1:]
	clause, err := s.knownClause(id)
	if err != nil {
		return err
	}
	switch s.removeClause(id); {
	case len(step.Lits) == 0:
		return s.implied(clause, hints)
	case !slices.Contains(clause, step.Lits[0]):
		return illegalFor(step.Lits[0], "is not in the clause")
	}
	l := step.Lits[0]
	r, err := s.qrat(l, beside(clause, l), hints)
	if err != nil {
		return err
	}
	if s.repairing(r); s.Ranks[l.Var()].Universal() {
		return s.putClause(id, beside(clause, l))
	}
	return nil
}

// insert adds a clause that has QRAT on its first literal, an existential one.
func (s *State) insert(step Step) error {
	l := step.Lits[0]
	clause, ok := disjunction(step.Lits)
	switch {
	case !ok:
		return illegal("the clause is a tautology")
	case !s.Ranks[l.Var()].Existential():
		return illegalFor(l.Var(), "is not existential")
	}
	if _, err := s.qrat(l, beside(clause, l), step.Factors); err != nil {
		return err
	}
	return s.addClause(clause)
}

// qrat tests that, wherever the factors hold and rest is false, l's player has
// made the repair that it returns, or could make it. The hints are one chain
// for each clause with -l whose outer resolvent is not a tautology.
func (s *State) qrat(l Lit, rest []Lit, hints []int32) (repair, error) {
	r := repair{lit: l}
	if rank := s.Ranks[l.Var()]; rank == model.Counted {
		return r, illegalFor(l.Var(), "is counted")
	} else if rank.Universal() {
		r.lit = -l
	}
	partners, err := s.ClausesWith(-l)
	for i := 0; i < len(partners) && err == nil; i++ {
		outer := s.Outer(s.Clause(partners[i]), l)
		if r.clauses = append(r.clauses, outer); s.falsify(rest, outer, []Lit{r.lit}) {
			hints, err = s.propagate(hints)
		} else {
			err = s.exhausted()
		}
	}
	if err == nil && len(hints) > 0 {
		err = illegal("hints are left over")
	}
	return r, err
}

// resolve eliminates a variable: its clauses give way to their resolvents. If
// the step names clauses that dictate its value, each pair has one of those.
func (s *State) resolve(step Step) error {
	x := step.Lits[0]
	positive, err := s.ClausesWith(x)
	if err != nil {
		return err
	}
	negative, err := s.ClausesWith(-x)
	if err != nil {
		return err
	}
	named, err := s.dictating(x, step.Factors, slices.Concat(positive, negative))
	if err != nil {
		return err
	}
	var all, some [][]Lit // what stands beside -x: in each clause, and in the named ones
	for _, id := range negative {
		if all = append(all, beside(s.Clause(id), x)); named[id] {
			some = append(some, all[len(all)-1])
		}
	}
	for _, id := range positive {
		rest, others := beside(s.Clause(id), x), some
		if named[id] {
			others = all
		}
		for _, other := range others {
			if s.charge(4+sorting(len(rest)+len(other)), 0); s.exhausted() != nil {
				return s.exhausted()
			}
			if resolvent, ok := disjunction(rest, other); ok {
				if err := s.addClause(resolvent); err != nil {
					return err
				}
			}
		}
	}
	for _, id := range slices.Concat(positive, negative) {
		s.removeClause(id)
	}
	s.summed[x] = true
	s.repairing(repair{x, some}) // repairs are made last first
	s.repairing(repair{lit: -x})
	return nil
}

// dictating returns the set of the clauses from which x gets its value: ids,
// or if there are none, all of x's own. Side claim: ids allow at most one value.
func (s *State) dictating(x Lit, ids, own []int32) (map[int32]bool, error) {
	_, weighted := s.weights.Weights[x]
	switch rank := s.Ranks[x]; {
	case rank.Universal():
		return nil, illegalFor(x, "is universal")
	case rank == model.Counted && (weighted || len(ids) == 0):
		return nil, illegalFor(x, "is counted, and weighted or not dictated")
	case len(ids) > 0:
		own = ids
	}
	named, rests := map[int32]bool{}, [][]Lit(nil)
	for _, id := range slices.Compact(slices.Sorted(slices.Values(own))) {
		clause, err := s.knownClause(id)
		if err != nil {
			return nil, err
		}
		rest := beside(clause, x)
		if s.charge(stepEntries+len(rest), 0); len(s.Outer(clause, x)) < len(rest) {
			return nil, illegalFor(x, "is outranked by another in a clause")
		}
		named[id], rests = true, append(rests, rest)
	}
	if len(ids) > 0 {
		leaf := s.clausesGate(rests)
		if s.Sides = append(s.Sides, Equality{leaf, False}); len(s.Gate(leaf).Vars) > MaxGathered {
			return nil, illegal("the clauses have more than 64 variables")
		}
	}
	return named, nil
}
