package model

import (
	"math"
	"math/big"
	"math/bits"
)

// This file estimates the work of arithmetic on large numbers, in nanoseconds.

// BitLen is x.BitLen, which overflows from 256 MiB on where int has 32 bits.
func BitLen(x *big.Int) int64 {
	words := x.Bits()
	if len(words) == 0 {
		return 0
	}
	last := len(words) - 1
	return int64(last)*bits.UintSize + int64(bits.Len(uint(words[last])))
}

// BitLen returns the bits of both numerators and both denominators.
func (w Weight) BitLen() int64 {
	return BitLen(w.False.Num()) + BitLen(w.False.Denom()) + BitLen(w.True.Num()) + BitLen(w.True.Denom())
}

// Multiplying returns the work of making a [Product] of so many bits, or of
// spelling one. Karatsuba's method takes words^1.585 steps.
func Multiplying(bits int64) int64 { return int64(8 * math.Pow(float64(bits)/64, 1.585)) }

// Arithmetic returns the work of scaling p's weights, of testing an answer
// against them and of spelling it.
func (p *Problem) Arithmetic() int64 {
	const weightWork, squaredBitsPerUnit = 4000, 4096
	var counted, weightBits, squaredBits int64
	for _, rank := range p.Ranks {
		if rank == Counted {
			counted++
		}
	}
	for _, w := range p.Weights {
		weightBits += w.BitLen()
		// Euclid's method, which finds one variable's unit, is quadratic. It is done at once for equal numbers.
		if w.False.Num().Cmp(w.True.Num()) == 0 && w.False.Denom().Cmp(w.True.Denom()) == 0 {
			squaredBits += 16 * BitLen(w.True.Num()) * BitLen(w.True.Denom())
		} else {
			squaredBits += w.BitLen() * w.BitLen()
		}
	}
	return weightWork*int64(len(p.Weights)) + squaredBits/squaredBitsPerUnit + Multiplying(counted) + 3*Multiplying(weightBits)
}
