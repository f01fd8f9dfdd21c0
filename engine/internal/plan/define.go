package plan

import "github.com/sumcert/sumcert/engine/internal/model"

// This file has the rules about definitions. A Boolean factor D defines a set
// X of its variables if, whatever values its other variables (its inputs)
// have, exactly one assignment to X satisfies it.

// define notes that a factor defines a variable. Side claim: its sum over the
// variable is 1.
func (s *State) define(x Lit, factor int32) error {
	d, err := s.takeBoolean(factor)
	if err != nil {
		return err
	}
	if !model.Has(s.Gate(d.Ref).Vars, x) {
		return illegalFor(x, "is not in the factor")
	}
	d.Defines = []Lit{x}
	s.Sides = append(s.Sides, Equality{s.sumGate(d.Defines, nil, d.Ref), True})
	return s.put(factor, d)
}

func (s *State) takeDefinition(id int32) (Factor, error) {
	d, err := s.take(id)
	if err == nil && d.Defines == nil {
		err = illegal("the factor is not a definition")
	}
	return d, err
}

// substitute replaces a by the sum over X of a·D, which is a with the defined
// values put in. D stays, and wherever it holds, a is unchanged.
func (s *State) substitute(factor, definition int32) error {
	a, err := s.take(factor)
	if err != nil {
		return err
	}
	d, err := s.takeDefinition(definition)
	if err != nil {
		return err
	}
	// If a is a definition, it stays one, unless D has a variable that it defines.
	if s.hasAny(d, a.Defines) {
		a.Defines = nil
	}
	a.Ref = s.sumGate(d.Defines, nil, s.binaryGate(ProductGate, a.Ref, d.Ref))
	if err := s.put(definition, d); err != nil {
		return err
	}
	return s.put(factor, a)
}

// takeSatisfiable takes a definition that the existential player can always
// satisfy: X is not universal, and no input outranks any of it. It also
// returns the highest rank of an input.
func (s *State) takeSatisfiable(id int32) (d Factor, inputs model.Rank, err error) {
	d, err = s.takeDefinition(id)
	if err != nil {
		return d, 0, err
	}
	inputs = s.TopRank(model.Without(s.Gate(d.Ref).Vars, d.Defines))
	for _, x := range d.Defines {
		switch {
		case s.Ranks[x].Universal():
			return d, 0, illegalFor(x, "is universal")
		case s.Ranks[x] < inputs:
			return d, 0, illegalFor(x, "is outranked by an input of its definition")
		}
	}
	return d, inputs, nil
}

// discard removes a definition that nothing uses, together with X.
func (s *State) discard(definition int32) error {
	d, _, err := s.takeSatisfiable(definition)
	if err != nil {
		return err
	}
	for _, x := range d.Defines {
		if s.Occurs(x) {
			return illegalFor(x, "is in another factor")
		}
		if _, weighted := s.weights.Weights[x]; weighted {
			return illegalFor(x, "is weighted")
		}
		s.summed[x] = true
		s.noteEliminated(x)
	}
	return nil
}

// hoist moves X outward, to where its inputs are known. If they are all
// counted, so is X: one value of it fits, so summing over it is quantifying it.
func (s *State) hoist(definition int32) error {
	d, rank, err := s.takeSatisfiable(definition)
	if err != nil {
		return err
	}
	if rank.Universal() || rank == model.Counted && !s.problem.Counting {
		rank++ // the existential block that follows
	}
	for _, x := range d.Defines {
		s.Ranks[x] = rank
	}
	return s.put(definition, d)
}
