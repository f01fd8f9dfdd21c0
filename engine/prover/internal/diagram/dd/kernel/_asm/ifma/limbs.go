package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// limbBits is how much of each lane the multiplier reads.
const limbBits = 52

// A number holds eight integers in base 2^52, lowest limb first. In a factor,
// the top 12 bits of a limb are ignored. In a sum they hold its carries.
type number []reg.VecVirtual

func zeros(n int) number {
	x := make(number, n)
	for i := range x {
		x[i] = ZMM()
		VXORPD(x[i], x[i], x[i]) // avo takes VPXORQ to read its operands
	}
	return x
}

// limbs returns x as a factor.
func limbs(x words) number {
	return number{x.lo, apply(VPSHRDQ, U8(limbBits), x.hi, x.lo), apply(VPSRLQ, U8(2*limbBits-64), x.hi)}
}

// signedLimbs returns x mod 2^156 as a factor, for x in two's complement.
func signedLimbs(x words) number {
	return number{x.lo, apply(VPSHRDQ, U8(limbBits), x.hi, x.lo), apply(VPSRAQ, U8(2*limbBits-64), x.hi)}
}

// exactLimbs returns x as a sum.
func (m modulus) exactLimbs(x words) number {
	n := limbs(x)
	return number{apply(VPANDQ, m.limbMask, n[0]), apply(VPANDQ, m.limbMask, n[1]), n[2]}
}

// multiplier returns 2^28 times the named element in all lanes, good as a factor
// and as a sum. Dividing a product by 2^156 then does what field.Mul does.
func multiplier(name string) number {
	const shift, spare = 3*limbBits - 128, 64 - limbBits
	lo := apply(VPBROADCASTQ, address(Param(name).Field("Lo")))
	hi := apply(VPBROADCASTQ, address(Param(name).Field("Hi")))
	// Each limb moves to the top of a word, and from there down.
	x := number{apply(VPSLLQ, U8(shift+spare), lo), apply(VPSHRDQ, U8(limbBits-shift-spare), hi, lo), hi}
	for i := range x {
		x[i] = apply(VPSRLQ, U8(spare), x[i])
	}
	return x
}

// addProduct adds x·y to sum, whose limb i gains less than 2^52 for each of at
// most 2·len(y) terms. A product's top limb must be zero if sum has none for it.
func addProduct(sum, x, y number) {
	for i := range x {
		for j := range y {
			VPMADD52LUQ(x[i], y[j], sum[i+j])
		}
		for j := range y {
			if i+j+1 < len(sum) {
				VPMADD52HUQ(x[i], y[j], sum[i+j+1])
			}
		}
	}
}

// carry turns a sum into a factor. It takes the limbs as signed, but the sum must not be negative.
func carry(x number) number {
	for i := 1; i < len(x); i++ {
		VPADDQ(apply(VPSRAQ, U8(limbBits), x[i-1]), x[i], x[i])
	}
	return x
}

// pack returns a sum of three limbs that is in [0, 2^128).
func pack(x number) words {
	const spare = 64 - limbBits
	carry(x)
	return words{
		apply(VPSHRDQ, U8(spare), x[1], apply(VPSLLQ, U8(spare), x[0])),
		apply(VPSHRDQ, U8(2*spare), x[2], apply(VPSLLQ, U8(spare), x[1])),
	}
}

// reduce divides a sum by 2^52 mod p until three limbs are left. The result
// exceeds the plain quotient by less than p. Dropped limbs must not be negative.
func (m modulus) reduce(x number) number {
	for ; len(x) > 3; x = x[1:] {
		q := zeros(1)[0]
		VPMADD52LUQ(x[0], m.negInv, q)
		// Adding q·p rounds x[0] up to a multiple of 2^52, so its carry need not wait for q.
		VPADDQ(apply(VPSRLQ, U8(limbBits), apply(VPADDQ, m.limbMask, x[0])), x[1], x[1])
		for i := 1; i <= 3; i++ {
			VPMADD52HUQ(q, m.limbs[i-1], x[i])
			if i < 3 {
				VPMADD52LUQ(q, m.limbs[i], x[i])
			}
		}
	}
	return x
}

// sumLanes returns the sum of x's lanes in the even lanes, and of y's in the odd.
func sumLanes(x, y reg.VecVirtual) reg.VecVirtual {
	const swapHalves, swapQuarters = 0b01_00_11_10, 0b10_11_00_01
	pairs := deinterleave(x, y)
	sum := apply(VPADDQ, pairs.lo, pairs.hi)
	for _, swap := range []U8{swapHalves, swapQuarters} {
		VPADDQ(apply(VSHUFI64X2, swap, sum, sum), sum, sum)
	}
	return sum
}

// A spilled is a sum that is kept on the stack, for want of registers.
type spilled []Mem

func newSpilled(limbs int) spilled {
	base, zero := scratch(limbs), zeros(1)[0]
	s := make(spilled, limbs)
	for i := range s {
		s[i] = base.Offset(i * vectorSize)
		VMOVDQU64(zero, s[i])
	}
	return s
}

func (s spilled) addProduct(x, y number) {
	sum := make(number, len(s))
	for i := range s {
		sum[i] = load(s[i])
	}
	addProduct(sum, x, y)
	for i := range s {
		VMOVDQU64(sum[i], s[i])
	}
}
