package plan

import (
	"math/big"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// This file has the rules that combine factors and eliminate variables.

// gather makes one leaf of several conjunctions of clauses. It is a join that
// costs no messages, since the checker evaluates the result itself.
func (s *State) gather(step Step) error {
	clauses := make([][]Lit, 0, min(len(step.Factors), len(s.Factors)))
	for _, id := range step.Factors {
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
	return s.put(step.Factors[0], Factor{Ref: leaf})
}

// join multiplies two factors. With one, it only puts the fixed variables in.
func (s *State) join(step Step) error {
	a, err := s.take(step.Factors[0])
	if err != nil {
		return err
	}
	if len(step.Factors) == 1 {
		return s.put(step.Factors[0], a)
	}
	b, err := s.take(step.Factors[1])
	if err != nil {
		return err
	}
	product := Factor{Ref: s.binaryGate(ProductGate, a.Ref, b.Ref), Integer: a.Integer || b.Integer}
	// Summing first over what b defines leaves a, if a has none of it.
	if a.Defines != nil && b.Defines != nil && !s.hasAny(a, b.Defines) {
		product.Defines = model.Union(a.Defines, b.Defines)
	}
	return s.put(step.Factors[0], product)
}

func (s *State) hasAny(a Factor, vars []Lit) bool {
	return len(model.Common(s.Gate(a.Ref).Vars, vars)) > 0
}

// takeInnermost takes the step's factor, of which the step's variable x must
// be an innermost one.
func (s *State) takeInnermost(step Step) (x Lit, a Factor, err error) {
	x = step.Lits[0]
	if a, err = s.take(step.Factors[0]); err != nil {
		return x, a, err
	}
	switch vars := s.Gate(a.Ref).Vars; {
	case !model.Has(vars, x):
		err = illegalFor(x, "is not in the factor")
	case s.TopRank(vars) > s.Ranks[x]:
		err = illegalFor(x, "is outranked by another in the factor")
	}
	s.eliminating(x)
	return x, a, err
}

// eliminating notes that a witness could no longer give x its value.
func (s *State) eliminating(x Lit) {
	s.quantified = s.quantified || s.problem.Ranks[x] == s.outermost
}

// exists moves a quantifier inward to the one factor that has its variable.
// The factor is Boolean, since x is not counted.
func (s *State) exists(step Step) error {
	x, a, err := s.takeInnermost(step)
	switch {
	case err != nil:
		return err
	case !s.Ranks[x].Existential():
		return illegalFor(x, "is not existential")
	case s.Occurs(x):
		return illegalFor(x, "is in another factor")
	}
	return s.put(step.Factors[0], Factor{Ref: s.forallGate(x, a.Ref.Not()).Not()})
}

// forall quantifies one factor, whatever the others have: ∀ distributes over ∧.
func (s *State) forall(step Step) error {
	x, a, err := s.takeInnermost(step)
	switch {
	case err != nil:
		return err
	case !s.Ranks[x].Universal():
		return illegalFor(x, "is not universal")
	}
	return s.put(step.Factors[0], Factor{Ref: s.forallGate(x, a.Ref)})
}

// sum adds a factor up over a counted variable, with its weights.
func (s *State) sum(step Step) error {
	x, a, err := s.takeInnermost(step)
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
	return s.put(step.Factors[0], Factor{Ref: s.sumGate([]Lit{x}, weights, a.Ref), Integer: true})
}
