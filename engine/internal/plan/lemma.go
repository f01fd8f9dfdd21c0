package plan

import (
	"fmt"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// This file has the rules about lemmas: clauses that follow from the factors
// by unit propagation. The checker tests them directly, so they make no gate
// and no message. They are forgotten at the first step of another kind, which
// might change what follows from the factors.

// lemma adds a clause to the lemmas. With all its literals false, each of the
// step's clauses must force a literal, except the last, which must be false.
func (s *State) lemma(step Step) error {
	if s.falseIn == nil {
		s.falseIn = make([]int, len(s.occurs))
	}
	s.trial++
	for i, l := range step.Lits {
		if i > 0 && l.Var() <= step.Lits[i-1].Var() {
			return illegal("the variables are not ascending")
		}
		s.falseIn[slot(l)] = s.trial
	}
	for i, id := range step.Factors {
		clause, err := s.knownClause(id)
		if err != nil {
			return err
		}
		open, forced := 0, Lit(0)
		for _, l := range clause {
			if s.falseIn[slot(l)] != s.trial {
				open, forced = open+1, l
			}
		}
		if isLast := i == len(step.Factors)-1; isLast && open != 0 || !isLast && open != 1 {
			return illegal("the lemma does not follow by unit propagation")
		}
		s.falseIn[slot(-forced)] = s.trial
	}
	s.charge(0, 3*listMemory)
	s.lemmas = append(s.lemmas, step.Lits)
	return nil
}

// adopt makes a clause that follows from the factors one more of them. Its
// variables must still occur, or one that is gone could be summed again.
func (s *State) adopt(step Step) error {
	clause, err := s.knownClause(step.Factors[0])
	if err != nil {
		return err
	}
	for _, x := range model.VarsOf(clause) {
		if !s.Occurs(x) {
			return illegalFor(x, "is in no factor")
		}
	}
	s.Factors = append(s.Factors, Factor{})
	return s.put(int32(len(s.Factors)-1), Factor{Ref: s.clausesGate([][]Lit{clause})})
}

// knownClause returns a live factor that is one clause, or for -1, -2, ... a lemma.
func (s *State) knownClause(id int32) (clause []Lit, err error) {
	switch {
	case id < 0 && int(^id) < len(s.lemmas):
		clause = s.lemmas[^id]
	case id >= 0 && int(id) < len(s.Factors) && s.IsClause(s.Factors[id]):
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
