package protocol

import (
	"fmt"
	"math/big"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/format/proof"
)

// verifyMarginals is Verify for a plan that starts with marginals. It reduces
// them and the total to one total under random weights, which the rest of the
// plan then has to prove like any other.
func (s *Statement) verifyMarginals(b *budget.Budget, h *proof.Header, prover Prover, coins Coins) (_ model.Totals, err error) {
	defer meter.Catch(&err)
	claims, steps, err := plan.ReadMarginals(b, s.Problem, h.Plan)
	if err != nil {
		return nil, err
	}
	totals, err := s.totalsOf(b, claims)
	if err != nil {
		return nil, err
	}

	f := drawField(h, coins)
	w := newWalk(b, f, &plan.Circuit{}, s.Problem.Variables, prover, coins)
	total := w.scaleRounds(f.FromInt(s.Total), claims, totals)
	random := &model.Scaled{Weights: map[plan.Lit][2]*big.Int{}}
	for x := range totals {
		w0, w1 := s.Weights.Of(x)
		random.Weights[x] = [2]*big.Int{w0, f.Int(f.Mul(f.FromInt(w1), w.Point[x]))}
	}
	s.Circuit, err = plan.Lower(b, s.Problem, random, steps)
	if err != nil {
		return nil, err
	}
	return totals, newWalk(b, f, s.Circuit, s.Problem.Variables, prover, coins).run(f.Int(total))
}

// totalsOf multiplies out the claims, which must be within the problem's bound.
// The problem decides how long that can take, and not the proof.
func (s *Statement) totalsOf(b *budget.Budget, claims []plan.Marginal) (model.Totals, error) {
	tooLarge := func(x plan.Lit) error {
		return fmt.Errorf("%w: the marginal of variable %d is not one that it can have", ErrFalseClaim, x)
	}
	totals, bound := model.Totals{}, s.Weights.Bound()
	for _, m := range claims {
		if m.Common.Sign() == 0 || m.Quotient.Sign() == 0 {
			totals[m.Var] = new(big.Int)
			continue
		}
		bits := model.BitLen(m.Common) + model.BitLen(m.Quotient)
		if bits-2 > s.Weights.Bits { // the product's magnitude is at least 2^(bits-2)
			return nil, tooLarge(m.Var)
		}
		meter.Pay(b, model.Multiplying(bits), bits/8)
		totals[m.Var] = new(big.Int).Mul(m.Common, m.Quotient)
		if totals[m.Var].CmpAbs(bound) > 0 {
			return nil, tooLarge(m.Var)
		}
	}
	return totals, nil
}

// scaleRounds is a sumcheck over the weights. Let Z be the total when the true
// weight of each counted x is multiplied by a scale s(x). Z is multilinear in the
// scales, and where all are 1, its slope in s(x) is the marginal of x.
//
// There are two claims: z on Z, and d on the sum of r(x) times that slope, over
// the variables still to come. Each round moves one scale to a challenge. The
// rounds leave the scales in w.Point, and return the claim on Z there.
func (w *walk) scaleRounds(z field.Elem, claims []plan.Marginal, totals model.Totals) field.Elem {
	f := w.Field
	var d field.Elem
	for _, m := range claims {
		w.Point[m.Var] = w.challenge() // r(x), until the round for x
		d = f.Add(d, f.Mul(w.Point[m.Var], f.FromInt(totals[m.Var])))
	}
	for ; w.Done < len(claims); w.Done++ {
		x := claims[w.Done].Var
		reply := w.ask(Scale, 2)
		zSlope, dSlope := reply[0], reply[1]
		d = f.Sub(d, f.Mul(w.Point[x], zSlope))
		w.Point[x] = w.challenge()
		move := f.Sub(w.Point[x], f.One())
		z = f.Add(z, f.Mul(zSlope, move))
		d = f.Add(d, f.Mul(dSlope, move))
	}
	w.require(d == field.Elem{}, "the marginals do not fit the count")
	return z
}
