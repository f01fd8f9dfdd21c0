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
	unit := s.Count(big.NewInt(1))
	primes := Product(s.distinctDenominators()) // a short multiple of each prime of the unit's denominator
	// In a Bayesian network most of that denominator divides every total, so this part is cancelled first.
	common := new(big.Int).Set(unit.Denom())
	for _, total := range totals {
		below := BitLen(unit.Denom())
		bits := below + BitLen(total) + BitLen(unit.Num())
		reducing := below * (below + BitLen(primes)) / 2048 // at worst it is quadratic
		if err := b.Spend(1000+2*Multiplying(bits)+reducing, 512+2*bits); err != nil {
			return nil, err
		}
		common.GCD(nil, nil, common, total)
	}
	counts := make(map[L]*big.Rat, len(totals))
	denominator := new(big.Int).Quo(unit.Denom(), common)
	for x, total := range totals {
		n, d := new(big.Int).Quo(total, common), new(big.Int).Set(denominator)
		cancel(n, d, primes)
		counts[L(x)] = fraction(n.Mul(n, unit.Num()), d)
		if err := b.Err(); err != nil {
			return nil, err
		}
	}
	return counts, nil
}

// cancel brings n/d to lowest terms, given a multiple of each prime that divides d.
func cancel(n, d, primes *big.Int) {
	g := new(big.Int).Set(primes) // every prime that n and d share divides it
	for {
		g.GCD(nil, nil, g, n)
		g.GCD(nil, nil, g, d)
		if BitLen(g) == 1 {
			return
		}
		n.Quo(n, g)
		d.Quo(d, g)
		g.Mul(g, g) // so that a high power takes few turns
	}
}
