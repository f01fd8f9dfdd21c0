package model

import (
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
	Bits    int64               // the total's magnitude is at most 2^Bits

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
		numerators = append(numerators, unit.Num())
		s.denominators = append(s.denominators, unit.Denom())
		span := new(big.Int).Add(new(big.Int).Abs(w0), new(big.Int).Abs(w1))
		s.Bits += BitLen(span.Sub(span, one))
	}
	s.above, s.below = Product(numerators), Product(s.denominators)
	return s
}

// Bound returns 2^Bits. The builder's limits keep Bits below 2^28.
func (s *Scaled) Bound() *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(s.Bits)) }

// Count returns the answer that a total stands for.
func (s *Scaled) Count(total *big.Int) *big.Rat {
	n := new(big.Int).Mul(total, s.above)
	gcd := Product(commonFactors(n, s.denominators))
	return fraction(n.Quo(n, gcd), new(big.Int).Quo(s.below, gcd))
}

// Total undoes Count for the answer n/d, where d is positive. It returns nil
// unless that is in lowest terms and stands for an integer within the bound.
func (s *Scaled) Total(n, d *big.Int) (total *big.Int, count *big.Rat) {
	if BitLen(n) > s.Bits+1+BitLen(s.above) || d.Cmp(s.below) > 0 {
		return nil, nil // before any arithmetic whose cost n and d would decide
	}
	var rest1, rest2 big.Int
	total, _ = new(big.Int).QuoRem(s.below, d, &rest1)
	total.QuoRem(total.Mul(total, n), s.above, &rest2)
	if rest1.Sign() != 0 || rest2.Sign() != 0 || total.CmpAbs(s.Bound()) > 0 {
		return nil, nil
	}
	// As d divides below, each of its primes divides a denominator. Decimal weights have few distinct ones.
	if BitLen(Product(commonFactors(d, commonFactors(n, s.distinctDenominators())))) > 1 {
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
