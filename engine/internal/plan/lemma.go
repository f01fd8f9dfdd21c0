package plan

import "fmt"

// This file has the rules about lemmas: clauses that follow from the factors
// by unit propagation. The checker tests them directly, so they make no gate
// and no message. They are forgotten at the first step of another kind, which
// might change what follows from the factors.

// lemma adds a clause to the lemmas.
func (s *State) lemma(step Step) error {
	for i, l := range step.Lits {
		if i > 0 && l.Var() <= step.Lits[i-1].Var() {
			return illegal("the variables are not ascending")
		}
	}
	err := s.implied(step.Lits, step.Factors)
	s.charge(0, 3*listMemory)
	s.lemmas = append(s.lemmas, step.Lits)
	return err
}

// implied tests that a clause follows from the hints, which are one chain.
func (s *State) implied(clause []Lit, hints []int32) error {
	s.falsify(clause)
	hints, err := s.propagate(hints)
	if len(hints) > 0 {
		return illegal("the clause does not follow by unit propagation: hints are left over")
	}
	return err
}

// falsify begins a trial in which the literals are false, and reports whether they can be.
func (s *State) falsify(lists ...[]Lit) bool {
	if s.falseIn == nil {
		s.falseIn = make([]int, len(s.occurs))
	}
	s.trial++
	for _, list := range lists {
		s.charge(1+len(list), 0)
		for _, l := range list {
			if s.falseIn[slot(l)] = s.trial; s.falseIn[slot(-l)] == s.trial {
				return false
			}
		}
	}
	return true
}

// propagate follows a chain of hints, and returns those after it. Each clause
// of a chain forces a literal, except the last, which is false.
func (s *State) propagate(hints []int32) ([]int32, error) {
	for i, id := range hints {
		clause, err := s.knownClause(id)
		if err != nil {
			return nil, err
		}
		open, forced := 0, Lit(0)
		for _, l := range clause {
			if s.falseIn[slot(l)] != s.trial {
				open, forced = open+1, l
			}
		}
		if open == 0 {
			return hints[i+1:], nil
		} else if open > 1 {
			break
		}
		s.falseIn[slot(-forced)] = s.trial
	}
	return nil, illegal("the clause does not follow by unit propagation")
}

// adopt makes a clause that follows from the factors one more of them.
func (s *State) adopt(step Step) error {
	clause, err := s.knownClause(step.Factors[0])
	if err != nil {
		return err
	}
	return s.addClause(clause)
}

// knownClause returns a live factor that is one clause, or for -1, -2, ... a lemma.
func (s *State) knownClause(id int32) (clause []Lit, err error) {
	switch {
	case id < 0 && int(^id) < len(s.lemmas):
		clause = s.lemmas[^id]
	case id >= 0 && s.argument == nil && int(id) < len(s.Factors) && s.IsClause(s.Factors[id]):
		clause = s.Gate(s.Factors[id].Ref).Clauses[0]
	default:
		return nil, illegal(fmt.Sprintf("%d is not a clause or a lemma", id))
	}
	s.charge(2+len(clause)/2, 0)
	return clause, s.exhausted()
}

// IsClause reports whether a factor is live and is one clause.
func (s *State) IsClause(a Factor) bool {
	return a.Live && s.IsClauses(a.Ref) && len(s.Gate(a.Ref).Clauses) == 1
}
