package plan

import (
	"cmp"
	"slices"
)

// This file has what the rules that rewrite clauses share. Like those about
// lemmas, they read a clause as it stands, without the fixed literals put in.
// They have forgotten the lemmas, so knownClause gives them only factors.

// Clause returns the literals of a factor that is one clause.
func (s *State) Clause(id int32) []Lit { return s.Gate(s.Factors[id].Ref).Clauses[0] }

// index lists a factor under its literals, if it is a clause and the lists are in use.
func (s *State) index(id int32) {
	if s.listed != nil && s.IsClause(s.Factors[id]) {
		for _, l := range s.Clause(id) {
			s.pay(1, 3*litMemory)
			s.listed[slot(l)] = append(s.listed[slot(l)], id)
		}
	}
}

// ClausesWith returns the factors that have l, ascending, until the next step.
// Each must be one clause, and l's variable must not be fixed.
func (s *State) ClausesWith(l Lit) ([]int32, error) {
	if s.listed == nil {
		s.pay(size(s.occurs), listMemory*size(s.occurs))
		s.listed = make([][]int32, len(s.occurs))
		for id := range s.Factors {
			s.index(int32(id))
		}
	}
	ids := s.listed[slot(l)]
	s.pay(sorting(size(ids)), 0)
	slices.Sort(ids)
	ids = slices.DeleteFunc(slices.Compact(ids), func(id int32) bool {
		if !s.IsClause(s.Factors[id]) {
			return true
		}
		s.pay(stepEntries+size(s.Clause(id)), 0) // this covers what the caller does with the clause
		return !slices.Contains(s.Clause(id), l)
	})
	s.listed[slot(l)] = ids
	switch {
	case s.Fixed[l.Var()] != 0:
		return nil, illegalFor(l.Var(), "is fixed already")
	case len(ids) != int(s.occurs[slot(l)]):
		return nil, illegalFor(l.Var(), "is in a factor that is not a clause")
	}
	return ids, nil
}

// Outer returns the literals of a clause that are known when l's variable gets
// its value, apart from its own. Testing the problem's ranks too keeps the
// outer literals of a witness's variable within the witness.
func (s *State) Outer(clause []Lit, l Lit) []Lit {
	return slices.DeleteFunc(slices.Clone(clause), func(k Lit) bool {
		x, y := l.Var(), k.Var()
		return y == x || s.Ranks[y] > s.Ranks[x] || s.problem.Ranks[y] > s.problem.Ranks[x]
	})
}

func (s *State) putClause(id int32, clause []Lit) error {
	return s.put(id, Factor{Ref: s.clausesGate([][]Lit{clause})})
}

// addClause makes a clause a further factor. Its variables must still occur,
// or one that is gone could be summed again.
func (s *State) addClause(clause []Lit) error {
	for _, l := range clause {
		if !s.Occurs(l) {
			return illegalFor(l.Var(), "is in no factor")
		}
	}
	s.Factors = append(s.Factors, Factor{})
	return s.putClause(int32(len(s.Factors)-1), clause)
}

// literalSet returns the literals of some lists, each once and ascending by
// variable, unless a variable has both signs.
func literalSet(lists ...[]Lit) (set []Lit, consistent bool) {
	set = slices.Concat(lists...)
	slices.SortFunc(set, func(a, b Lit) int { return cmp.Compare(slot(a), slot(b)) })
	set = slices.Compact(set)
	for i := 1; i < len(set); i++ {
		if set[i] == -set[i-1] {
			return nil, false
		}
	}
	return set, true
}

// beside returns the literals of a clause other than those of l's variable.
func beside(clause []Lit, l Lit) []Lit {
	return slices.DeleteFunc(slices.Clone(clause), func(k Lit) bool { return k.Var() == l.Var() })
}
