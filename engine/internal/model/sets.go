package model

import "slices"

// A set of variables is an ascending slice. Sets are shared and never changed.

// Has reports whether x is in the set.
func Has(set []Lit, x Lit) bool {
	_, found := slices.BinarySearch(set, x)
	return found
}

// Union returns the variables in a or b.
func Union(a, b []Lit) []Lit {
	out := make([]Lit, 0, len(a)+len(b))
	i, j := 0, 0
	for i < len(a) && j < len(b) {
		x := min(a[i], b[j])
		out = append(out, x)
		if a[i] == x {
			i++
		}
		if b[j] == x {
			j++
		}
	}
	out = append(append(out, a[i:]...), b[j:]...)
	switch len(out) {
	case len(a):
		return a
	case len(b):
		return b
	}
	return out
}

// Common returns the variables in both a and b.
func Common(a, b []Lit) []Lit {
	if len(a) > len(b) {
		a, b = b, a
	}
	return filter(a, b, true)
}

// Without returns the variables in a but not in b.
func Without(a, b []Lit) []Lit { return filter(a, b, false) }

// filter returns the variables of a that are in b, or those that are not.
func filter(a, b []Lit, inB bool) []Lit {
	const longSkip = 16
	out := make([]Lit, 0, len(a))
	for _, x := range a {
		if len(b) > longSkip && b[longSkip] < x {
			i, _ := slices.BinarySearch(b, x)
			b = b[i:]
		}
		for len(b) > 0 && b[0] < x {
			b = b[1:]
		}
		if (len(b) > 0 && b[0] == x) == inB {
			out = append(out, x)
		}
	}
	return out
}

// VarsOf returns the set of the variables in some lists of literals.
func VarsOf(lists ...[]Lit) []Lit {
	vars := slices.Concat(lists...)
	for i, l := range vars {
		vars[i] = l.Var()
	}
	slices.Sort(vars)
	if set := slices.Compact(vars); len(set) < len(vars) {
		return slices.Clone(set)
	}
	return vars
}
