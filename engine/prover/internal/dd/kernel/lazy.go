package kernel

import (
	"math/bits"

	"github.com/sumcert/sumcert/engine/internal/field"
)

// A productSum is a sum of products of elements whose Montgomery reduction is
// still due: the plain integer high·2^128 + low, with high below p.
type productSum struct{ low, high field.Elem }

// plus returns s + a·b.
func (s productSum) plus(f *field.Field, a, b field.Elem) productSum {
	t1, t0 := bits.Mul64(a.Lo, b.Lo)
	t3, t2 := bits.Mul64(a.Hi, b.Hi)
	// The high limbs are below 2^63, so the two cross terms add up in 128 bits.
	x1, x0 := bits.Mul64(a.Lo, b.Hi)
	y1, y0 := bits.Mul64(a.Hi, b.Lo)
	x0, carry := bits.Add64(x0, y0, 0)
	x1, _ = bits.Add64(x1, y1, carry)
	t1, carry = bits.Add64(t1, x0, 0)
	t2, carry = bits.Add64(t2, x1, carry)
	t3, _ = bits.Add64(t3, 0, carry)

	t0, carry = bits.Add64(t0, s.low.Lo, 0)
	t1, carry = bits.Add64(t1, s.low.Hi, carry)
	t2, carry = bits.Add64(t2, 0, carry)
	t3, _ = bits.Add64(t3, 0, carry)
	return productSum{field.Elem{Lo: t0, Hi: t1}, f.Add(s.high, field.Elem{Lo: t2, Hi: t3})}
}

// reduce returns the sum as an element.
func (s productSum) reduce(f *field.Field) field.Elem {
	return f.Add(s.high, f.Mul(s.low, field.Elem{Lo: 1}))
}

// slopeLazy is slopePlain with one reduction in all.
func slopeLazy(f *field.Field, weights []field.Elem, nodes []Node, values []field.Elem) field.Elem {
	var slope productSum
	for i, n := range nodes {
		slope = slope.plus(f, weights[i], f.Sub(values[n.Hi], values[n.Lo]))
	}
	return slope.reduce(f)
}

// roundLazy is roundPlain with two reductions a pair instead of five.
func roundLazy(f *field.Field, weights []field.Elem, a, b []Node, aValues, bValues []field.Elem) (field.Elem, field.Elem) {
	var slope, curvature productSum
	for i, w := range weights {
		u0, u1 := f.Mul(w, aValues[a[i].Lo]), f.Mul(w, aValues[a[i].Hi])
		v0, v1 := bValues[b[i].Lo], bValues[b[i].Hi]
		du, dv := f.Sub(u1, u0), f.Sub(v1, v0)
		slope = slope.plus(f, du, v1).plus(f, u0, dv)
		curvature = curvature.plus(f, du, dv)
	}
	return slope.reduce(f), curvature.reduce(f)
}
