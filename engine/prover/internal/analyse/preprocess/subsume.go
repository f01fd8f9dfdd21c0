package preprocess

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
)

// Longer lists of clauses are not searched.
const longList = 1000

// subsume uses each clause that is new or shorter against the others.
func (s *simplifier) subsume() {
	for !s.toSubsume.Empty() && s.active() {
		if id := s.toSubsume.Take(); s.clauses[id] != nil {
			s.subsumeBy(id)
			s.propagate()
		}
	}
}

func (s *simplifier) subsumeBy(id int32) {
	clause := s.clauses[id]
	both := func(l Lit) int { return s.count(l) + s.count(-l) }
	rarest := slices.MinFunc(clause, func(a, b Lit) int { return both(a) - both(b) })
	if both(rarest) > longList {
		return
	}
	s.spend(len(clause) + both(rarest)/2)
	for _, l := range [2]Lit{rarest, -rarest} {
		list := s.with(l)
		for i := len(list) - 1; i >= 0; i-- { // backward, as an entry may go
			if other := list[i]; other != id && s.signatures[id]&^s.signatures[other] == 0 {
				s.subsumeOne(id, other)
			}
		}
	}
}

// subsumeNew uses the other clauses against one that is new.
func (s *simplifier) subsumeNew(id int32) {
	for _, l := range s.clauses[id] {
		if s.count(l) > longList/4 {
			continue
		}
		s.spend(1 + s.count(l)/2)
		for _, other := range s.with(l) {
			if other != id && s.signatures[other]&^s.signatures[id] == 0 && s.subsumeOne(other, id) {
				return
			}
		}
	}
}

// subsumeOne removes or strengthens clause b by clause a, and reports whether it could.
func (s *simplifier) subsumeOne(a, b int32) bool {
	rest, clashing := s.clauses[b], Lit(0)
	s.spend(1 + len(rest)/2)
	for _, l := range s.clauses[a] {
		for len(rest) > 0 && rest[0].Var() < l.Var() {
			rest = rest[1:]
		}
		switch {
		case len(rest) > 0 && rest[0] == l:
		case len(rest) > 0 && rest[0] == -l && clashing == 0:
			clashing = -l
		default:
			return false
		}
	}
	if clashing == 0 {
		s.do(plan.Erase, nil, b, a)
		s.remove(b)
	} else {
		s.do(plan.Strike, []Lit{clashing}, b, b, a)
		s.shorten(b, clashing)
	}
	return true
}
