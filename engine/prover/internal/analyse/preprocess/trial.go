package preprocess

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
)

// This file has unit propagation under assumptions, and the techniques that rest on it.

const noClause = -1

// A trial is a partial assignment with the reasons for it.
type trial struct {
	isTrue []bool        // by literal
	vars   []implication // by variable
	trail  []Lit
	head   int   // of the literals that are still to be propagated
	visit  int32 // counts the explanations
}

type implication struct {
	reason  int32 // or noClause, for an assumption
	place   int32 // in the trail
	visited int32
}

func (t *trial) holds(l Lit) bool { return t.isTrue[slot(l)] }

func (t *trial) assign(l Lit, reason int32) {
	t.vars[l.Var()] = implication{reason: reason, place: int32(len(t.trail))}
	t.isTrue[slot(l)], t.trail = true, append(t.trail, l)
}

// undo keeps the first n literals.
func (t *trial) undo(n int) {
	for _, l := range t.trail[n:] {
		t.isTrue[slot(l)] = false
	}
	t.trail, t.head = t.trail[:n], n
}

// imply propagates by all clauses but one, and returns a clause that is false, or noClause.
// It gives up, with the same result, after a bounded search.
func (s *simplifier) imply(except int32, mostVisits int) int32 {
	t, visits := &s.trial, 0
	defer func() { s.spend(1 + visits) }()
	for ; t.head < len(t.trail) && visits < mostVisits; t.head++ {
	clauses:
		for _, id := range s.with(-t.trail[t.head]) {
			visits++
			open := Lit(0)
			for _, l := range s.clauses[id] {
				if t.holds(-l) {
					continue
				}
				if open != 0 || t.holds(l) {
					continue clauses
				}
				open = l
			}
			switch {
			case id == except:
			case open == 0:
				return id
			default:
				t.assign(open, id)
			}
		}
	}
	return noClause
}

// explain appends a chain of hints that ends in a clause. That is false, apart
// from the literal that it may have forced. The assumptions that the chain rests
// on are left marked as visited.
func (s *simplifier) explain(hints []int32, last int32) []int32 {
	t := &s.trial
	t.visit++
	var needed []Lit
	note := func(id int32) {
		s.spend(len(s.clauses[id]))
		for _, l := range s.clauses[id] {
			if v := &t.vars[l.Var()]; v.visited != t.visit {
				v.visited = t.visit
				if v.reason != noClause && t.holds(-l) {
					needed = append(needed, l.Var())
				}
			}
		}
	}
	note(last)
	for i := 0; i < len(needed); i++ { //nolint:intrange // it grows
		note(t.vars[needed[i]].reason)
	}
	slices.SortFunc(needed, func(x, y Lit) int { return int(t.vars[x].place - t.vars[y].place) })
	for _, x := range needed {
		hints = append(hints, t.vars[x].reason)
	}
	return append(hints, last)
}

// passEnd returns the work at which a pass that propagates should end. The next
// round goes on where it stopped.
func (s *simplifier) passEnd() int { return min(s.Effort, s.work+s.Effort/8) }

// probe fixes the opposites of the literals that fail.
func (s *simplifier) probe() {
	const mostVisits = 20_000
	t := &s.trial
	harmless := make([]bool, len(t.isTrue)) // implied by a literal that did not fail
	for end, left := s.passEnd(), len(s.ranks); left > 0 && s.work < end && !s.settled; left-- {
		s.nextProbe = (s.nextProbe + 1) % len(s.ranks)
		for _, l := range [2]Lit{Lit(s.nextProbe), Lit(-s.nextProbe)} {
			if s.count(-l) < 2 || harmless[slot(l)] || s.settled {
				continue
			}
			t.assign(l, noClause)
			if conflict := s.imply(noClause, mostVisits); conflict != noClause {
				s.adopt([]Lit{-l}, s.explain(nil, conflict))
			} else {
				for _, m := range t.trail {
					harmless[slot(m)] = true
				}
			}
			t.undo(0)
			s.propagate()
		}
	}
}

// adopt adds a clause that follows by a chain of hints.
func (s *simplifier) adopt(clause []Lit, hints []int32) int32 {
	s.do(plan.Lemma, clause, hints...)
	s.lemmas++
	s.do(plan.Adopt, nil, -s.lemmas)
	return s.add(clause)
}

// vivify makes the literals of each clause false, one by one, and sees what the others imply.
func (s *simplifier) vivify() {
	for end, left := s.passEnd(), len(s.clauses); left > 0 && s.work < end && !s.settled; left-- {
		s.nextVivify = (s.nextVivify + 1) % len(s.clauses)
		if id := int32(s.nextVivify); s.clauses[id] != nil {
			s.vivifyOne(id)
			s.trial.undo(0)
			s.propagate()
		}
	}
}

func (s *simplifier) vivifyOne(id int32) {
	const mostVisits = 2000
	t, clause := &s.trial, slices.Clone(s.clauses[id])
	slices.SortStableFunc(clause, func(a, b Lit) int { return s.count(b) - s.count(a) })
	last := int32(noClause)
	for _, l := range clause {
		if t.holds(l) {
			last = t.vars[l.Var()].reason
		} else if !t.holds(-l) {
			t.assign(-l, noClause)
			last = s.imply(id, mostVisits)
		}
		if last != noClause {
			break
		}
	}
	isAssumed := func(l Lit) bool { return t.holds(-l) && t.vars[l.Var()].reason == noClause }
	if last == noClause && !slices.ContainsFunc(clause, func(l Lit) bool { return !isAssumed(l) }) {
		if s.Block {
			s.removeIfQRAT(id)
		}
		return
	}
	if last == noClause {
		last = id // the literals that were not assumed are false all the same
	}
	hints := s.explain([]int32{id}, last)
	lost := slices.DeleteFunc(clause, func(l Lit) bool {
		return isAssumed(l) && t.vars[l.Var()].visited == t.visit || t.holds(l) && t.vars[l.Var()].reason == last
	})
	if len(lost) == 0 {
		s.do(plan.Erase, nil, hints...)
		s.remove(id)
	} else {
		s.do(plan.Strike, lost, hints...)
		s.shorten(id, lost...)
	}
}
