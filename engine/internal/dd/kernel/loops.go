package kernel

import "github.com/sumcert/sumcert/engine/internal/field"

// Loops runs the loops in one field. It is not safe for concurrent use.
type Loops struct {
	*field.Field
}

// New returns the loops for f. With portable set, they use no vector instructions.
func New(f *field.Field, portable bool) *Loops { return &Loops{f} }

// Eval sets out[i] to the value of nodes[i] when its variable is r.
func (k *Loops) Eval(out []field.Elem, nodes []Node, values []field.Elem, r field.Elem) {
	evalGeneric(k.Field, out, nodes, values, r)
}

// Spread passes the weights of nodes on to their children.
func (k *Loops) Spread(from []field.Elem, nodes []Node, weights []field.Elem, s field.Elem) {
	spreadGeneric(k.Field, from, nodes, weights, s)
}

// Slope returns the weighted sum of the slopes of nodes.
func (k *Loops) Slope(weights []field.Elem, nodes []Node, values []field.Elem) field.Elem {
	return slopeGeneric(k.Field, weights, nodes, values)
}

// Round returns a round's message for the pairs (a[i], b[i]).
func (k *Loops) Round(weights []field.Elem, a, b []Node, aValues, bValues []field.Elem) (slope, curvature field.Elem) {
	return roundGeneric(k.Field, weights, a, b, aValues, bValues)
}
