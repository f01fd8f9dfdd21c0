// Package kernel has the prover's loops over the nodes of one level. It is
// untrusted. This file has the plain version of each loop. The tuned ones, in
// portable Go, for MULX and ADX, and for AVX-512 IFMA, give the same elements.
package kernel

import "github.com/sumcert/sumcert/engine/internal/field"

// A Node gives the places of its two children in a slice of elements.
type Node struct{ Lo, Hi uint32 }

// evalPlain sets out[i] to the value of nodes[i] when its variable is r.
func evalPlain(f *field.Field, out []field.Elem, nodes []Node, values []field.Elem, r field.Elem) {
	for i, n := range nodes {
		lo := values[n.Lo]
		out[i] = f.Add(lo, f.Mul(f.Sub(values[n.Hi], lo), r))
	}
}

// spreadPlain adds the share s of from[i] to the weight of nodes[i]'s high
// child, and the rest to that of its low child.
func spreadPlain(f *field.Field, from []field.Elem, nodes []Node, weights []field.Elem, s field.Elem) {
	for i, n := range nodes {
		share := f.Mul(from[i], s)
		weights[n.Lo] = f.Add(weights[n.Lo], f.Sub(from[i], share))
		weights[n.Hi] = f.Add(weights[n.Hi], share)
	}
}

// slopePlain returns the sum of weights[i] times the slope of nodes[i].
func slopePlain(f *field.Field, weights []field.Elem, nodes []Node, values []field.Elem) (slope field.Elem) {
	for i, n := range nodes {
		slope = f.Add(slope, f.Mul(weights[i], f.Sub(values[n.Hi], values[n.Lo])))
	}
	return slope
}

// roundPlain returns q(1) - q(0) and the leading coefficient of the
// quadratic q, the sum of weights[i] times the lines of a[i] and of b[i].
func roundPlain(f *field.Field, weights []field.Elem, a, b []Node, aValues, bValues []field.Elem) (slope, curvature field.Elem) {
	for i, w := range weights {
		u0, u1 := f.Mul(w, aValues[a[i].Lo]), f.Mul(w, aValues[a[i].Hi])
		v0, v1 := bValues[b[i].Lo], bValues[b[i].Hi]
		slope = f.Add(slope, f.Sub(f.Mul(u1, v1), f.Mul(u0, v0)))
		curvature = f.Add(curvature, f.Mul(f.Sub(u1, u0), f.Sub(v1, v0)))
	}
	return slope, curvature
}

// productsPlain sets out[i] to the product of the two elements that pairs[i] names.
func productsPlain(f *field.Field, out []field.Elem, pairs []Node, a, b []field.Elem) {
	for i, n := range pairs {
		out[i] = f.Mul(a[n.Lo], b[n.Hi])
	}
}

// sumsPlain sets out[i] to the weighted sum of the children of nodes[i].
func sumsPlain(f *field.Field, out []field.Elem, nodes []Node, values []field.Elem, w0, w1 field.Elem) {
	for i, n := range nodes {
		out[i] = f.Add(f.Mul(w0, values[n.Lo]), f.Mul(w1, values[n.Hi]))
	}
}
