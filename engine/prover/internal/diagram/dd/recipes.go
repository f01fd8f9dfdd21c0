package dd

import "math/big"

// Recipes say how the terminals of a diagram are made. Terminal i, from 2 on,
// is the product, or the weighted sum, of terminal Terms[i].Lo of the first
// operand and terminal Terms[i].Hi of the second. An operand that is nil has
// only the terminals 0 and 1, which change places if it is negated.
type Recipes struct {
	Operands [2]*Values // the same twice, in a sum
	Negated  [2]bool
	IsSum    bool
	Weights  *[2]*big.Int // nil for 1 and 1
	Terms    []Node
}

// Recipes returns those of v, which the caller must not change.
func (v *Values) Recipes() Recipes {
	var operands [2]*Values
	for side, d := range v.operands {
		if d != nil {
			operands[side] = &Values{derivation: d}
		}
	}
	return Recipes{operands, v.negated, v.isSum, v.weights, v.recipes}
}
