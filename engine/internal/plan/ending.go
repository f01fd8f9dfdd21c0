package plan

import (
	"math/big"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// value ends a plan whose factors have no variables left.
func (s *State) value() error {
	for id := range s.Factors {
		if !s.Factors[id].Live {
			continue
		}
		a, err := s.take(int32(id))
		if err != nil {
			return err
		}
		if vars := s.Gate(a.Ref).Vars; len(vars) > 0 {
			return illegalFor(vars[0], "is left over")
		}
		s.Final = append(s.Final, a.Ref)
	}
	var unsummed []Lit
	for x := Lit(1); int(x) <= s.problem.Variables; x++ {
		if s.Ranks[x] == model.Counted && !s.summed[x] {
			unsummed = append(unsummed, x)
		}
	}
	s.Sides = append(s.Sides, s.drops...)
	s.Multiplier, s.ended = s.weightOf(unsummed, s.Fixed), true
	return nil
}

// weightOf returns what some counted variables contribute: each the weight of
// its literal among the values, or of both if it has none.
func (s *State) weightOf(vars, values []Lit) *big.Int {
	var terms []*big.Int
	var doublings uint
	for _, x := range vars {
		switch w, weighted := s.weights.Weights[x]; {
		case !weighted && values[x] == 0:
			doublings++
		case !weighted:
		case values[x] < 0:
			terms = append(terms, w[0])
		case values[x] > 0:
			terms = append(terms, w[1])
		default:
			terms = append(terms, new(big.Int).Add(w[0], w[1]))
		}
	}
	product := model.Product(terms)
	return product.Lsh(product, doublings)
}

// refute ends a plan with a Boolean factor. Side claim: it is 0. The other
// factors do not matter, and neither do the dropped ones: false stays false.
func (s *State) refute(factor int32) error {
	a, err := s.takeBoolean(factor)
	if err != nil {
		return err
	}
	s.Sides = append(s.Sides, Equality{a.Ref, False})
	s.Multiplier, s.Refuted, s.ended = new(big.Int), true, true
	return nil
}

// witnessTrue is value for a true formula whose outermost block is existential.
func (s *State) witnessTrue() error {
	if err := s.stateWitness(model.Rank.Existential); err != nil {
		return err
	}
	s.OnlyTrue = true
	return s.value()
}

// witnessFalse is refute for a false formula whose outermost block is universal.
func (s *State) witnessFalse(factor int32) error {
	if err := s.stateWitness(model.Rank.Universal); err != nil {
		return err
	}
	return s.refute(factor)
}

// stateWitness assigns the outermost block. As none of its variables was
// eliminated, the steps hold for each assignment to it that agrees with the fixed
// literals. So every such assignment wins, once it is repaired.
func (s *State) stateWitness(isWinners func(model.Rank) bool) error {
	switch {
	case s.problem.Counting:
		return illegal("a count has no witness")
	case s.eliminated:
		return illegal("a variable of the outermost block was eliminated")
	case !isWinners(s.outermost):
		return illegal("the outermost block is the other player's")
	}
	s.Witness = []Lit{}
	values := s.repaired()
	for x := Lit(1); int(x) <= s.problem.Variables; x++ {
		switch {
		case s.problem.Ranks[x] != s.outermost, model.Has(s.problem.Local, x):
		case values[x]:
			s.Witness = append(s.Witness, x)
		default:
			s.Witness = append(s.Witness, -x)
		}
	}
	return nil
}
