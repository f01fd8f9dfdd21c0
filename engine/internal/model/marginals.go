package model

import "math/big"

// Totals are marginals under the integer weights, by counted variable.
type Totals map[Lit]*big.Int

// Add adds u, which has the same variables, to t. If either is nil, so is the result.
func (t Totals) Add(u Totals) Totals {
	if u == nil {
		return nil
	}
	for x, total := range t {
		total.Add(total, u[x])
	}
	return t
}

// Of returns the weights of a counted variable.
func (s *Scaled) Of(x Lit) (w0, w1 *big.Int) {
	if w, weighted := s.Weights[x]; weighted {
		return w[0], w[1]
	}
	return big.NewInt(1), big.NewInt(1)
}

// Counts is Count for many totals. It also pays for spelling them.
func Counts[L ~int32](b interface {
	Spend(work, memory int64) error
}, s *Scaled, totals Totals) (map[L]*big.Rat, error) {
	counts, unit, primes := make(map[L]*big.Rat, len(totals)), s.Count(big.NewInt(1)), Product(s.distinctDenominators())
	for x, total := range totals {
		below := int64(unit.Denom().BitLen()) // reducing is at worst quadratic in it
		bits := below + int64(total.BitLen()+unit.Num().BitLen())
		if err := b.Spend(1000+2*Multiplying(float64(bits))+below*(below+int64(primes.BitLen()))/2048, 512+2*bits); err != nil {
			return nil, err
		}
		// Every prime that n and d share divides g. Squaring g soon takes out high powers.
		n, d := new(big.Int).Set(total), new(big.Int).Set(unit.Denom())
		for g := new(big.Int).Set(primes); g.GCD(nil, nil, g, n).GCD(nil, nil, g, d).BitLen() > 1; g.Mul(g, g) {
			n.Quo(n, g)
			d.Quo(d, g)
		}
		counts[L(x)] = fraction(n.Mul(n, unit.Num()), d)
	}
	return counts, nil
}
