package model

import "math/big"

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
// the total, times Unit is the problem's answer.
type Scaled struct {
	Weights map[Lit][2]*big.Int // false, true; a variable that is absent weighs 1 and 1
	Unit    *big.Rat
	Bits    int // the total's magnitude is at most 2^Bits
}

// Scale turns the weights of p into integers.
func (p *Problem) Scale() *Scaled {
	s := &Scaled{Weights: map[Lit][2]*big.Int{}}
	var nums, denoms []*big.Int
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
		nums, denoms = append(nums, unit.Num()), append(denoms, unit.Denom())
		span := new(big.Int).Add(new(big.Int).Abs(w0), new(big.Int).Abs(w1))
		s.Bits += span.Sub(span, one).BitLen()
	}
	s.Unit = new(big.Rat).SetFrac(Product(nums), Product(denoms))
	return s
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
