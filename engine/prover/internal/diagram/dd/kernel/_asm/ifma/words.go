package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The predicates of VPCMPUD and VPCMPUQ.
const (
	less        = 1
	lessOrEqual = 2
)

// words holds eight 128-bit integers hi·2^64 + lo. The lanes have the elements
// 0, 4, 1, 5, 2, 6, 3, 7 of a block, as that order needs no shuffle across lanes.
type words struct{ lo, hi reg.VecVirtual }

// deinterleave takes the first and last four elements as they lie in memory.
func deinterleave(first, last reg.VecVirtual) words {
	return words{apply(VPUNPCKLQDQ, last, first), apply(VPUNPCKHQDQ, last, first)}
}

// interleave undoes deinterleave.
func (x words) interleave() (first, last reg.VecVirtual) {
	return apply(VPUNPCKLQDQ, x.hi, x.lo), apply(VPUNPCKHQDQ, x.hi, x.lo)
}

// apply runs an instruction into a new register.
func apply(instruction func(...Op), operands ...Op) reg.VecVirtual {
	result := ZMM()
	instruction(append(operands, result)...)
	return result
}

func load(at Mem) reg.VecVirtual { return apply(VMOVDQU64, at) }

func address(c gotypes.Component) Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

func negative(x reg.VecVirtual) reg.OpmaskVirtual {
	k := K()
	VPMOVQ2M(x, k)
	return k
}

func isLess(x, y reg.VecVirtual) reg.OpmaskVirtual {
	k := K()
	VPCMPUQ(U8(less), y, x, k)
	return k
}

// A modulus holds the fields of kernel's modulus, each in all lanes. Loading
// one that a loop does not use costs next to nothing.
type modulus struct {
	p                     words
	limbs                 number
	negInv, limbMask, one reg.VecVirtual
	pLo, pHi              Mem
}

func loadModulus(name string) modulus {
	m := Dereference(Param(name))
	all := func(c gotypes.Component) reg.VecVirtual { return apply(VPBROADCASTQ, address(c)) }
	lo, hi, limbs := m.Field("p").Field("Lo"), m.Field("p").Field("Hi"), m.Field("limbs")
	return modulus{
		p:      words{all(lo), all(hi)},
		limbs:  number{all(limbs.Index(0)), all(limbs.Index(1)), all(limbs.Index(2))},
		negInv: all(m.Field("negInv")), limbMask: all(m.Field("limbMask")), one: all(m.Field("one")),
		pLo: address(lo), pHi: address(hi),
	}
}

// minus returns x - y in two's complement.
func (m modulus) minus(x, y words) words {
	d := words{apply(VPSUBQ, y.lo, x.lo), apply(VPSUBQ, y.hi, x.hi)}
	VPSUBQ(m.one, d.hi, isLess(x.lo, y.lo), d.hi)
	return d
}

// difference returns x - y + p, which is in (0, 2p) for elements x and y.
func (m modulus) difference(x, y words) words {
	d := m.minus(x, y)
	VPADDQ(m.p.lo, d.lo, d.lo)
	VPADDQ(m.p.hi, d.hi, d.hi)
	VPADDQ(m.one, d.hi, isLess(d.lo, m.p.lo), d.hi)
	return d
}

// lift takes x from [-p, p) to [0, p), in place.
func (m modulus) lift(x words) words {
	isNegative, overflow := negative(x.hi), K()
	VPADDQ(m.p.lo, x.lo, isNegative, x.lo)
	VPADDQ(m.p.hi, x.hi, isNegative, x.hi)
	VPCMPUQ(U8(less), m.p.lo, x.lo, isNegative, overflow)
	VPADDQ(m.one, x.hi, overflow, x.hi)
	return x
}

// below takes x from [0, 2p) to [0, p).
func (m modulus) below(x words) words {
	d := m.minus(x, m.p)
	isNegative := negative(d.hi)
	VMOVDQA64(x.lo, isNegative, d.lo)
	VMOVDQA64(x.hi, isNegative, d.hi)
	return d
}

// addScalar adds the single element at x to the one at sum.
func (m modulus) addScalar(sum, x Mem) {
	lo, hi, lessLo, lessHi := GP64(), GP64(), GP64(), GP64()
	MOVQ(x, lo)
	MOVQ(x.Offset(8), hi)
	ADDQ(sum, lo)
	ADCQ(sum.Offset(8), hi)
	MOVQ(lo, lessLo)
	MOVQ(hi, lessHi)
	SUBQ(m.pLo, lessLo)
	SBBQ(m.pHi, lessHi)
	CMOVQCC(lessLo, lo)
	CMOVQCC(lessHi, hi)
	MOVQ(lo, sum)
	MOVQ(hi, sum.Offset(8))
}
