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

// A Budget is that of package budget, which imports this one.
type Budget interface {
	Spend(work, memory int64) error
	Err() error
}

// Counts is Count for many totals. It also pays for spelling them.
func Counts[L ~int32](b Budget, s *Scaled, totals Totals) (map[L]*big.Rat, error) {
	unit, primes := s.Count(big.NewInt(1)), Product(s.distinctDenominators())
	// In a Bayesian network most of the denominator divides every total, so that goes first.
	common, below := new(big.Int).Set(unit.Denom()), int64(unit.Denom().BitLen())
	for _, total := range totals {
		bits := below + int64(total.BitLen()+unit.Num().BitLen()) // reducing is at worst quadratic in the denominator
		if err := b.Spend(1000+2*Multiplying(float64(bits))+below*(below+int64(primes.BitLen()))/2048, 512+2*bits); err != nil {
			return nil, err
		}
		common.GCD(nil, nil, common, total)
	}
	counts, rest := make(map[L]*big.Rat, len(totals)), new(big.Int).Quo(unit.Denom(), common)
	for x, total := range totals {
		// Every prime that n and d share divides g. Squaring g soon takes out high powers.
		n, d := new(big.Int).Quo(total, common), new(big.Int).Set(rest)
		for g := new(big.Int).Set(primes); g.GCD(nil, nil, g, n).GCD(nil, nil, g, d).BitLen() > 1; g.Mul(g, g) {
			n.Quo(n, g)
			d.Quo(d, g)
		}
		counts[L(x)] = fraction(n.Mul(n, unit.Num()), d)
		if err := b.Err(); err != nil {
			return nil, err
		}
	}
	return counts, nil
}
