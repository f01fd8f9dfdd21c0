package plan

import (
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/internal/model"
)

// Marginals is the kind of a step that may come before a plan. It is never
// lowered. Its literals are the counted variables, in the sequence of their
// rounds. Integers follow it, and its numbers are their lengths in bytes, negative
// for a negative one: a common factor, and then each marginal divided by it.
const Marginals Kind = 129

// A Marginal claims that the models in which a variable is true have the total
// Common·Quotient. Nothing has bounded the two, so they are not multiplied yet.
type Marginal struct {
	Var              Lit
	Common, Quotient *big.Int
}

// ReadMarginals returns what a plan that starts with Marginals claims, and its other steps.
func ReadMarginals(b *budget.Budget, p *model.Problem, encoded []byte) (claims []Marginal, steps []byte, err error) {
	defer meter.Catch(&err)
	d := decoder{data: encoded, budget: b}
	step := d.step()
	vars, lengths := step.Lits, step.Numbers
	if d.malformed || len(lengths) != 1+len(vars) {
		return nil, nil, illegal("its marginals are malformed")
	}
	if !p.Counting || !areTheCountedVariables(vars, p) {
		return nil, nil, illegal("its marginals are not those of the counted variables")
	}
	// For each: its claim, its random weights and, at the end, its share in the product of those.
	const claimWork, claimMemory, weightBits = 2000, 512, 128
	n := size(vars)
	meter.Pay(b, claimWork*n+model.Multiplying(weightBits*n), claimMemory*n+size(d.data))
	common := d.integer(lengths[0])
	for i, x := range vars {
		claims = append(claims, Marginal{x, common, d.integer(lengths[1+i])})
	}
	if d.malformed {
		return nil, nil, illegal("a number among its marginals is malformed")
	}
	return claims, d.data, nil
}

// areTheCountedVariables reports whether vars has each of them once, and nothing else.
func areTheCountedVariables(vars []Lit, p *model.Problem) bool {
	var counted []Lit
	for x := Lit(1); int(x) <= p.Variables; x++ {
		if p.Ranks[x] == model.Counted {
			counted = append(counted, x)
		}
	}
	return len(vars) == len(counted) && slices.Equal(slices.Sorted(slices.Values(vars)), counted)
}

// integer reads a magnitude of |length| bytes, and gives it the sign of length.
func (d *decoder) integer(length int32) *big.Int {
	n := int(max(length, -length))
	if n > len(d.data) || n > 0 && d.data[0] == 0 {
		d.malformed = true
		return nil
	}
	value := new(big.Int).SetBytes(d.data[:n])
	d.data = d.data[n:]
	if length < 0 {
		value.Neg(value)
	}
	return value
}
