package plan

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/model"
)

// Marginals is the kind of a step that may come before a plan. It is never
// lowered. Its literals are the counted variables, in the sequence of their
// rounds. Integers follow it, and its factors are their lengths in bytes, negative
// for a negative one: a common factor, and then each marginal divided by it.
const Marginals Kind = 129

// A Marginal is the total of the models in which a variable is true.
type Marginal struct {
	Var   Lit
	Total *big.Int
}

// ReadMarginals returns what a plan that starts with Marginals claims, and its other steps.
func ReadMarginals(b *budget.Budget, p *model.Problem, encoded []byte) (claims []Marginal, steps []byte, err error) {
	d := decoder{data: encoded, budget: b}
	step := d.step()
	if d.malformed || len(step.Factors) != 1+len(step.Lits) || b.Err() != nil {
		return nil, nil, cmp.Or(b.Err(), illegal("its marginals are malformed"))
	}
	var counted []Lit
	for x := Lit(1); int(x) <= p.Variables; x++ {
		if p.Ranks[x] == model.Counted {
			counted = append(counted, x)
		}
	}
	if !p.Counting || !slices.Equal(slices.Sorted(slices.Values(step.Lits)), counted) {
		return nil, nil, illegal("its marginals are not those of the counted variables")
	}
	// For each: its claim, its random weights and, at the end, its share in the product of those.
	const claimWork, claimMemory = 2000, 512
	n := int64(len(counted))
	if err := b.Spend(claimWork*n+model.Multiplying(128*float64(n)), claimMemory*n+int64(len(d.data))); err != nil {
		return nil, nil, err
	}
	var common *big.Int
	for i, length := range step.Factors {
		size := int(max(length, -length))
		if size > len(d.data) || size > 0 && d.data[0] == 0 {
			return nil, nil, illegal("a number among its marginals is malformed")
		}
		number := new(big.Int).SetBytes(d.data[:size])
		if d.data = d.data[size:]; length < 0 {
			number.Neg(number)
		}
		if i == 0 {
			common = number
			continue
		}
		bits := common.BitLen() + number.BitLen()
		if err := b.Spend(model.Multiplying(float64(bits)), int64(bits/8)); err != nil {
			return nil, nil, err
		}
		claims = append(claims, Marginal{step.Lits[i-1], number.Mul(number, common)})
	}
	return claims, d.data, nil
}

// Summed reports whether a step has accounted for the weights of a counted variable.
func (s *State) Summed(x Lit) bool { return s.summed[x] }
