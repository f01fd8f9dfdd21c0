package plan

import "github.com/sumcert/sumcert/engine/internal/model"

// This file has the rules that simplify the product or fix a variable.

// takeBoolean takes a factor that a side claim is to be about. The claim is
// tested modulo the prime, which settles it only for small values.
func (s *State) takeBoolean(id int32) (Factor, error) {
	a, err := s.take(id)
	if err == nil && a.Integer {
		err = illegal("the factor is not Boolean")
	}
	return a, err
}

// drop removes a factor. Side claim: it is 1.
func (s *State) drop(step Step) error {
	a, err := s.takeBoolean(step.Factors[0])
	if err == nil {
		s.drops = append(s.drops, Equality{a.Ref, True})
	}
	return err
}

// forget takes variables out of a factor. Side claim: it does not depend on them.
func (s *State) forget(step Step) error {
	a, err := s.takeBoolean(step.Factors[0])
	if err != nil {
		return err
	}
	vars := model.VarsOf(step.Lits)
	// The side claim has a gate of its own, so that all claims meet once, at a.
	s.Sides = append(s.Sides, Equality{a.Ref, s.restrictGate(vars, a.Ref)})
	return s.put(step.Factors[0], Factor{Ref: s.restrictGate(vars, a.Ref)})
}

// fix makes a literal true everywhere. Side claim: a factor is 0 without it.
// For a unit clause, this is unit propagation.
func (s *State) fix(step Step) error {
	l := step.Lits[0]
	a, err := s.takeBoolean(step.Factors[0])
	switch {
	case err != nil:
		return err
	case s.Ranks[l.Var()].Universal():
		return illegalFor(l.Var(), "is universal")
	case !model.Has(s.Gate(a.Ref).Vars, l.Var()):
		return illegalFor(l.Var(), "is not in the factor")
	}
	s.Sides = append(s.Sides, Equality{s.restrictGate([]Lit{-l}, a.Ref), False})
	s.Fixed[l.Var()] = l
	return s.put(step.Factors[0], a)
}

// pure makes a literal true where that is the best move for its player: no
// factor can gain by it if it is universal, and none can lose if existential.
func (s *State) pure(step Step) error {
	l := step.Lits[0]
	switch rank := s.Ranks[l.Var()]; {
	case rank == model.Counted:
		return illegalFor(l.Var(), "is counted")
	case rank.Existential() && s.HasLiteral(-l), rank.Universal() && s.HasLiteral(l):
		return illegalFor(l.Var(), "is not pure")
	}
	return s.choose(l)
}

// assume makes literals true with no reason given. That can only harm the
// player who had the choice, so the plan has to show that this player still wins.
func (s *State) assume(step Step) error {
	if s.problem.Counting {
		return illegal("nothing may be assumed when counting")
	}
	for _, l := range step.Lits {
		if s.Ranks[l.Var()].Universal() {
			s.OnlyFalse = true
		} else {
			s.OnlyTrue = true
		}
		if err := s.choose(l); err != nil {
			return err
		}
	}
	return nil
}

func (s *State) choose(l Lit) error {
	if s.Fixed[l.Var()] != 0 {
		return illegalFor(l.Var(), "is fixed already")
	}
	s.Fixed[l.Var()] = l
	return nil
}
