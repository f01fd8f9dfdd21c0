// This program generates the loops of package kernel for processors with MULX
// and ADX. Their declarations are in mulx_amd64.go, and go vet holds the
// signatures here against those.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	elemType    = "struct{ Lo, Hi uint64 }"
	elemsType   = "[]" + elemType
	nodesType   = "[]struct{ Lo, Hi uint32 }"
	modulusType = "struct{ p " + elemType + "; inverse uint64 }"
	sumType     = "*[7]uint64"

	elemSize   = 16
	nodeSize   = 8
	sumWords   = 7
	roundChunk = 128 // as in mulx_amd64.go

	outOfRange = "outOfRange" // the label of the exit that is not ok
)

func main() {
	ConstraintExpr("!purego")
	eval()
	spread()
	slope()
	round()
	products()
	sums()
	Generate()
}

// begin starts a function that takes the modulus first, and returns ok.
func begin(name, parameters string) modulus {
	TEXT(name, NOSPLIT, "func(m "+modulusType+", "+parameters+") (ok bool)")
	return modulus{element(Param("m").Field("p")), address(Param("m").Field("inverse"))}
}

// end returns, and reports whether every child was in range.
func end() {
	ok := address(Return("ok"))
	MOVB(U8(1), ok)
	RET()
	Label(outOfRange)
	MOVB(U8(0), ok)
	RET()
}

// A cursor is a position in a slice.
type cursor struct {
	Mem
	step int
}

func start(name string, step int) cursor {
	return cursor{Mem{Base: Load(Param(name).Base(), GP64())}, step}
}

// each runs body as often as the named slice is long, which is at least once.
func each(label, name string, body func(), cursors ...cursor) {
	limit, last := AllocLocal(wordSize), Load(Param(name).Len(), GP64())
	IMUL3Q(U32(cursors[0].step), last, last)
	ADDQ(cursors[0].Base, last)
	MOVQ(last, limit)
	Label(label)
	body()
	for _, c := range cursors {
		ADDQ(U8(c.step), c.Base)
	}
	CMPQ(cursors[0].Base, limit)
	JNE(LabelRef(label))
}

// A list is a slice of elements that nodes refer to.
type list struct {
	base   reg.Register
	length Mem
}

func newList(name string) list {
	return list{Load(Param(name).Base(), GP64()), address(Param(name).Len())}
}

// child returns the element that the low or the high child of a node names.
func (l list) child(node cursor, which int) number {
	index := GP64()
	MOVL(node.Offset(which*nodeSize/2), index.As32())
	CMPQ(index, l.length)
	JCC(LabelRef(outOfRange))
	ADDQ(index, index)
	return at(Mem{Base: l.base, Index: index, Scale: elemSize / 2}, 2)
}

// eval computes lo + (hi - lo)·r. As plain integers, lo + (hi - lo)·r/2^128
// lies between lo and hi if the difference keeps its sign. The reduction takes
// less than p from that, so one addition finishes it.
func eval() {
	m := begin("evalMULX", "out "+elemsType+", nodes "+nodesType+", values "+elemsType+", r "+elemType)
	r, out, node, values := element(Param("r")), start("out", elemSize), start("nodes", nodeSize), newList("values")
	each("node", "nodes", func() {
		lo := load(values.child(node, 0))
		d := subtract(load(values.child(node, 1)), lo)
		// The words of a negative d stand for d + 2^128, which gives 2^128·r too much.
		store(at(out.Mem, 2), m.lift(add(lessIfCarry(lo, r), m.reduce(product(d, r, false)))))
	}, node, out)
	end()
}

// lessIfCarry subtracts y from x if the carry flag is set.
func lessIfCarry(x, y number) number {
	mask := load(y)
	zero := GP64()
	MOVL(U32(0), zero.As32())
	for _, word := range mask {
		CMOVQCC(zero, word)
	}
	return subtract(x, mask)
}

func spread() {
	m := begin("spreadMULX", "from "+elemsType+", nodes "+nodesType+", weights "+elemsType+", s "+elemType)
	s, from, node, weights := element(Param("s")), start("from", elemSize), start("nodes", nodeSize), newList("weights")
	each("node", "nodes", func() {
		w := at(from.Mem, 2)
		share := m.lift(m.reduce(product(w, s, true)))
		rest := m.lift(subtract(load(w), share))
		for which, x := range []number{rest, share} {
			sum := weights.child(node, which)
			store(sum, m.lower(add(x, sum)))
		}
	}, node, from)
	end()
}

// slope adds the sum of w·(hi - lo), times 2^128, to sum.
func slope() {
	m := begin("slopeMULX", "sum "+sumType+", weights "+elemsType+", nodes "+nodesType+", values "+elemsType)
	words := func() number { return at(Mem{Base: Load(Param("sum"), GP64())}, sumWords)[2:] }
	sum, weight, node, values := load(words()), start("weights", elemSize), start("nodes", nodeSize), newList("values")
	each("node", "nodes", func() {
		accumulate(sum, at(weight.Mem, 2), m.difference(values.child(node, 1), values.child(node, 0)))
	}, node, weight)
	store(words(), sum)
	end()
}

// round sums w·(u1·v1 - u0·v0) and w·(u1 - u0)·(v1 - v0) as plain integers,
// without any reduction. One pass finds the factors of w, and then one pass for
// each sum can keep that in registers.
func round() {
	m := begin("roundMULX", "slope, curvature "+sumType+", weights "+elemsType+", a, b "+nodesType+", aValues, bValues "+elemsType)
	Attributes(0) // the frame is too large to go without a stack check
	const factorWords = 4
	const step = 2 * factorWords * wordSize
	scratch := AllocLocal(roundChunk * step)
	factors := func(offset int) cursor {
		base := GP64()
		LEAQ(scratch.Offset(offset), base)
		return cursor{Mem{Base: base}, step}
	}

	out, a, b, aValues, bValues := factors(0), start("a", nodeSize), start("b", nodeSize), newList("aValues"), newList("bValues")
	x, y := at(out.Mem, factorWords), at(out.Offset(step/2), factorWords)
	each("factors", "weights", func() {
		// Until it is due, y holds the two differences, so that four registers can go.
		u0, u1 := aValues.child(a, 0), aValues.child(a, 1)
		store(y[:2], m.difference(u1, u0))
		v0 := bValues.child(b, 0)
		store(x, product(u0, v0, true))
		v1 := bValues.child(b, 1)
		store(y[2:], m.difference(v1, v0))
		t := subtract(product(u1, v1, true), x)
		add(t[2:], m.p)
		store(x, t)
		store(y, product(y[:2], y[2:], false))
	}, out, a, b)

	for i, name := range []string{"slope", "curvature"} {
		words := func() number { return at(Mem{Base: Load(Param(name), GP64())}, sumWords) }
		sum, factor, weight := load(words()), factors(i*step/2), start("weights", elemSize)
		each(name, "weights", func() { accumulate(sum, at(weight.Mem, 2), at(factor.Mem, factorWords)) }, factor, weight)
		store(words(), sum)
	}
	end()
}

func products() {
	m := begin("productsMULX", "out "+elemsType+", pairs "+nodesType+", a, b "+elemsType)
	out, pair, a, b := start("out", elemSize), start("pairs", nodeSize), newList("a"), newList("b")
	each("pair", "pairs", func() {
		store(at(out.Mem, 2), m.lift(m.reduce(product(a.child(pair, 0), b.child(pair, 1), true))))
	}, pair, out)
	end()
}

// sums adds two products before it reduces them. That is below 2p² < 2^128·p.
func sums() {
	m := begin("sumsMULX", "out "+elemsType+", nodes "+nodesType+", values "+elemsType+", w0, w1 "+elemType)
	out, node, values := start("out", elemSize), start("nodes", nodeSize), newList("values")
	each("node", "nodes", func() {
		t := product(element(Param("w0")), values.child(node, 0), true)
		add(t, product(element(Param("w1")), values.child(node, 1), true))
		store(at(out.Mem, 2), m.lift(m.reduce(t)))
	}, node, out)
	end()
}
