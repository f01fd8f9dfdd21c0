// This program generates the loops of package kernel for AVX-512 IFMA, which
// work on blocks of eight nodes. Their declarations are in ifma_amd64.go, and
// go vet holds the signatures here against those.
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
	modulusType = "*struct{ p " + elemType + "; limbs [3]uint64; negInv, limbMask, one uint64 }"
)

func main() {
	ConstraintExpr("!purego")
	eval()
	spread()
	slope()
	round()
	Generate()
}

// begin starts a function that takes the modulus first, and returns ok last.
func begin(name, parameters, results string) modulus {
	TEXT(name, NOSPLIT, "func(m "+modulusType+", "+parameters+") ("+results+"ok bool)")
	return loadModulus("m")
}

// end returns, and reports whether every child was in range.
func end() {
	ok := address(Return("ok"))
	MOVB(U8(1), ok)
	VZEROUPPER()
	RET()
	Label(outOfRange)
	MOVB(U8(0), ok)
	VZEROUPPER()
	RET()
}

// eval computes lo + (hi - lo)·r. As plain integers, lo + (hi - lo)·r/2^128
// lies between lo and hi if the difference keeps its sign. The reduction adds
// less than p to that, so one subtraction finishes it.
func eval() {
	m := begin("evalIFMA", "out "+elemsType+", nodes "+nodesType+", values "+elemsType+", r "+elemType, "")
	r := multiplier("r")
	level := newBlocks("nodes")
	out, nodes := level.elems("out"), level.nodes("nodes", "values")

	// A reduction is one long chain, so it lags by a block and runs beside the next product.
	due := zeros(6)
	finish := func() words { return m.below(pack(m.reduce(due))) }
	level.each(func() {
		lo, hi := nodes.children()
		d := m.minus(hi, lo)
		// The limbs of a negative d stand for d + 2^156, which gives 2^156·r too much.
		base, isNegative := m.exactLimbs(lo), negative(d.hi)
		for i, limb := range base {
			VPSUBQ(r[i], limb, isNegative, limb)
		}
		t := append(zeros(3), base...)
		addProduct(t, signedLimbs(d), r)
		level.unlessFirst(func() { storeAll(out.Offset(-lanes*elemSize), finish()) })
		for i := range t {
			VMOVDQA64(t[i], due[i])
		}
	})
	level.store(out.Offset(-lanes*elemSize), finish())
	end()
}

// spread multiplies a block at once, but adds node by node, because nodes
// share children. The additions lag by a block, so that the integer units work
// while the vector units do.
func spread() {
	m := begin("spreadIFMA", "from "+elemsType+", nodes "+nodesType+", weights "+elemsType+", s "+elemType, "")
	s := multiplier("s")
	level := newBlocks("nodes")
	from, nodes := level.elems("from"), level.nodes("nodes", "weights")

	rests := scratch(4)
	shares := rests.Offset(2 * vectorSize)
	node := Load(Param("nodes").Base(), GP64())
	// add does the additions of the next count nodes.
	add := func(label string, count Op) {
		offset, left := GP64(), GP64()
		XORL(offset.As32(), offset.As32())
		MOVQ(count, left)
		Label(label)
		m.addScalar(nodes.child(Mem{Base: node}), rests.Idx(offset, 1))
		m.addScalar(nodes.child(Mem{Base: node, Disp: nodeSize / 2}), shares.Idx(offset, 1))
		ADDQ(U8(nodeSize), node)
		ADDQ(U8(elemSize), offset)
		DECQ(left)
		JNZ(LabelRef(label))
	}

	level.each(func() {
		w, t := level.load(from), zeros(6)
		addProduct(t, limbs(w), s)
		share := m.below(pack(m.reduce(t)))
		rest := m.lift(m.minus(w, share))
		level.unlessFirst(func() { add("add", U32(lanes)) })
		storeAll(rests, rest)
		storeAll(shares, share)
	})
	ADDQ(U8(lanes), level.left)
	add("addLast", level.left)
	end()
}

// slope sums w·(hi - lo) as plain integers, and divides by 2^156 at the end.
func slope() {
	m := begin("slopeIFMA", "weights "+elemsType+", nodes "+nodesType+", values "+elemsType, "slope "+elemType+", ")
	level := newBlocks("nodes")
	weights, nodes := level.elems("weights"), level.nodes("nodes", "values")
	sum := zeros(5)
	level.each(func() {
		lo, hi := nodes.children()
		addProduct(sum, limbs(m.difference(hi, lo)), limbs(level.load(weights)))
	})
	total := zeros(6)
	for i, limb := range sum {
		total[i] = sumLanes(limb, limb)
	}
	result, _ := pack(m.reduce(total)).interleave()
	storeResult("slope", result)
	end()
}

// round sums w·(du·v1 + u0·dv) and w·du·dv as plain integers, where du is
// u1 - u0 and dv is v1 - v0, and divides by 2^312 at the end. Both factors of w
// are below 4p² < 2^256, so they fit in five limbs.
func round() {
	m := begin("roundIFMA", "weights "+elemsType+", a, b "+nodesType+", aValues, bValues "+elemsType,
		"slope, curvature "+elemType+", ")
	Attributes(0) // the frame is too large to go without a stack check
	level := newBlocks("weights")
	weights, a, b := level.elems("weights"), level.nodes("a", "aValues"), level.nodes("b", "bValues")
	slope, curvature := newSpilled(8), newSpilled(8)
	level.each(func() {
		u0, u1 := a.children()
		du := limbs(m.difference(u1, u0))
		v0, v1 := b.children()
		dv := limbs(m.difference(v1, v0))
		x, y := zeros(5), zeros(5)
		addProduct(x, du, limbs(v1))
		addProduct(x, limbs(u0), dv)
		addProduct(y, du, dv)
		w := limbs(level.load(weights))
		slope.addProduct(carry(x), w)
		curvature.addProduct(carry(y), w)
	})
	total := zeros(9)
	for i := range slope {
		total[i] = sumLanes(load(slope[i]), load(curvature[i]))
	}
	even, odd := pack(m.reduce(total)).interleave()
	storeResult("slope", even)
	storeResult("curvature", odd)
	end()
}

// storeResult returns the first element of x.
func storeResult(name string, x reg.VecVirtual) {
	element := XMM()
	VMOVDQA64(x, element.AsZ())
	// Word by word, as go vet knows the result by its fields.
	VMOVQ(element, address(Return(name).Field("Lo")))
	VPEXTRQ(U8(1), element, address(Return(name).Field("Hi")))
}
