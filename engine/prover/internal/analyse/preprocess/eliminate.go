package preprocess

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/system/heap"
)

// eliminate replaces variables by their resolvents, cheapest first, where that
// adds at most growth clauses.
func (s *simplifier) eliminate(growth int) {
	const mostPairs = 4000
	queue := heap.New(len(s.ranks))
	for s.active() {
		for !s.toEliminate.Empty() {
			x := Lit(s.toEliminate.Take())
			pairs := int64(s.count(x)) * int64(s.count(-x))
			if pairs > 0 && pairs <= mostPairs && s.mayEliminate(x) {
				s.spend(4)
				queue.Set(int32(x), pairs+int64(s.count(x)+s.count(-x)))
			} else {
				queue.Remove(int32(x))
			}
		}
		if queue.Len() == 0 {
			return
		}
		s.tryToEliminate(Lit(queue.Pop()), growth)
	}
}

func (s *simplifier) mayEliminate(x Lit) bool {
	return !s.frozen[x] && (s.ranks[x].Existential() || s.ranks[x] == model.Counted && s.Counted)
}

func (s *simplifier) tryToEliminate(x Lit, growth int) {
	own := slices.Concat(s.with(x), s.with(-x))
	outer := slices.DeleteFunc(slices.Clone(own), func(id int32) bool { return !s.isOuter(s.clauses[id], x) })
	s.spend(4 * len(own))
	isFree := len(outer) == len(own) && s.ranks[x] != model.Counted
	var gate []int32
	if !isFree || len(own) > 4 {
		gate = s.dictating(x, outer)
	}
	if (isFree || gate != nil) && s.isBounded(x, gate, len(own)+growth) {
		first := int32(len(s.clauses))
		s.resolve(x, gate)
		for id := first; s.Subsume && int(id) < len(s.clauses); id++ {
			s.subsumeNew(id)
		}
		s.propagate()
		if s.Subsume {
			s.subsume()
		}
	}
}

// pairs calls visit for the pairs of clauses that a resolve step combines and
// whose resolvent is no tautology, in the step's sequence, until it returns false.
func (s *simplifier) pairs(x Lit, gate []int32, visit func(p, n []Lit) bool) bool {
	all, some := s.with(-x), s.with(-x)
	if gate != nil {
		some = slices.DeleteFunc(slices.Clone(all), func(id int32) bool { return !slices.Contains(gate, id) })
	}
	for _, id := range s.with(x) {
		p, others := s.clauses[id], some
		if slices.Contains(gate, id) {
			others = all
		}
		s.mark(p, 1)
		more := !slices.ContainsFunc(others, func(other int32) bool {
			n := s.clauses[other]
			s.spend(1 + len(n)/2)
			return !slices.ContainsFunc(n, func(l Lit) bool { return l != -x && s.isMarked(-l) }) && !visit(p, n)
		})
		s.mark(p, 0)
		if !more {
			return false
		}
	}
	return true
}

// isBounded reports whether the resolvents are few and short.
func (s *simplifier) isBounded(x Lit, gate []int32, most int) bool {
	const longest = 24
	return s.pairs(x, gate, func(p, n []Lit) bool {
		length := len(p) - 2
		for _, l := range n {
			if !s.isMarked(l) {
				length++
			}
		}
		most--
		return most >= 0 && length <= max(longest, len(p), len(n))
	})
}

// resolve eliminates x. The gate is nil, or some clauses that dictate its value.
func (s *simplifier) resolve(x Lit, gate []int32) {
	own := slices.Concat(s.with(x), s.with(-x))
	s.pairs(x, gate, func(p, n []Lit) bool {
		resolvent := slices.DeleteFunc(slices.Concat(p, n), func(l Lit) bool { return l.Var() == x })
		s.add(slices.Compact(sorted(resolvent)))
		return true
	})
	for _, id := range own {
		s.remove(id)
	}
	s.do(plan.Resolve, []Lit{x}, gate...)
}

// sorted puts a clause in the plan's order.
func sorted(clause []Lit) []Lit {
	slices.SortFunc(clause, func(a, b Lit) int { return slot(a) - slot(b) })
	return clause
}
