package kernel

import "github.com/sumcert/sumcert/engine/internal/field"

// levelLoops is one version of the loops that the rounds spend their time in.
type levelLoops interface {
	eval(out []field.Elem, nodes []Node, values []field.Elem, r field.Elem)
	spread(from []field.Elem, nodes []Node, weights []field.Elem, s field.Elem)
	slope(weights []field.Elem, nodes []Node, values []field.Elem) field.Elem
	round(weights []field.Elem, a, b []Node, aValues, bValues []field.Elem) (slope, curvature field.Elem)
}

// loops is one version of all the loops.
type loops interface {
	levelLoops
	products(out []field.Elem, pairs []Node, a, b []field.Elem)
	sums(out []field.Elem, nodes []Node, values []field.Elem, w0, w1 field.Elem)
}

// The widths from which the tuned loops are the faster ones, by the benchmarks on a Zen 5.
const (
	minPortableSum  = 8 // a slope or a round
	minMULXSlope    = 5
	minMULXRound    = 3
	minVectorEval   = 6
	minVectorSpread = 9
	minVectorSlope  = 5
	minVectorRound  = 3
)

// Loops runs the loops in one field. The children of the nodes must lie outside
// the level, and a child that is out of range causes a panic.
type Loops struct {
	*field.Field
	scalar loops
	vector levelLoops // nil if they are not to be used

	minSlope, minRound int // below these widths the plain loops run
}

// New returns the loops for f. With portable set, they use no assembly.
func New(f *field.Field, portable bool) *Loops {
	inGo := newPortableLoops(f)
	k := &Loops{Field: f, scalar: inGo, minSlope: minPortableSum, minRound: minPortableSum}
	if portable {
		return k
	}
	if mulx := newMULXLoops(inGo); mulx != nil {
		k.scalar, k.minSlope, k.minRound = mulx, minMULXSlope, minMULXRound
	}
	k.vector = newVectorLoops(f)
	return k
}

func (k *Loops) choose(width, minVector int) levelLoops {
	if k.vector != nil && width >= minVector {
		return k.vector
	}
	return k.scalar
}

// Eval sets out[i] to the value of nodes[i] when its variable is r.
func (k *Loops) Eval(out []field.Elem, nodes []Node, values []field.Elem, r field.Elem) {
	k.choose(len(nodes), minVectorEval).eval(out, nodes, values, r)
}

// Spread passes the weights of nodes on to their children.
func (k *Loops) Spread(from []field.Elem, nodes []Node, weights []field.Elem, s field.Elem) {
	k.choose(len(nodes), minVectorSpread).spread(from, nodes, weights, s)
}

// Slope returns the weighted sum of the slopes of nodes.
func (k *Loops) Slope(weights []field.Elem, nodes []Node, values []field.Elem) field.Elem {
	if len(nodes) < k.minSlope {
		return slopePlain(k.Field, weights, nodes, values)
	}
	return k.choose(len(nodes), minVectorSlope).slope(weights, nodes, values)
}

// Round returns a round's message for the pairs (a[i], b[i]).
func (k *Loops) Round(weights []field.Elem, a, b []Node, aValues, bValues []field.Elem) (slope, curvature field.Elem) {
	if len(weights) < k.minRound {
		return roundPlain(k.Field, weights, a, b, aValues, bValues)
	}
	return k.choose(len(weights), minVectorRound).round(weights, a, b, aValues, bValues)
}

// Products sets out[i] to the product of the two elements that pairs[i] names.
func (k *Loops) Products(out []field.Elem, pairs []Node, a, b []field.Elem) {
	k.scalar.products(out, pairs, a, b)
}

// Sums sets out[i] to w0 times the low child of nodes[i], plus w1 times the high one.
func (k *Loops) Sums(out []field.Elem, nodes []Node, values []field.Elem, w0, w1 field.Elem) {
	k.scalar.sums(out, nodes, values, w0, w1)
}
