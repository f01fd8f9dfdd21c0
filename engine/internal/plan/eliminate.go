package plan

import (
	"math/big"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// This file has the rules that combine factors and eliminate variables.

// gather makes one leaf of several conjunctions of clauses. It is a join that
// costs no messages, since the checker evaluates the result itself.
func (s *State) gather(factors []int32) error {
	clauses := make([][]Lit, 0, min(len(factors), len(s.Factors)))
	for _, id := range factors {
		a, err := s.take(id)
		if err != nil {
			return err
		}
		if !s.IsClauses(a.Ref) {
			return illegal("a factor is not a conjunction of clauses")
		}
		clauses = append(clauses, s.Gate(a.Ref).Clauses...)
	}
	leaf := s.clausesGate(clauses)
	if len(s.Gate(leaf).Vars) > MaxGathered {
		return illegal("the clauses have more than 64 variables")
	}
	return s.put(factors[0], Factor{Ref: leaf})
}

// refresh is a join of one factor. It only puts the fixed variables in.
func (s *State) refresh(factor int32) error {
	a, err := s.take(factor)
	if err != nil {
		return err
	}
	return s.put(factor, a)
}

// join multiplies two factors.
func (s *State) join(first, second int32) error {
	a, err := s.take(first)
	if err != nil {
		return err
	}
	b, err := s.take(second)
	if err != nil {
		return err
	}
	product := Factor{Ref: s.binaryGate(ProductGate, a.Ref, b.Ref), Integer: a.Integer || b.Integer}
	// Summing first over what b defines leaves a, if a has none of it.
	if a.Defines != nil && b.Defines != nil && !s.hasAny(a, b.Defines) {
		product.Defines = model.Union(a.Defines, b.Defines)
	}
	return s.put(first, product)
}

func (s *State) hasAny(a Factor, vars []Lit) bool {
	return len(model.Common(s.Gate(a.Ref).Vars, vars)) > 0
}

// takeInnermost takes a factor in order to eliminate x, which must be one of its innermost variables.
func (s *State) takeInnermost(x Lit, factor int32) (Factor, error) {
	a, err := s.take(factor)
	if err != nil {
		return a, err
	}
	switch vars := s.Gate(a.Ref).Vars; {
	case !model.Has(vars, x):
		return a, illegalFor(x, "is not in the factor")
	case s.TopRank(vars) > s.Ranks[x]:
		return a, illegalFor(x, "is outranked by another in the factor")
	}
	s.noteEliminated(x)
	return a, nil
}

// noteEliminated notes that a witness could no longer give x its value.
func (s *State) noteEliminated(x Lit) {
	if s.problem.Ranks[x] == s.outermost {
		s.eliminated = true
	}
}

// exists moves a quantifier inward to the one factor that has its variable.
// The factor is Boolean, since x is not counted.
func (s *State) exists(x Lit, factor int32) error {
	a, err := s.takeInnermost(x, factor)
	switch {
	case err != nil:
		return err
	case !s.Ranks[x].Existential():
		return illegalFor(x, "is not existential")
	case s.Occurs(x):
		return illegalFor(x, "is in another factor")
	}
	return s.put(factor, Factor{Ref: s.forallGate(x, a.Ref.Not()).Not()})
}

// forall quantifies one factor, whatever the others have: ∀ distributes over ∧.
func (s *State) forall(x Lit, factor int32) error {
	a, err := s.takeInnermost(x, factor)
	switch {
	case err != nil:
		return err
	case !s.Ranks[x].Universal():
		return illegalFor(x, "is not universal")
	}
	return s.put(factor, Factor{Ref: s.forallGate(x, a.Ref)})
}

// sum adds a factor up over a counted variable, with its weights.
func (s *State) sum(x Lit, factor int32) error {
	a, err := s.takeInnermost(x, factor)
	switch {
	case err != nil:
		return err
	case s.Ranks[x] != model.Counted:
		return illegalFor(x, "is not counted")
	case s.Occurs(x):
		return illegalFor(x, "is in another factor")
	}
	var weights *[2]*big.Int
	if w, weighted := s.weights.Weights[x]; weighted {
		weights = &w
	}
	s.summed[x] = true
	return s.put(factor, Factor{Ref: s.sumGate([]Lit{x}, weights, a.Ref), Integer: true})
}
