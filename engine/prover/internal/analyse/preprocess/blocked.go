package preprocess

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

func (s *simplifier) mayPivot(l Lit) bool { return s.rank(l) != model.Counted && !s.frozen[l.Var()] }

// removeBlocked removes the clauses that are blocked on an existential literal,
// and the universal literals that are blocked.
func (s *simplifier) removeBlocked() {
	const mostPartners = 100
	for !s.toBlock.Empty() && s.active() {
		x := Lit(s.toBlock.Take())
		for _, l := range [2]Lit{x, -x} {
			if !s.mayPivot(l) || s.count(-l) > mostPartners || s.count(l) > longList {
				continue
			}
			list := s.with(l)
			for i := len(list) - 1; i >= 0; i-- { // backward, as an entry may go
				if id := list[i]; s.isBlocked(s.clauses[id], l) {
					s.erase(l, id)
				}
			}
		}
		s.propagate()
	}
}

// erase removes a clause that has QRAT on l, or l from it if that is universal.
func (s *simplifier) erase(l Lit, idAndHints ...int32) {
	s.do(plan.Erase, []Lit{l}, idAndHints...)
	if s.rank(l).Universal() {
		s.shorten(idAndHints[0], l)
	} else {
		s.remove(idAndHints[0])
	}
}

func (s *simplifier) isBlocked(clause []Lit, l Lit) bool {
	s.spend(len(clause))
	s.mark(clause, 1)
	defer s.mark(clause, 0)
	return !slices.ContainsFunc(s.with(-l), func(partner int32) bool { return !s.clashes(partner, l) })
}

// clashes reports whether a clause with -l has an outer literal whose opposite is marked.
func (s *simplifier) clashes(partner int32, l Lit) bool {
	s.spend(1 + len(s.clauses[partner])/2)
	return slices.ContainsFunc(s.clauses[partner], func(k Lit) bool { return k != -l && s.isMarked(-k) && s.rank(k) <= s.rank(l) })
}

// removeIfQRAT removes a clause if, for one of its existential literals, all
// outer resolvents follow by unit propagation. The trial has the clause false.
func (s *simplifier) removeIfQRAT(id int32) {
	const mostPartners = 16
	clause := s.clauses[id]
	s.mark(clause, 1)
	defer s.mark(clause, 0)
	for _, l := range clause {
		if !s.mayPivot(l) || s.rank(l).Universal() || s.count(-l) > mostPartners {
			continue
		}
		hints := []int32{id}
		for _, partner := range s.with(-l) {
			if hints != nil && !s.clashes(partner, l) {
				hints = s.refuteResolvent(hints, id, partner, l)
			}
		}
		if hints != nil {
			s.erase(l, hints...)
			return
		}
	}
}

// refuteResolvent appends the chain for one partner, or returns nil if there is none.
func (s *simplifier) refuteResolvent(hints []int32, id, partner int32, l Lit) []int32 {
	const mostVisits = 300
	t := &s.trial
	defer t.undo(len(t.trail))
	var first *implication // of the outer literals that are true already; a later one would end the chain too late
	for _, k := range s.clauses[partner] {
		switch v := &t.vars[k.Var()]; {
		case k == -l || s.rank(k) > s.rank(l) || t.holds(-k):
		case !t.holds(k):
			t.assign(-k, noClause)
		case first == nil || v.place < first.place:
			first = v
		}
	}
	if first != nil {
		return s.explain(hints, first.reason)
	}
	if conflict := s.imply(id, mostVisits); conflict != noClause {
		return s.explain(hints, conflict)
	}
	return nil
}
