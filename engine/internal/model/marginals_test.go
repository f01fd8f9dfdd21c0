package model_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/model"
)

// weighted has n variables that weigh a multiple of 1/d, for one of the denominators d.
func weighted(r *rand.Rand, n int, denominators ...int64) *model.Problem {
	p := &model.Problem{Counting: true, Variables: n, Ranks: make([]model.Rank, n+1), Weights: map[model.Lit]model.Weight{}}
	for x := range model.Lit(n) {
		d := denominators[r.IntN(len(denominators))]
		p.Weights[x+1] = model.Weight{False: big.NewRat(r.Int64N(30)-5, d), True: big.NewRat(r.Int64N(30)-5, d)}
	}
	return p
}

func TestCountsAreInLowestTerms(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		p := weighted(r, r.IntN(40), 1, 10, 12, 35, 1000)
		unit := big.NewRat(1, 1)
		for _, w := range p.Weights {
			_, _, u := w.Integers()
			unit.Mul(unit, u)
		}
		totals := model.Totals{}
		for x := range model.Lit(10) {
			totals[x] = big.NewInt(r.Int64N(9) - 2)
			for _, prime := range []int64{2, 3, 5, 7, 11} {
				totals[x].Mul(totals[x], new(big.Int).Exp(big.NewInt(prime), big.NewInt(r.Int64N(60)*r.Int64N(2)), nil))
			}
		}
		counts, err := model.Counts[model.Lit]((*budget.Budget)(nil), p.Scale(), totals)
		for x, total := range totals {
			if want := new(big.Rat).Mul(new(big.Rat).SetInt(total), unit); err != nil || counts[x].String() != want.String() {
				t.Fatalf("seed %d: got %v, %v; want %v", seed, counts[x], err, want)
			}
		}
	}
}

// A total of one byte can stand for a fraction of any length.
func TestCountsPayForTheUnit(t *testing.T) {
	const n = 2000
	totals := model.Totals{}
	for x := range model.Lit(n) {
		totals[x] = big.NewInt(1)
	}
	weights := weighted(rand.New(rand.NewPCG(1, 0)), n, 1e18).Scale()
	_, err := model.Counts[model.Lit](budget.New(t.Context(), budget.Limits{Memory: 8 << 20}), weights, totals)
	if !errors.Is(err, budget.ErrMemory) {
		t.Errorf("got %v", err)
	}
}
