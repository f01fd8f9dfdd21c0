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
	fails := func(clause []Lit) bool { return !slices.ContainsFunc(clause, isTrue) }
	for _, r := range slices.Backward(s.repairs) {
		if !slices.ContainsFunc(r.clauses, fails) {
			values[r.lit.Var()] = r.lit > 0
		}
	}
	return values
}

// noteRepair keeps a repair if a witness would need it.
func (s *State) noteRepair(r repair) {
	if s.problem.Ranks[r.lit.Var()] != s.outermost {
		return
	}
	s.pay(0, 3*listMemory)
	for _, clause := range r.clauses {
		s.pay(0, 2*listMemory+memoryOf(clause))
	}
	s.repairs = append(s.repairs, r)
}

// strike takes the variables of some literals out of a clause. The rest of it
// must follow from the factors.
func (s *State) strike(struck []Lit, factor int32, hints []int32) error {
	clause, err := s.knownClause(factor)
	if err != nil {
		return err
	}
	vars := model.VarsOf(struck)
	clause = s.without(clause, func(l Lit) bool { return model.Has(vars, l.Var()) })
	if err := s.implied(clause, hints); err != nil {
		return err
	}
	s.remove(factor)
	return s.putClause(factor, clause)
}

// eraseImplied removes a clause that the other factors imply.
func (s *State) eraseImplied(factor int32, hints []int32) error {
	clause, err := s.knownClause(factor)
	if err != nil {
		return err
	}
	s.remove(factor)
	return s.implied(clause, hints)
}

// eraseByQRAT removes a clause that has QRAT on l. If l is universal, only l goes.
func (s *State) eraseByQRAT(l Lit, factor int32, hints []int32) error {
	clause, err := s.knownClause(factor)
	if err != nil {
		return err
	}
	s.remove(factor)
	if !slices.Contains(clause, l) {
		return illegalFor(l, "is not in the clause")
	}
	rest := beside(clause, l)
	r, err := s.qrat(l, rest, hints)
	if err != nil {
		return err
	}
	s.noteRepair(r)
	if s.Ranks[l.Var()].Universal() {
		return s.putClause(factor, rest)
	}
	return nil
}

// insert adds a clause that has QRAT on its first literal, an existential one.
func (s *State) insert(lits []Lit, hints []int32) error {
	l := lits[0]
	clause, consistent := literalSet(lits)
	switch {
	case !consistent:
		return illegal("the clause is a tautology")
	case !s.Ranks[l.Var()].Existential():
		return illegalFor(l.Var(), "is not existential")
	}
	if _, err := s.qrat(l, beside(clause, l), hints); err != nil {
		return err
	}
	return s.addClause(clause)
}

// qrat tests that, wherever the factors hold and rest is false, l's player has
// made the repair that it returns, or could make it. The hints are one chain
// for each clause with -l whose outer resolvent is not a tautology.
func (s *State) qrat(l Lit, rest []Lit, hints []int32) (repair, error) {
	r := repair{lit: l}
	switch rank := s.Ranks[l.Var()]; {
	case rank == model.Counted:
		return r, illegalFor(l.Var(), "is counted")
	case rank.Universal():
		r.lit = -l
	}
	partners, err := s.ClausesWith(-l)
	if err != nil {
		return r, err
	}
	for _, partner := range partners {
		outer := s.Outer(s.Clause(partner), l)
		r.clauses = append(r.clauses, outer)
		consistent := s.beginChain(rest, outer, []Lit{r.lit})
		if !consistent { // the outer resolvent is a tautology
			continue
		}
		hints, err = s.followChain(hints)
		if err != nil {
			return r, err
		}
	}
	if len(hints) > 0 {
		return r, illegal("hints are left over")
	}
	return r, nil
}

// resolve eliminates a variable: its clauses give way to their resolvents. If
// the step names clauses that dictate its value, each pair has one of those.
func (s *State) resolve(x Lit, named []int32) error {
	positive, err := s.ClausesWith(x)
	if err != nil {
		return err
	}
	negative, err := s.ClausesWith(-x)
	if err != nil {
		return err
	}
	own := slices.Concat(positive, negative)
	dictates, err := s.dictating(x, named, own)
	if err != nil {
		return err
	}
	var allRests, dictatingRests [][]Lit // what stands beside -x in those clauses
	for _, id := range negative {
		rest := beside(s.Clause(id), x)
		allRests = append(allRests, rest)
		if dictates[id] {
			dictatingRests = append(dictatingRests, rest)
		}
	}
	for _, id := range positive {
		partners := dictatingRests
		if dictates[id] {
			partners = allRests
		}
		if err := s.addResolvents(beside(s.Clause(id), x), partners); err != nil {
			return err
		}
	}
	for _, id := range own {
		s.remove(id)
	}
	s.summed[x] = true
	// Repairs are made last first: x becomes false, and then true if its dictating clauses allow it.
	s.noteRepair(repair{x, dictatingRests})
	s.noteRepair(repair{lit: -x})
	return nil
}

// addResolvents adds the union of rest with each of the partners, but for tautologies.
func (s *State) addResolvents(rest []Lit, partners [][]Lit) error {
	for _, partner := range partners {
		s.pay(4+sorting(size(rest)+size(partner)), 0)
		resolvent, consistent := literalSet(rest, partner)
		if !consistent {
			continue
		}
		if err := s.addClause(resolvent); err != nil {
			return err
		}
	}
	return nil
}

// dictating returns the set of the clauses from which x gets its value: the named
// ones, or if there are none, all its own. Side claim: the named ones allow at most one value.
func (s *State) dictating(x Lit, named, own []int32) (map[int32]bool, error) {
	_, weighted := s.weights.Weights[x]
	switch rank := s.Ranks[x]; {
	case rank.Universal():
		return nil, illegalFor(x, "is universal")
	case rank == model.Counted && (weighted || len(named) == 0):
		return nil, illegalFor(x, "is counted, and weighted or not dictated")
	}
	ids := own
	if len(named) > 0 {
		ids = named
	}
	s.pay(stepEntries*size(ids), 0)
	dictates := map[int32]bool{}
	var rests [][]Lit
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		clause, err := s.knownClause(id)
		if err != nil {
			return nil, err
		}
		rest := beside(clause, x)
		s.pay(size(rest), 0)
		if len(s.Outer(clause, x)) < len(rest) {
			return nil, illegalFor(x, "is outranked by another in a clause")
		}
		dictates[id] = true
		rests = append(rests, rest)
	}
	if len(named) > 0 {
		leaf := s.clausesGate(rests)
		if len(s.Gate(leaf).Vars) > MaxGathered {
			return nil, illegal("the clauses have more than 64 variables")
		}
		s.Sides = append(s.Sides, Equality{leaf, False})
	}
	return dictates, nil
}
