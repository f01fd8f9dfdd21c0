package model_test

import (
	"math/big"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// Small weights share many primes, in any multiplicity. math/big reduces as Euclid does.
func TestCountAndTotalAgreeWithPlainFractions(t *testing.T) {
	for seed := range enginetest.Trials(2000) {
		r := enginetest.Rand(seed)
		n := r.IntN(12)
		p := &model.Problem{Counting: true, Variables: n, Ranks: make([]model.Rank, n+1), Weights: map[model.Lit]model.Weight{}}
		unit, weight := big.NewRat(1, 1), func() *big.Rat { return big.NewRat(r.Int64N(40)-10, 1+r.Int64N(30)) }
		for x := range model.Lit(n) {
			p.Weights[x+1] = model.Weight{False: weight(), True: weight()}
			_, _, u := p.Weights[x+1].Integers()
			unit.Mul(unit, u)
		}
		s, total := p.Scale(), big.NewInt(r.Int64N(5)-2)
		for total.Sign() != 0 && model.BitLen(total) < s.Bits-4 && r.IntN(20) > 0 {
			total.Mul(total, big.NewInt(1+r.Int64N(15)))
		}
		want := new(big.Rat).Mul(new(big.Rat).SetInt(total), unit)
		if got := s.Count(total); got.String() != want.String() {
			t.Fatalf("seed %d: %v is %v, not %v", seed, total, got, want)
		}
		inBound := total.CmpAbs(new(big.Int).Lsh(big.NewInt(1), uint(s.Bits))) <= 0
		if back, count := s.Total(want.Num(), want.Denom()); inBound != (back != nil) || inBound && (back.Cmp(total) != 0 || count.String() != want.String()) {
			t.Fatalf("seed %d: %v is the total %v, not %v", seed, want, back, total)
		}
		for k := range int64(30) {
			factor := big.NewInt(k + 2)
			if back, _ := s.Total(new(big.Int).Mul(want.Num(), factor), new(big.Int).Mul(want.Denom(), factor)); back != nil {
				t.Fatalf("seed %d: %v passes with both parts multiplied by %v", seed, want, factor)
			}
		}
	}
}
