package kernel

import "github.com/sumcert/sumcert/engine/internal/field"

// The widths from which the tuned loops are the faster ones, by the benchmarks on a Zen 5.
const (
	minLazy         = 3
	minVectorEval   = 3
	minVectorSpread = 5
	minVectorSlope  = 7
	minVectorRound  = 3
)

// Loops runs the loops in one field. The children of the nodes must lie outside
// the level, and a child that is out of range causes a panic.
type Loops struct {
	*field.Field
	vector *vectorLoops // nil if they are not to be used
}

// New returns the loops for f. With portable set, they use no vector instructions.
func New(f *field.Field, portable bool) *Loops {
	if portable {
		return &Loops{Field: f}
	}
	return &Loops{f, newVectorLoops(f)}
}

// Eval sets out[i] to the value of nodes[i] when its variable is r.
func (k *Loops) Eval(out []field.Elem, nodes []Node, values []field.Elem, r field.Elem) {
	if k.vector != nil && len(nodes) >= minVectorEval {
		k.vector.eval(out, nodes, values, r)
		return
	}
	evalPlain(k.Field, out, nodes, values, r)
}

// Spread passes the weights of nodes on to their children.
func (k *Loops) Spread(from []field.Elem, nodes []Node, weights []field.Elem, s field.Elem) {
	if k.vector != nil && len(nodes) >= minVectorSpread {
		k.vector.spread(from, nodes, weights, s)
		return
	}
	spreadPlain(k.Field, from, nodes, weights, s)
}

// Slope returns the weighted sum of the slopes of nodes.
func (k *Loops) Slope(weights []field.Elem, nodes []Node, values []field.Elem) field.Elem {
	if k.vector != nil && len(nodes) >= minVectorSlope {
		return k.vector.slope(weights, nodes, values)
	}
	if len(nodes) >= minLazy {
		return slopeLazy(k.Field, weights, nodes, values)
	}
	return slopePlain(k.Field, weights, nodes, values)
}

// Round returns a round's message for the pairs (a[i], b[i]).
func (k *Loops) Round(weights []field.Elem, a, b []Node, aValues, bValues []field.Elem) (slope, curvature field.Elem) {
	if k.vector != nil && len(weights) >= minVectorRound {
		return k.vector.round(weights, a, b, aValues, bValues)
	}
	if len(weights) >= minLazy {
		return roundLazy(k.Field, weights, a, b, aValues, bValues)
	}
	return roundPlain(k.Field, weights, a, b, aValues, bValues)
}
