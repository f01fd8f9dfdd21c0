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
// rounds. Its factors are the lengths of their marginals in bytes, negative for
// a negative one, and the magnitudes follow it.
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
	if d.malformed || len(step.Factors) != len(step.Lits) || b.Err() != nil {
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
	for i, x := range step.Lits {
		size := int(max(step.Factors[i], -step.Factors[i]))
		if size > len(d.data) || size > 0 && d.data[0] == 0 {
			return nil, nil, illegalFor(x, "has a malformed marginal")
		}
		total := new(big.Int).SetBytes(d.data[:size])
		if step.Factors[i] < 0 {
			total.Neg(total)
		}
		claims, d.data = append(claims, Marginal{x, total}), d.data[size:]
	}
	return claims, d.data, nil
}
