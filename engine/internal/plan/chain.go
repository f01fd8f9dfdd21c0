package plan

// This file tests chains: lists of hints along which unit propagation finds a
// conflict. Each hint names a clause, as for knownClause.

// A propagation is the set of the literals that are false in the present chain.
type propagation struct {
	// The chains are numbered, so that one ends without visiting its literals. A
	// number must never come again, and at 64 bits that would take centuries.
	chain   uint64
	falseIn []uint64 // by slot: the last chain in which the literal was false
}

// makeRoom allows for the literals of the vertices below n.
func (p *propagation) makeRoom(n int) {
	if missing := 2*n - len(p.falseIn); missing > 0 {
		p.falseIn = append(p.falseIn, make([]uint64, missing)...)
	}
}

func (p *propagation) clear()             { p.chain++ }
func (p *propagation) makeFalse(l Lit)    { p.falseIn[slot(l)] = p.chain }
func (p *propagation) isFalse(l Lit) bool { return p.falseIn[slot(l)] == p.chain }

// implied tests that a clause follows from the hints, which are one chain.
func (s *State) implied(clause []Lit, hints []int32) error {
	s.beginChain(clause)
	rest, err := s.followChain(hints)
	if err != nil {
		return err
	}
	if len(rest) > 0 {
		return illegal("the clause does not follow by unit propagation: hints are left over")
	}
	return nil
}

// beginChain makes just these literals false, and reports whether they can be.
func (s *State) beginChain(lists ...[]Lit) (consistent bool) {
	p := &s.propagation
	p.makeRoom(s.problem.Variables + 1)
	p.clear()
	for _, list := range lists {
		s.pay(1+size(list), 0)
		for _, l := range list {
			if p.isFalse(-l) {
				return false
			}
			p.makeFalse(l)
		}
	}
	return true
}

// followChain uses up the hints of one chain, and returns those after it. Each
// clause of a chain forces a literal, except the last, which is false.
func (s *State) followChain(hints []int32) (rest []int32, err error) {
	p := &s.propagation
	for i, hint := range hints {
		clause, err := s.knownClause(hint)
		if err != nil {
			return nil, err
		}
		open, forced := 0, Lit(0)
		for _, l := range clause {
			if !p.isFalse(l) {
				open++
				forced = l
			}
		}
		if open == 0 {
			return hints[i+1:], nil
		}
		if open > 1 {
			break
		}
		p.makeFalse(-forced)
	}
	return nil, illegal("the clause does not follow by unit propagation")
}
