package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const wordSize = 8

// A number is an integer in registers or memory, lowest word first.
type number []Op

func address(c gotypes.Component) Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// element returns the words of an element among the arguments.
func element(c gotypes.Component) number {
	return number{address(c.Field("Lo")), address(c.Field("Hi"))}
}

// at returns the n words at an address.
func at(m Mem, n int) (x number) {
	for i := range n {
		x = append(x, m.Offset(i*wordSize))
	}
	return x
}

// load returns a copy of x in new registers.
func load(x number) (y number) {
	for range x {
		y = append(y, GP64())
	}
	store(y, x)
	return y
}

func store(to, x number) {
	for i := range x {
		MOVQ(x[i], to[i])
	}
}

// add adds y, which may be shorter, to x.
func add(x, y number) number { return chain(ADDQ, ADCQ, x, y) }

// subtract takes y, which may be shorter, from x.
func subtract(x, y number) number { return chain(SUBQ, SBBQ, x, y) }

func chain(first, further func(_, _ Op), x, y number) number {
	first(y[0], x[0])
	for i := 1; i < len(x); i++ {
		if i < len(y) {
			further(y[i], x[i])
		} else {
			further(I8(0), x[i])
		}
	}
	return x
}

// times returns the product of RDX and a word.
func times(word Op) number {
	lo, hi := GP64(), GP64()
	MULXQ(word, lo, hi)
	return number{lo, hi}
}

// product returns the four words of x·y. If both are below 2^127, say that they
// are short: the two middle terms then add up without a carry.
func product(x, y number, short bool) number {
	MOVQ(x[0], reg.RDX)
	low, middle := times(y[0]), times(y[1])
	MOVQ(x[1], reg.RDX)
	if short {
		add(middle, times(y[0]))
	}
	t := append(low, times(y[1])...)
	add(t[1:], middle)
	if !short {
		add(t[1:], times(y[0]))
	}
	return t
}

// A modulus is the first argument of each loop.
type modulus struct {
	p       number
	inverse Op // 1/p mod 2^64
}

// reduce divides four words by 2^128 mod p. It subtracts multiples of p, so the
// result is less than the plain quotient, by less than p, in two's complement.
func (m modulus) reduce(t number) number {
	for ; len(t) > 2; t = t[1:] {
		MOVQ(t[0], reg.RDX)
		IMULQ(m.inverse, reg.RDX)
		carry := GP64()
		MULXQ(m.p[0], carry, carry) // the low word equals t[0]
		subtract(t[1:], add(times(m.p[1]), number{carry}))
	}
	return t
}

// lift takes x from [-p, p) to [0, p).
func (m modulus) lift(x number) number {
	return ifCarry(x, add(load(x), m.p))
}

// lower takes x from [0, 2p) to [0, p).
func (m modulus) lower(x number) number {
	return ifCarry(subtract(load(x), m.p), x)
}

// ifCarry replaces x by y if the carry flag is set.
func ifCarry(x, y number) number {
	for i := range x {
		CMOVQCS(y[i], x[i])
	}
	return x
}

// difference returns x - y + p, which is in (0, 2p) for elements x and y.
func (m modulus) difference(x, y number) number { return add(subtract(load(x), y), m.p) }

// accumulate adds x·y to sum, in two chains of carries for each word of x.
func accumulate(sum, x, y number) {
	for i := range x {
		MOVQ(x[i], reg.RDX)
		zero := GP64()
		XORL(zero.As32(), zero.As32())
		for j := range y {
			term := times(y[j])
			ADCXQ(term[0], sum[i+j])
			ADOXQ(term[1], sum[i+j+1])
		}
		for j := i + len(y); j < len(sum); j++ {
			ADCXQ(zero, sum[j])
			if j+1 < len(sum) {
				ADOXQ(zero, sum[j+1])
			}
		}
	}
}
