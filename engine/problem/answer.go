package problem

import "math/big"

// An Answer is what a proof establishes about a problem. The zero Answer,
// which comes with every error, establishes nothing.
type Answer struct {
	Question Question

	// True says that the formula is true or, when counting, that it has a
	// model. False says the opposite. At most one is set, and neither is when
	// weights that are zero or negative make the count 0 and leave it open.
	True, False bool

	// Count is the exact weighted count. It is nil when deciding.
	Count *big.Rat

	// Witness, if not nil, assigns every variable of the outermost block so
	// that its player wins: the formula stays true under it if the block is
	// existential, and false if it is universal. Blocks further out that the formula
	// does not mention are passed over, and so is a variable that only gates bind.
	Witness []Lit

	// Marginals, if not nil, has for each counted variable the exact weighted
	// count of the models in which it is true.
	Marginals map[Lit]*big.Rat
}

// String returns "true", "false", an integer, or a reduced fraction "A/B".
// For the zero Answer it returns "unknown".
func (a Answer) String() string {
	switch {
	case a.Count != nil:
		return a.Count.RatString()
	case a.True:
		return "true"
	case a.False:
		return "false"
	}
	return "unknown"
}
