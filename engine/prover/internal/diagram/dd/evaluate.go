package dd

import (
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd/kernel"
	"github.com/sumcert/sumcert/engine/prover/internal/system/team"
)

// An evaluation gives a diagram's nodes the values of their multilinear
// extensions, from the bottom up, as the coordinates of the point become known.
type evaluation struct {
	*Diagram
	values []field.Elem // by node
	done   int          // levels
}

func (v *evaluation) start(k *sharedLoops, o Operand) {
	v.Diagram, v.values, v.done = o.Diagram, resize(v.values, o.Size()), 0
	if o.Values != nil {
		copy(v.values, o.Values.residuesIn(k, false, true))
	} else {
		v.values[o.zero()], v.values[o.zero()^1] = field.Elem{}, k.One()
	}
}

// top is a depth above every level.
const top = -1

// below evaluates the levels under a depth.
func (v *evaluation) below(k *sharedLoops, order Order, depth int32, point []field.Elem) {
	for ; v.done < len(v.Levels) && order[v.Levels[v.done].Var] > depth; v.done++ {
		l := v.Levels[v.done]
		k.eval(v.values[l.Start:l.End], v.nodesOf(l), v.values, point[l.Var])
	}
}

// at returns the next level to be evaluated, if it is that of x.
func (v *evaluation) at(x Lit) (Level, bool) {
	if v.done == len(v.Levels) {
		return Level{}, false
	}
	return v.Levels[v.done], v.Levels[v.done].Var == x
}

// A Polynomials answers questions about the polynomials of diagrams. It keeps
// the buffers of field elements, and works on one gate at a time.
type Polynomials struct {
	k        *sharedLoops
	order    Order
	sides    [2]evaluation
	weights  []field.Elem
	gathered []field.Elem

	product *Product // being opened
	level   int      // of product: the rounds of the levels from here down are done
	parted  bool     // the sides are evaluated each on its own
}

// NewPolynomials returns a Polynomials that computes with k, and with the help of a team.
func NewPolynomials(k *kernel.Loops, helpers *team.Team) *Polynomials {
	return &Polynomials{k: &sharedLoops{Loops: k, team: helpers}}
}

// Value returns the multilinear extension of o at a point, given by variable.
func (p *Polynomials) Value(o Operand, order Order, point []field.Elem) field.Elem {
	v := &p.sides[0]
	v.start(p.k, o)
	v.below(p.k, order, top, point)
	return v.values[o.Root]
}

// OpenMerge prepares Slopes for several claims on d. The coordinate of claim i
// for x is coordinate(i, x). No slope is asked for below the variable last.
func (p *Polynomials) OpenMerge(d *Diagram, order Order, last Lit, claims int, coordinate func(int, Lit) field.Elem) {
	p.order = order
	p.sides[0].start(p.k, Operand{Diagram: d})
	p.weights = resize(p.weights, claims*d.Size())
	leastClaims := 1 + leastShared/d.Size()
	p.k.team.Range(claims, leastClaims, func(from, to int) {
		for i := from; i < to; i++ {
			weights := p.weights[i*d.Size() : (i+1)*d.Size()]
			clear(weights)
			weights[d.Root] = p.k.One()
			for j := len(d.Levels) - 1; j >= 0 && order[d.Levels[j].Var] < order[last]; j-- {
				l := d.Levels[j]
				p.k.Spread(weights[l.Start:l.End], d.nodesOf(l), weights, coordinate(i, l.Var))
			}
		}
	})
}

// Slopes gives each claim's slope in x, where the variables below x have moved to point.
func (p *Polynomials) Slopes(x Lit, point, slopes []field.Elem) {
	v := &p.sides[0]
	v.below(p.k, p.order, p.order[x], point)
	clear(slopes)
	if l, found := v.at(x); found {
		for i := range slopes {
			slopes[i] = p.k.slope(p.weights[i*v.Size():][l.Start:l.End], v.nodesOf(l), v.values)
		}
	}
}
