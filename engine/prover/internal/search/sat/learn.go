package sat

import "slices"

// A mark says what the analysis of a conflict knows of a variable.
type mark uint8

const (
	unmarked mark = iota
	implied       // its value follows from the literals of the clause being learnt
	needed        // it does not
)

// An analysis holds buffers.
type analysis struct {
	lits   []Lit
	marked []int32
	bumped []int32
	stamps []int // by level: the last count of glue that met it
	stamp  int
}

// learn adds the clause of a conflict's first unique implication point, and
// goes back to the level at which it implies a literal.
func (s *Solver) learn(conflict ref) {
	s.noteTarget()
	lits := s.resolve(conflict)
	met := len(s.analysis.marked)
	s.glue(lits[1:]) // for its stamps
	kept := slices.DeleteFunc(lits[1:], func(l Lit) bool { return s.follows(l.variable(), 0) })
	lits = lits[:1+len(kept)]
	s.spend(8 + 3*met + len(s.analysis.marked))
	s.bump(s.analysis.marked[:met])
	s.unmark()
	level, glue, name := 0, max(1, s.glue(lits[1:])), s.deriveFrom(lits, conflict)
	for i := 1; i < len(lits); i++ {
		if s.level(lits[i]) > level {
			level, lits[1], lits[i] = s.level(lits[i]), lits[i], lits[1]
		}
	}
	s.pace.learnt(glue)
	s.backtrack(level)
	s.keep(lits, name, glue)
}

// bump makes the variables of a conflict the next to be decided.
func (s *Solver) bump(vars []int32) {
	s.analysis.bumped = s.analysis.bumped[:0]
	for _, x := range vars {
		if r := s.vars[x].role; r == input || r == gate && len(s.inputs) > fewInputs {
			s.analysis.bumped = append(s.analysis.bumped, x)
		}
	}
	if s.isScoring() {
		s.scores.bump(s.analysis.bumped)
	} else {
		s.queue.bump(s.analysis.bumped)
	}
}

func (s *Solver) setMark(x int32, m mark) {
	s.vars[x].mark, s.analysis.marked = m, append(s.analysis.marked, x)
}

func (s *Solver) unmark() {
	for _, x := range s.analysis.marked {
		s.vars[x].mark = unmarked
	}
	s.analysis.marked = s.analysis.marked[:0]
}

// resolve returns a resolvent whose first literal is its only one of the last
// level. It marks the variables that it meets.
func (s *Solver) resolve(conflict ref) []Lit {
	lits := s.analysis.lits[:0]
	lits = append(lits, 0)
	open, at := 0, len(s.trail)
	for c := conflict; ; c = s.vars[s.trail[at].variable()].reason {
		s.noteUse(c)
		for _, l := range s.arena.lits(c) {
			if v := &s.vars[l.variable()]; v.mark == unmarked && v.level > 0 {
				s.setMark(l.variable(), implied)
				if int(v.level) == len(s.levels) {
					open++
				} else {
					lits = append(lits, l)
				}
			}
		}
		for at--; s.vars[s.trail[at].variable()].mark == unmarked; {
			at--
		}
		open--
		if open == 0 {
			lits[0], s.analysis.lits = s.trail[at].Not(), lits
			return lits
		}
	}
}

// noteUse lets a learnt clause live longer.
func (s *Solver) noteUse(c ref) {
	if header := s.arena[c:]; header[atGlue] > bestGlue {
		header[atGlue], header[atLife] = min(header[atGlue], Lit(s.glue(s.arena.lits(c)))), 1
		if header[atGlue] <= goodGlue {
			header[atLife] = 2
		}
	}
}

// glue counts the levels of some literals, and stamps them.
func (s *Solver) glue(lits []Lit) (levels int) {
	a := &s.analysis
	for a.stamp++; len(a.stamps) <= len(s.levels); {
		a.stamps = append(a.stamps, 0)
	}
	for _, l := range lits {
		if level := s.level(l); a.stamps[level] != a.stamp {
			a.stamps[level], levels = a.stamp, levels+1
		}
	}
	return levels
}

// follows reports whether a variable's value follows from the other literals of
// the clause being learnt, whose levels are stamped.
func (s *Solver) follows(x int32, depth int) bool {
	v := &s.vars[x]
	if v.level == 0 || depth > 0 && v.mark != unmarked {
		return v.mark != needed
	}
	if v.reason == none || depth > deepestReason || s.analysis.stamps[v.level] != s.analysis.stamp {
		return false
	}
	result := implied
	for _, l := range s.arena.lits(v.reason) {
		if l.variable() != x && !s.follows(l.variable(), depth+1) {
			result = needed
			break
		}
	}
	if depth > 0 {
		s.setMark(x, result)
	}
	return result == implied
}

// findCore traces an assumed literal that is false back to the other assumptions.
func (s *Solver) findCore(l Lit) {
	s.core = []Lit{l}
	if s.level(l) == 0 {
		s.record.noteEnding(s.record.unitName(l))
		return
	}
	lits := []Lit{l.Not()}
	s.setMark(l.variable(), implied)
	for i := 0; i < len(s.analysis.marked); i++ { //nolint:intrange // it grows
		v := &s.vars[s.analysis.marked[i]]
		if v.reason == none {
			decision := s.trail[s.levels[v.level-1]]
			s.core, lits = append(s.core, decision), append(lits, decision.Not())
			continue
		}
		for _, m := range s.arena.lits(v.reason) {
			if s.vars[m.variable()].mark == unmarked && s.level(m) > 0 {
				s.setMark(m.variable(), implied)
			}
		}
	}
	s.spend(2 * len(s.analysis.marked))
	s.unmark()
	s.record.noteEnding(s.deriveFrom(lits, s.vars[l.variable()].reason))
}
