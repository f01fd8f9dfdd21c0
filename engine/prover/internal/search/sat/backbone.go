package sat

// FindBackbone goes on until each literal that holds in all models is assigned
// without a decision, or the clauses are found to have no model.
func (s *Solver) FindBackbone() {
	if !s.Solve() {
		return
	}
	possible := make([]bool, len(s.isTrue))
	note := func() {
		s.spend(len(s.trail) / 2)
		for _, l := range s.trail {
			possible[l] = true
		}
	}
	note()
	for l := range Lit(len(possible)) {
		s.backtrack(0)
		if possible[l] || s.isTrue[l.Not()] {
			continue
		}
		// Steering towards the literals not seen yet lets one model settle many.
		s.spend(len(possible) / 8)
		for m := l; m < Lit(len(possible)); m++ {
			if !possible[m] && !s.isTrue[m.Not()] {
				s.Prefer(m)
			}
		}
		s.pace.target = s.pace.target[:0]
		if s.Solve(l) {
			note()
		}
	}
}
