package sat

import (
	"cmp"
	"slices"
)

// learn adds the clause of a conflict's first unique implication point, and
// goes back to the level at which it implies a literal.
func (s *Solver) learn(conflict *clause) {
	lits, met := s.resolve(conflict)
	s.spend(4 * len(met))
	outside := func(l Lit) bool { v := &s.vars[l.variable()]; return !v.seen && v.level > 0 }
	rest := slices.DeleteFunc(lits[1:], func(l Lit) bool {
		reason := s.vars[l.variable()].reason
		return reason != nil && !slices.ContainsFunc(reason.lits, outside)
	})
	for _, x := range met {
		s.vars[x].seen = false
	}
	s.queue.bump(met)
	c := s.derive(lits[:1+len(rest)], conflict)
	if len(rest) == 0 {
		s.backtrack(0)
		s.assign(lits[0], c)
		return
	}
	slices.SortFunc(rest, func(a, b Lit) int { return cmp.Or(cmp.Compare(s.level(b), s.level(a)), cmp.Compare(a, b)) })
	c.glue = 1
	for i, l := range rest {
		if s.level(l) != s.level(lits[i]) {
			c.glue++
		}
	}
	s.backtrack(s.level(rest[0]))
	s.attach(c)
	s.learnt = append(s.learnt, c)
	s.assign(lits[0], c)
}

func (s *Solver) level(l Lit) int { return int(s.vars[l.variable()].level) }

// resolve returns a resolvent whose first literal is its only one of the last
// level, and the variables that it met, which it leaves marked as seen.
func (s *Solver) resolve(conflict *clause) (lits []Lit, met []int32) {
	lits = []Lit{0}
	open, at := 0, len(s.trail)
	for c := conflict; ; c = s.vars[s.trail[at].variable()].reason {
		for _, l := range c.lits {
			if v := &s.vars[l.variable()]; !v.seen && v.level > 0 {
				if v.seen, met = true, append(met, l.variable()); int(v.level) == len(s.levels) {
					open++
				} else {
					lits = append(lits, l)
				}
			}
		}
		for at--; !s.vars[s.trail[at].variable()].seen; {
			at--
		}
		if open--; open == 0 {
			lits[0] = s.trail[at].Not()
			return lits, met
		}
	}
}

// reduce forgets the worse half of the learnt clauses, once there are many. No
// decision may stand, so that none of them is a reason that matters.
func (s *Solver) reduce() {
	if len(s.learnt) < s.mostLearnt {
		return
	}
	s.spend(len(s.watches) + s.literals/4)
	slices.Reverse(s.learnt) // the more recent win a draw
	slices.SortStableFunc(s.learnt, func(a, b *clause) int { return cmp.Compare(a.glue, b.glue) })
	for _, c := range s.learnt[len(s.learnt)/2:] {
		s.literals, c.lits = s.literals-len(c.lits), nil
	}
	s.learnt, s.mostLearnt = s.learnt[:len(s.learnt)/2], s.mostLearnt+300
	for l := range s.watches {
		s.watches[l] = slices.DeleteFunc(s.watches[l], func(w watch) bool { return w.clause.lits == nil })
	}
}
