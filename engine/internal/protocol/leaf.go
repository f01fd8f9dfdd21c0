package protocol

import (
	"math/bits"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
)

// maxSplitWork bounds the case analysis of gathered clauses in one evaluation, in
// plan.Splitter's units, and with it the memory for their cubes.
const maxSplitWork = 1 << 22

// leaf returns the multilinear extension of a leaf or a computed gate at w.Point.
func (w *walk) leaf(r plan.Ref) field.Elem {
	f, g := w.Field, w.Circuit.Gate(r)
	var value field.Elem
	w.pay(mulWork*(2+width(g)), 0)
	switch {
	case g.Computed:
		value = w.computed.At(r.Gate(), w.Point)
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
		value = w.sumOfCubes(g)
	}
	return w.signed(r, value)
}

func (w *walk) literal(l plan.Lit) field.Elem {
	if l < 0 {
		return w.Field.Not(w.Point[-l])
	}
	return w.Point[l]
}

// A partial is the product of some literals.
type partial struct {
	plan.Cube
	product field.Elem
}

// isWithin reports whether the cube has all the literals of p.
func (p *partial) isWithin(cube plan.Cube) bool { return p.Pos&^cube.Pos == 0 && p.Neg&^cube.Neg == 0 }

// sumOfCubes adds up disjoint cubes, each the product of its literals. Cubes
// that follow each other share most literals, so partial products are kept.
func (w *walk) sumOfCubes(g *plan.Gate) (sum field.Elem) {
	f := w.Field
	stack := append(w.partials[:0], partial{product: f.One()})
	for _, cube := range w.cubes(g) {
		for !stack[len(stack)-1].isWithin(cube) {
			stack = stack[:len(stack)-1]
		}
		top := stack[len(stack)-1]
		for missing := cube.Pos&^top.Pos | cube.Neg&^top.Neg; missing != 0; missing &= missing - 1 {
			lowest := missing & -missing
			l := g.Vars[bits.TrailingZeros64(lowest)]
			if cube.Neg&lowest != 0 {
				l = -l
			}
			top.Pos |= cube.Pos & lowest
			top.Neg |= cube.Neg & lowest
			top.product = f.Mul(top.product, w.literal(l))
			stack = append(stack, top)
		}
		sum = f.Add(sum, top.product)
	}
	return sum
}

// cubes splits a conjunction of clauses, within the limits.
func (w *walk) cubes(g *plan.Gate) []plan.Cube {
	const splitWork = 6
	var literals int64
	for _, clause := range g.Clauses {
		literals += 1 + int64(len(clause))
	}
	w.leaves.Budget = maxSplitWork
	cubes := w.leaves.Split(g.Vars, g.Clauses)
	w.pay(mulWork*literals+splitWork*(maxSplitWork-int64(w.leaves.Budget)), 0)
	if w.leaves.Budget < 0 {
		meter.StopOn(&problem.LimitError{What: "units of work to evaluate gathered clauses once", Max: maxSplitWork})
	}
	return cubes
}
