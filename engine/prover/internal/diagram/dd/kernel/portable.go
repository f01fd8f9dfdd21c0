package kernel

import (
	"math/bits"

	"github.com/sumcert/sumcert/engine/internal/field"
)

// portableLoops are the tuned loops in Go. They are built from pieces small
// enough to be inlined, which field.Mul is not, and reduce as seldom as they
// can. _asm/mulx/main.go explains the bounds, which are the same there.
type portableLoops struct {
	prime
	f      *field.Field
	scales [4]field.Elem // the plain integers 2^-128, 1, 2^128 and 2^256 mod p
}

// A prime is a field's modulus, as a plain integer.
type prime struct {
	p       field.Elem
	inverse uint64 // 1/p mod 2^64
}

func newPortableLoops(f *field.Field) *portableLoops {
	lo, hi, negInv := f.Modulus()
	one := field.Elem{Lo: 1}
	r2 := f.FromRandom([32]byte{field.Size: 1})
	return &portableLoops{prime{field.Elem{Lo: lo, Hi: hi}, -negInv}, f, [4]field.Elem{f.Mul(one, one), one, f.One(), r2}}
}

// plus and minus compute modulo 2^128.
func plus(a, b field.Elem) field.Elem {
	lo, carry := bits.Add64(a.Lo, b.Lo, 0)
	hi, _ := bits.Add64(a.Hi, b.Hi, carry)
	return field.Elem{Lo: lo, Hi: hi}
}

func minus(a, b field.Elem) field.Elem {
	lo, borrow := bits.Sub64(a.Lo, b.Lo, 0)
	hi, _ := bits.Sub64(a.Hi, b.Hi, borrow)
	return field.Elem{Lo: lo, Hi: hi}
}

// ifNegative returns y if x is negative in two's complement, and else 0.
func ifNegative(x, y field.Elem) field.Elem {
	mask := uint64(int64(x.Hi) >> 63)
	return field.Elem{Lo: y.Lo & mask, Hi: y.Hi & mask}
}

// lift takes x from [-p, p) to [0, p).
func lift(x, p field.Elem) field.Elem {
	mask := uint64(int64(x.Hi) >> 63)
	return plus(x, field.Elem{Lo: p.Lo & mask, Hi: p.Hi & mask})
}

// A triple is three words, lowest first.
type triple struct{ w0, w1, w2 uint64 }

func (t triple) high() field.Elem { return field.Elem{Lo: t.w1, Hi: t.w2} }

func times(x uint64, y field.Elem) (t triple) {
	h0, w0 := bits.Mul64(x, y.Lo)
	w2, w1 := bits.Mul64(x, y.Hi)
	w1, carry := bits.Add64(w1, h0, 0)
	w2, _ = bits.Add64(w2, 0, carry)
	return triple{w0, w1, w2}
}

func (t triple) plus(x field.Elem) triple {
	w0, carry := bits.Add64(t.w0, x.Lo, 0)
	w1, carry := bits.Add64(t.w1, x.Hi, carry)
	w2, _ := bits.Add64(t.w2, 0, carry)
	return triple{w0, w1, w2}
}

func (t triple) minus(x field.Elem) triple {
	w0, borrow := bits.Sub64(t.w0, x.Lo, 0)
	w1, borrow := bits.Sub64(t.w1, x.Hi, borrow)
	w2, _ := bits.Sub64(t.w2, 0, borrow)
	return triple{w0, w1, w2}
}

func (k *portableLoops) eval(out []field.Elem, nodes []Node, values []field.Elem, r field.Elem) {
	m := k.prime
	out = out[:len(nodes):len(out)]
	for i, n := range nodes {
		lo := values[n.Lo]
		d := minus(values[n.Hi], lo)
		low := times(d.Lo, r)
		t := times(d.Hi, r).plus(low.high()).minus(times(low.w0*m.inverse, m.p).high())
		step := minus(t.high(), times(t.w0*m.inverse, m.p).high())
		out[i] = lift(plus(minus(lo, ifNegative(d, r)), step), m.p)
	}
}

func (k *portableLoops) spread(from []field.Elem, nodes []Node, weights []field.Elem, s field.Elem) {
	m := k.prime
	from = from[:len(nodes):len(from)]
	for i, n := range nodes {
		w := from[i]
		low := times(w.Lo, s)
		t := times(w.Hi, s).plus(low.high()).minus(times(low.w0*m.inverse, m.p).high())
		share := lift(minus(t.high(), times(t.w0*m.inverse, m.p).high()), m.p)
		weights[n.Lo] = lift(minus(weights[n.Lo], lift(minus(share, w), m.p)), m.p)
		weights[n.Hi] = lift(plus(weights[n.Hi], minus(share, m.p)), m.p)
	}
}

// A wideSum is a sum of products of three elements, as a plain integer whose
// reductions are all still due. The lowest word is first.
type wideSum = [7]uint64

// finish divides a sum by 2^256 mod p.
func (k *portableLoops) finish(s *wideSum) field.Elem {
	f := k.f
	sum := f.Mul(field.Elem{Lo: s[6]}, k.scales[3])
	for i, scale := range k.scales[:3] {
		sum = f.Add(sum, f.Mul(field.Elem{Lo: s[2*i], Hi: s[2*i+1]}, scale))
	}
	return sum
}

// A column is a sum of triples.
type column struct{ w0, w1, w2, w3 uint64 }

func (c column) plus(t triple) column {
	w0, carry := bits.Add64(c.w0, t.w0, 0)
	w1, carry := bits.Add64(c.w1, t.w1, carry)
	w2, carry := bits.Add64(c.w2, t.w2, carry)
	w3, _ := bits.Add64(c.w3, 0, carry)
	return column{w0, w1, w2, w3}
}

// addTo adds c to the words of a sum from some place on.
func (c column) addTo(sum []uint64) {
	var carry uint64
	words := [len(wideSum{})]uint64{c.w0, c.w1, c.w2, c.w3}
	for i := range sum {
		sum[i], carry = bits.Add64(sum[i], words[i], carry)
	}
}

// dot adds the sum of xs[i]·ys[i] to the words of a sum from some place on.
func dot(sum []uint64, xs, ys []field.Elem) {
	var low, high column
	ys = ys[:len(xs)]
	for i, x := range xs {
		low, high = low.plus(times(x.Lo, ys[i])), high.plus(times(x.Hi, ys[i]))
	}
	low.addTo(sum)
	high.addTo(sum[1:])
}

// portableChunk is how many nodes go through one pass before the next.
const portableChunk = 64

func (k *portableLoops) slope(weights []field.Elem, nodes []Node, values []field.Elem) field.Elem {
	var sum wideSum
	var differences [portableChunk]field.Elem
	for from := 0; from < len(nodes); from += portableChunk {
		end := min(from+portableChunk, len(nodes))
		for i, n := range nodes[from:end] {
			differences[i] = plus(minus(values[n.Hi], values[n.Lo]), k.p)
		}
		dot(sum[2:], weights[from:end:len(weights)], differences[:])
	}
	return k.finish(&sum)
}

func (k *portableLoops) round(weights []field.Elem, a, b []Node, aValues, bValues []field.Elem) (_, _ field.Elem) {
	var slope, curvature wideSum
	var xLow, xHigh, yLow, yHigh [portableChunk]field.Elem // the factors of the weights
	p := k.p
	for from := 0; from < len(weights); from += portableChunk {
		end := min(from+portableChunk, len(weights))
		left, right := a[from:end:len(a)], b[from:end:len(b)]
		for i, n := range left {
			u0, u1, v0, v1 := aValues[n.Lo], aValues[n.Hi], bValues[right[i].Lo], bValues[right[i].Hi]
			du, dv := plus(minus(u1, u0), p), plus(minus(v1, v0), p)
			low := times(du.Lo, dv)
			high := times(du.Hi, dv).plus(low.high())
			yLow[i], yHigh[i] = field.Elem{Lo: low.w0, Hi: high.w0}, high.high()

			// u1·v1 + (p - u0)·v0. The terms of the low words are each below 2^191.
			u0 = minus(p, u0)
			other := times(u0.Lo, v0)
			lows, highs := column{other.w0, other.w1, other.w2, 0}.plus(times(u1.Lo, v1)), times(u1.Hi, v1)
			top := column{lows.w1, lows.w2, 0, 0}.plus(highs).plus(times(u0.Hi, v0))
			xLow[i], xHigh[i] = field.Elem{Lo: lows.w0, Hi: top.w0}, field.Elem{Lo: top.w1, Hi: top.w2}
		}
		dot(slope[:], weights[from:end], xLow[:])
		dot(slope[2:], weights[from:end], xHigh[:])
		dot(curvature[:], weights[from:end], yLow[:])
		dot(curvature[2:], weights[from:end], yHigh[:])
	}
	return k.finish(&slope), k.finish(&curvature)
}

func (k *portableLoops) products(out []field.Elem, pairs []Node, a, b []field.Elem) {
	productsPlain(k.f, out, pairs, a, b)
}

func (k *portableLoops) sums(out []field.Elem, nodes []Node, values []field.Elem, w0, w1 field.Elem) {
	sumsPlain(k.f, out, nodes, values, w0, w1)
}
