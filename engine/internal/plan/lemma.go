package plan

import "fmt"

// This file has the rules about lemmas: clauses that follow from the factors
// by unit propagation. The checker tests them directly, so they make no gate
// and no message. They are forgotten at the first step of another kind, which
// might change what follows from the factors.

// lemma adds a clause to the lemmas.
func (s *State) lemma(clause []Lit, hints []int32) error {
	for i := 1; i < len(clause); i++ {
		if clause[i].Var() <= clause[i-1].Var() {
			return illegal("the variables are not ascending")
		}
	}
	if err := s.implied(clause, hints); err != nil {
		return err
	}
	s.pay(0, 3*listMemory)
	s.lemmas = append(s.lemmas, clause)
	return nil
}

// adopt makes a clause that follows from the factors one more of them.
func (s *State) adopt(lemma int32) error {
	clause, err := s.knownClause(lemma)
	if err != nil {
		return err
	}
	return s.addClause(clause)
}

// knownClause returns a live factor that is one clause, or for -1, -2, ... a lemma.
func (s *State) knownClause(id int32) (clause []Lit, err error) {
	switch lemma := int(-1 - id); {
	case id < 0 && lemma < len(s.lemmas):
		clause = s.lemmas[lemma]
	case id >= 0 && s.argument == nil && int(id) < len(s.Factors) && s.IsClause(s.Factors[id]):
		clause = s.Clause(id)
	default:
		return nil, illegal(fmt.Sprintf("%d is not a clause or a lemma", id))
	}
	s.pay(2+size(clause)/2, 0)
	return clause, nil
}

// IsClause reports whether a factor is live and is one clause.
func (s *State) IsClause(a Factor) bool {
	return a.Live && s.IsClauses(a.Ref) && len(s.Gate(a.Ref).Clauses) == 1
}
