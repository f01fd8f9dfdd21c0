package plan

// This file says which gates the checker computes itself. That changes no
// gate's function, only how the walk learns its value.

// compute leaves all gates to the checker but the listed ones and those above them.
func (s *State) compute(step Step) error {
	if s.Computes {
		return illegal("there has been such a step")
	}
	s.Computes, s.withRounds = true, step.Factors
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

// Levels lists, from 1, the variables and then each that was moved in turn. In the
// order of a gate, a variable has the last of its levels up to the gate's Clock.
func (c *Circuit) Levels() (levels []Lit, variables int) {
	levels = make([]Lit, 1+c.Gates[len(c.Gates)-1].Clock)
	for x := 1; x < len(c.moves) && x < len(levels); x++ {
		levels[x] = Lit(x)
		for _, clock := range c.moves[x] {
			if int(clock) < len(levels) {
				levels[clock] = Lit(x)
			}
		}
	}
	return levels, len(c.moves) - 1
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

// EachUse visits the finals and both sides of each side claim, by no gate, and
// then from the last gate to the first the operands of each gate that it has visited.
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
