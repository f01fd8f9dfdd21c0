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
func (s *State) drop(factor int32) error {
	a, err := s.takeBoolean(factor)
	if err != nil {
		return err
	}
	s.drops = append(s.drops, Equality{a.Ref, True})
	return nil
}

// forget takes variables out of a factor. Side claim: it does not depend on them.
func (s *State) forget(vars []Lit, factor int32) error {
	a, err := s.takeBoolean(factor)
	if err != nil {
		return err
	}
	vars = model.VarsOf(vars)
	// The restriction is made twice, so that the walk has claims to merge only at a.
	s.Sides = append(s.Sides, Equality{a.Ref, s.restrictGate(vars, a.Ref)})
	return s.put(factor, Factor{Ref: s.restrictGate(vars, a.Ref)})
}

// fix makes a literal true everywhere. Side claim: a factor is 0 without it.
// For a unit clause, this is unit propagation.
func (s *State) fix(l Lit, factor int32) error {
	a, err := s.takeBoolean(factor)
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
	return s.put(factor, a)
}

// pure makes a literal true where that is the best move for its player: no
// factor can gain by it if it is universal, and none can lose if existential.
func (s *State) pure(l Lit) error {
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
func (s *State) assume(lits []Lit) error {
	if s.problem.Counting {
		return illegal("nothing may be assumed when counting")
	}
	for _, l := range lits {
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
