package preprocess

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// propagate applies universal reduction, unit propagation and pure literals to a fixed point.
func (s *simplifier) propagate() {
	for !s.settled {
		switch {
		case !s.toReduce.Empty():
			s.reduce(s.toReduce.Take())
		case !s.toPurify.Empty():
			s.purify(Lit(s.toPurify.Take()))
		default:
			return
		}
	}
}

func (s *simplifier) reduce(id int32) {
	clause := s.clauses[id]
	if clause == nil {
		return
	}
	if len(clause) == 0 {
		s.settled = true
		return
	}
	innermost := slices.MaxFunc(clause, func(a, b Lit) int { return int(s.rank(a) - s.rank(b)) })
	switch rank := s.rank(innermost); {
	case rank.Universal() && rank <= s.outermost:
		s.settled = true // and the clause gives the witness
	case rank.Universal():
		s.do(plan.Forall, []Lit{innermost.Var()}, id)
		s.shorten(id, innermost)
	case len(clause) == 1:
		s.do(plan.Fix, clause, id)
		s.putIn(innermost)
	}
}

func (s *simplifier) purify(x Lit) {
	if s.ranks[x] == model.Counted || s.frozen[x] || (s.count(x) == 0) == (s.count(-x) == 0) {
		return
	}
	if (s.count(x) > 0) != s.ranks[x].Existential() {
		x = -x
	}
	s.do(plan.Pure, []Lit{x})
	s.putIn(x)
}

// putIn brings the clauses up to date with a literal that has been fixed.
func (s *simplifier) putIn(l Lit) {
	for _, id := range s.with(l) {
		s.do(plan.Drop, nil, id)
		s.remove(id)
	}
	shorter := s.with(-l)
	s.lists[slot(-l)] = nil
	for _, id := range shorter {
		s.do(plan.Join, nil, id)
		s.shorten(id, -l)
	}
}
