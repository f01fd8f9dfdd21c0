package preprocess

import (
	"cmp"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
)

// complete turns one-sided gates into definitions.
//
// The clauses with a literal l say when l has to be true. If none of their
// variables outranks l, its player loses nothing by making l false everywhere
// else, and the clauses which say so are blocked. They bring the inputs in with
// the other sign, so gates are completed from the inputs up.
func (s *simplifier) complete() {
	open := s.undefined()
	isOpen := make([]bool, len(s.ranks))
	for _, x := range open {
		isOpen[x] = true
	}
	// A clause waits while it has two open variables, and a literal while one of its clauses does.
	openIn, waiting := make([]int32, len(s.clauses)), make([]int32, len(s.counts))
	var ready []Lit
	for _, x := range open {
		for _, id := range slices.Concat(s.with(x), s.with(-x)) {
			openIn[id]++
		}
	}
	for _, x := range open {
		for _, l := range [2]Lit{-x, x} {
			s.spend(2 * s.count(l))
			for _, id := range s.with(l) {
				waiting[slot(l)] += min(1, openIn[id]-1)
			}
			if waiting[slot(l)] == 0 {
				ready = append(ready, l)
			}
		}
	}
	closeVariable := func(x Lit) {
		isOpen[x] = false
		for _, id := range slices.Concat(s.with(x), s.with(-x)) {
			if int(id) >= len(openIn) {
				continue
			}
			openIn[id]--
			if openIn[id] == 1 {
				l := s.clauses[id][slices.IndexFunc(s.clauses[id], func(l Lit) bool { return isOpen[l.Var()] })]
				waiting[slot(l)]--
				if waiting[slot(l)] == 0 {
					ready = append(ready, l)
				}
			}
		}
	}
	for _, input := range open {
		for ; len(ready) > 0; ready = ready[1:] {
			if l := ready[0]; isOpen[l.Var()] && s.completeOne(l) {
				closeVariable(l.Var())
			}
		}
		if isOpen[input] { // no gate is ready, so this is taken to be an input
			closeVariable(input)
		}
	}
}

// undefined returns the existential variables that no whole gate has, outermost first.
func (s *simplifier) undefined() (open []Lit) {
	factors := make([]detect.Factor, len(s.clauses))
	for id, clause := range s.clauses {
		factors[id] = detect.Factor{Vars: model.VarsOf(clause), Clause: clause}
	}
	for x := Lit(1); int(x) < len(s.ranks); x++ {
		if s.ranks[x].Existential() && !s.frozen[x] && s.count(x) > 0 && s.count(-x) > 0 {
			open = append(open, x)
		}
	}
	inGate := make([]bool, len(s.ranks))
	for _, d := range detect.Find(factors, s.ranks, open, s.spend) {
		inGate[d.Output] = true
		for _, x := range d.Inputs {
			inGate[x] = true
		}
	}
	open = slices.DeleteFunc(open, func(x Lit) bool { return inGate[x] })
	slices.SortStableFunc(open, func(x, y Lit) int { return cmp.Compare(s.ranks[x], s.ranks[y]) })
	return open
}

// completeOne makes l false wherever its clauses hold without it, if that takes
// few clauses, and reports whether it did. Each has -l, and the opposite of one
// literal from each of l's clauses.
func (s *simplifier) completeOne(l Lit) bool {
	const slack = 16
	most := slack // literals
	for _, id := range s.with(l) {
		most += 2 * len(s.clauses[id])
		if !s.isOuter(s.clauses[id], l) {
			return false
		}
	}
	missing := [][]Lit{nil}
	for _, id := range s.with(l) {
		missing = s.distribute(missing, s.clauses[id], l)
		left := most
		for _, clause := range missing {
			left -= 1 + len(clause)
		}
		if left < 0 {
			return false
		}
	}
	for _, rest := range missing {
		clause := append([]Lit{-l}, rest...)
		s.do(plan.Insert, clause)
		s.add(sorted(slices.Clone(clause)))
	}
	return true
}

// distribute returns the clauses of "some of these is true, or all of a clause but l is false".
func (s *simplifier) distribute(clauses [][]Lit, clause []Lit, l Lit) (product [][]Lit) {
	for _, c := range clauses {
		s.spend(2 + len(c)/2 + len(clause))
		s.mark(c, 1)
		if slices.ContainsFunc(clause, func(k Lit) bool { return s.isMarked(-k) }) {
			product = append(product, c)
		} else {
			for _, k := range clause {
				if k != l && !s.isMarked(k) {
					product = append(product, append(slices.Clip(c), -k))
				}
			}
		}
		s.mark(c, 0)
	}
	return product
}
