package plan

// This file says which gates the checker computes itself. That changes no
// gate's function, only how the walk learns its value.

// compute leaves all gates to the checker but the listed ones and those above them.
func (s *State) compute(listedGates []int32) error {
	if s.Computes {
		return illegal("there has been such a step")
	}
	s.Computes, s.withRounds = true, listedGates
	return nil
}

// markComputed carries out a compute step, once all gates are made.
func (s *State) markComputed() error {
	listed := make([]bool, len(s.Gates))
	for _, gate := range s.withRounds {
		if gate < 0 || int(gate) >= len(s.Gates) {
			return illegal("a gate that is to keep its rounds does not exist")
		}
		listed[gate] = true
	}
	for i := range s.Gates {
		g := &s.Gates[i]
		g.Computed = !listed[i] && len(g.Operands()) > 0 && s.Gate(g.A).IsKnown() && s.Gate(g.B).IsKnown()
	}
	return nil
}

// IsKnown reports whether the checker evaluates the gate without the prover's help.
func (g *Gate) IsKnown() bool { return g.IsLeaf() || g.Computed }

// Operands returns A and B, as far as the gate has them. One that it lacks is True.
func (g *Gate) Operands() []Ref {
	switch g.Kind {
	case ProductGate, XorGate:
		return []Ref{g.A, g.B}
	case ForallGate, RestrictGate, SumGate:
		return []Ref{g.A}
	default:
		return nil
	}
}

// RoundCount returns the number of rounds that g has unless it is computed.
func (c *Circuit) RoundCount(g *Gate) int {
	switch g.Kind {
	case ProductGate, XorGate:
		return len(c.Gate(g.A).Vars) + len(c.Gate(g.B).Vars) - len(g.Vars)
	case ForallGate:
		return len(g.Vars)
	default:
		return 0
	}
}

// EachUse visits every reference that the answer rests on, with the gate that
// uses it. First come the finals and the side claims, which no gate uses, and
// then the operands of the gates so far visited, from the last gate to the first.
func (c *Circuit) EachUse(visit func(by *Gate, r Ref)) {
	used := make([]bool, len(c.Gates))
	use := func(by *Gate, refs ...Ref) {
		for _, r := range refs {
			used[r.Gate()] = true
			visit(by, r)
		}
	}
	use(nil, c.Final...)
	for _, side := range c.Sides {
		use(nil, side.A, side.B)
	}
	for i := len(c.Gates) - 1; i > 0; i-- {
		if used[i] {
			use(&c.Gates[i], c.Gates[i].Operands()...)
		}
	}
}
