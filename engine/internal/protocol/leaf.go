package protocol

import (
	"math/bits"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
)

// Limits on the case analysis of gathered clauses, in plan.Splitter's units.
const (
	maxSplitWork     = 1 << 30 // in a whole proof
	maxSplitWorkOnce = 1 << 22 // in one evaluation
)

// leaf returns the multilinear extension of a leaf at w.Point.
func (w *walk) leaf(r plan.Ref) field.Elem {
	f, g := w.Field, w.Circuit.Gate(r)
	var value field.Elem
	switch {
	case w.err != nil:
	case g.Kind == plan.ParityGate:
		for _, x := range g.Vars {
			value = f.Line(value, f.Not(value), w.Point[x])
		}
	case len(g.Clauses) == 1:
		allFalse := f.One()
		for _, l := range g.Clauses[0] {
			allFalse = f.Mul(allFalse, w.literal(-l))
		}
		value = f.Not(allFalse)
	default:
		for _, cube := range w.cubes(g) {
			value = f.Add(value, w.cube(g, cube))
		}
	}
	return w.signed(r, value)
}

func (w *walk) literal(l plan.Lit) field.Elem {
	if l < 0 {
		return w.Field.Not(w.Point[-l])
	}
	return w.Point[l]
}

func (w *walk) cube(g *plan.Gate, c plan.Cube) field.Elem {
	product := w.Field.One()
	for open := c.Pos | c.Neg; open != 0; open &= open - 1 {
		i := bits.TrailingZeros64(open)
		l := g.Vars[i]
		if c.Neg>>i&1 == 1 {
			l = -l
		}
		product = w.Field.Mul(product, w.literal(l))
	}
	return product
}

// cubes splits a conjunction of clauses, within the limits.
func (w *walk) cubes(g *plan.Gate) []plan.Cube {
	w.leaves.Budget = maxSplitWorkOnce
	cubes := w.leaves.Split(g.Vars, g.Clauses)
	switch w.splitWork += maxSplitWorkOnce - w.leaves.Budget; {
	case w.leaves.Budget < 0:
		w.err = &problem.LimitError{What: "units of work to evaluate gathered clauses once", Max: maxSplitWorkOnce}
	case w.splitWork > maxSplitWork:
		w.err = &problem.LimitError{What: "units of work to evaluate all gathered clauses", Max: maxSplitWork}
	}
	return cubes
}
