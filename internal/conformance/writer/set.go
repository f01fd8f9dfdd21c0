package writer

import (
	"cmp"
	"slices"
)

// A set holds variables or literals without repeats, by ascending variable.
// No operation changes one in place.
type set []int

// setOf is what the specification calls sorting a list.
func setOf(lits ...int) set {
	s := slices.Clone(lits)
	slices.SortFunc(s, func(a, b int) int { return cmp.Or(cmp.Compare(abs(a), abs(b)), cmp.Compare(a, b)) })
	return slices.Compact(s)
}

func (s set) has(l int) bool { return slices.Contains(s, l) }

func (s set) where(keep func(int) bool) set {
	var kept set
	for _, l := range s {
		if keep(l) {
			kept = append(kept, l)
		}
	}
	return kept
}

func (s set) union(t set) set     { return setOf(slices.Concat(s, t)...) }
func (s set) intersect(t set) set { return s.where(t.has) }
func (s set) without(t set) set   { return s.where(func(l int) bool { return !t.has(l) }) }
func (s set) meets(t set) bool    { return len(s.intersect(t)) > 0 }
func (s set) hasBothSigns() bool  { return s.meets(negated(s)) }

func (s set) variables() set {
	var vars []int
	for _, l := range s {
		vars = append(vars, abs(l))
	}
	return setOf(vars...)
}

// negated negates each literal, and keeps their order.
func negated(lits []int) []int {
	var out []int
	for _, l := range lits {
		out = append(out, -l)
	}
	return out
}

func abs(l int) int { return max(l, -l) }
