package problem

import "fmt"

// What a Builder accepts. docs/limits.md lists every limit.
const (
	maxVariables  = 1 << 26
	maxConjuncts  = 1 << 27
	maxGates      = 1 << 27
	maxLiterals   = 1 << 29 // in all clauses, parities and gates
	maxWeightBits = 1 << 26 // in all numerators and denominators
	maxFreeWork   = 1 << 27 // set entries handled while finding free variables
)

// A LimitError says that a formula or a proof is past one of the stated limits.
type LimitError struct {
	What string // for people to read, such as "variables"
	Max  int64
}

// Error names the limit and its value.
func (e *LimitError) Error() string {
	return fmt.Sprintf("past the limit of %d %s", e.Max, e.What)
}
