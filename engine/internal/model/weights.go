package model

import (
	"math"
	"math/big"
	"slices"
)

// Integers returns coprime integers w0, w1 and a positive unit such that the
// weights are w0·unit and w1·unit.
func (w Weight) Integers() (w0, w1 *big.Int, unit *big.Rat) {
	w0 = new(big.Int).Mul(w.False.Num(), w.True.Denom())
	w1 = new(big.Int).Mul(w.True.Num(), w.False.Denom())
	gcd := new(big.Int).GCD(nil, nil, w0, w1)
	if gcd.Sign() == 0 {
		return w0, w1, big.NewRat(1, 1)
	}
	unit = new(big.Rat).SetFrac(gcd, new(big.Int).Mul(w.False.Denom(), w.True.Denom()))
	return w0.Quo(w0, gcd), w1.Quo(w1, gcd), unit
}

// Scaled is a problem's weights as integers. The count under these weights,
// the total, times a unit is the problem's answer.
type Scaled struct {
	Weights map[Lit][2]*big.Int // false, true; a variable that is absent weighs 1 and 1
	Bits    int                 // the total's magnitude is at most 2^Bits

	// The unit is above/below. It is not in lowest terms, since the greatest
	// common divisor of two large numbers takes quadratic time.
	above, below *big.Int
	denominators []*big.Int // of the variables' units; their product is below
}

// Scale turns the weights of p into integers.
func (p *Problem) Scale() *Scaled {
	s := &Scaled{Weights: map[Lit][2]*big.Int{}}
	var numerators []*big.Int
	one := big.NewInt(1)
	for x := Lit(1); int(x) <= p.Variables; x++ {
		if p.Ranks[x] != Counted {
			continue
		}
		w, weighted := p.Weights[x]
		if !weighted {
			s.Bits++
			continue
		}
		w0, w1, unit := w.Integers()
		if w0.Cmp(one) != 0 || w1.Cmp(one) != 0 {
			s.Weights[x] = [2]*big.Int{w0, w1}
		}
		numerators, s.denominators = append(numerators, unit.Num()), append(s.denominators, unit.Denom())
		span := new(big.Int).Add(new(big.Int).Abs(w0), new(big.Int).Abs(w1))
		s.Bits += span.Sub(span, one).BitLen()
	}
	s.above, s.below = Product(numerators), Product(s.denominators)
	return s
}

// Count returns the answer that a total stands for.
func (s *Scaled) Count(total *big.Int) *big.Rat {
	n := new(big.Int).Mul(total, s.above)
	gcd := Product(commonFactors(n, s.denominators))
	return fraction(n.Quo(n, gcd), new(big.Int).Quo(s.below, gcd))
}

// Total undoes Count for the answer n/d, where d is positive. It returns nil
// unless that is in lowest terms and stands for an integer within the bound.
func (s *Scaled) Total(n, d *big.Int) (total *big.Int, count *big.Rat) {
	if n.BitLen() > s.Bits+1+s.above.BitLen() || d.Cmp(s.below) > 0 {
		return nil, nil // before any arithmetic whose cost n and d would decide
	}
	var rest1, rest2 big.Int
	total, _ = new(big.Int).QuoRem(s.below, d, &rest1)
	total.QuoRem(total.Mul(total, n), s.above, &rest2)
	if rest1.Sign() != 0 || rest2.Sign() != 0 || total.CmpAbs(new(big.Int).Lsh(big.NewInt(1), uint(s.Bits))) > 0 {
		return nil, nil
	}
	// As d divides below, each of its primes divides a denominator. Decimal weights have few distinct ones.
	if Product(commonFactors(d, commonFactors(n, s.distinctDenominators()))).BitLen() > 1 {
		return nil, nil
	}
	return total, fraction(n, d)
}

func (s *Scaled) distinctDenominators() []*big.Int {
	distinct := slices.SortedFunc(slices.Values(s.denominators), (*big.Int).Cmp)
	return slices.CompactFunc(distinct, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// commonFactors returns a divisor of each of the positive terms, such that their
// product is gcd(n, the product of the terms). It splits the terms in halves:
// with g = gcd(n, L), gcd(n, L·R) is g·gcd(n/g, R).
func commonFactors(n *big.Int, terms []*big.Int) []*big.Int {
	if len(terms) == 0 {
		return nil
	}
	n = new(big.Int).Mod(n, Product(terms))
	if len(terms) == 1 {
		return []*big.Int{n.GCD(nil, nil, n, terms[0])}
	}
	left := commonFactors(n, terms[:len(terms)/2])
	return append(left, commonFactors(n.Quo(n, Product(left)), terms[len(terms)/2:])...)
}

// fraction returns n/d, which is known to be in lowest terms, without reducing it again.
func fraction(n, d *big.Int) *big.Rat {
	r := new(big.Rat).SetInt(n)
	r.Denom().Set(d) // a reference, once r has been set
	return r
}

// Arithmetic estimates the nanoseconds that it takes to scale p's weights, to
// test an answer against them and to spell it. Karatsuba's method takes
// words^1.585 steps for a product, and the rest is a number of products.
func (p *Problem) Arithmetic() int64 {
	var counted, weighted, work float64
	for _, rank := range p.Ranks {
		if rank == Counted {
			counted++
		}
	}
	for _, w := range p.Weights {
		size := float64(w.False.Num().BitLen() + w.False.Denom().BitLen() + w.True.Num().BitLen() + w.True.Denom().BitLen())
		// One variable's divisors are found by Euclid's method, at once where the numbers are equal.
		euclid := size * size
		if w.False.Num().Cmp(w.True.Num()) == 0 && w.False.Denom().Cmp(w.True.Denom()) == 0 {
			euclid = 16 * float64(w.True.Num().BitLen()) * float64(w.True.Denom().BitLen())
		}
		weighted, work = weighted+size, work+4000+euclid/4096
	}
	return int64(work) + Multiplying(counted) + 3*Multiplying(weighted)
}

// Multiplying estimates the nanoseconds that it takes to make a [Product] of so many bits, or to spell one.
func Multiplying(bits float64) int64 { return int64(8 * math.Pow(bits/64, 1.585)) }

// Product multiplies in a balanced tree, which keeps long lists subquadratic.
func Product(terms []*big.Int) *big.Int {
	switch len(terms) {
	case 0:
		return big.NewInt(1)
	case 1:
		return new(big.Int).Set(terms[0])
	}
	left := Product(terms[:len(terms)/2])
	return left.Mul(left, Product(terms[len(terms)/2:]))
}
