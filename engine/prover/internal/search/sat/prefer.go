package sat

// SolveInOrder is Solve for the first model in an order: each of the wanted
// literals is true, unless the assumed ones and the earlier wanted ones rule it out.
func (s *Solver) SolveInOrder(assumed, wanted []Lit) bool {
	s.wanted, s.nextWanted = wanted, 0
	defer func() { s.wanted = nil }()
	return s.Solve(assumed...)
}

// openWanted returns the first wanted literal that has no value.
func (s *Solver) openWanted() (l Lit, found bool) {
	for ; s.nextWanted < len(s.wanted); s.nextWanted++ {
		s.unreported++
		if !s.isAssigned(s.wanted[s.nextWanted]) {
			return s.wanted[s.nextWanted], true
		}
	}
	return 0, false
}

// Causes returns true literals that imply l, which is true in the model and was
// not decided. It follows the reasons back as far as the literals that accept
// takes, which must include the decisions on the way.
func (s *Solver) Causes(l Lit, accept func(Lit) bool) (causes []Lit) {
	if s.level(l) == 0 {
		return nil
	}
	s.setMark(l.variable(), implied)
	for pending := []Lit{l}; len(pending) > 0; pending = pending[1:] {
		for _, m := range s.arena.lits(s.vars[pending[0].variable()].reason) {
			if s.vars[m.variable()].mark != unmarked || s.level(m) == 0 {
				continue
			}
			s.setMark(m.variable(), implied)
			if accept(m.Not()) {
				causes = append(causes, m.Not())
			} else {
				pending = append(pending, m.Not())
			}
		}
	}
	s.spend(2 * len(s.analysis.marked))
	s.unmark()
	return causes
}
