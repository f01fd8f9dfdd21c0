package family

import (
	"slices"

	"github.com/sumcert/sumcert/internal/bench/cnf"
)

// A builder writes a QBF from the outermost variable inwards. A gate is an existential variable
// that follows its inputs at once, with clauses that define it in both directions.
type builder struct {
	cnf.Formula
}

func (b *builder) variable(q cnf.Quantifier) int {
	b.Vars++
	if n := len(b.Prefix); n == 0 || b.Prefix[n-1].Quantifier != q {
		b.Prefix = append(b.Prefix, cnf.Block{Quantifier: q})
	}
	last := &b.Prefix[len(b.Prefix)-1]
	last.Vars = append(last.Vars, b.Vars)
	return b.Vars
}

func (b *builder) variables(q cnf.Quantifier, n int) []int {
	vars := make([]int, n)
	for i := range vars {
		vars[i] = b.variable(q)
	}
	return vars
}

func (b *builder) clause(literals ...int) {
	b.Clauses = append(b.Clauses, slices.Clone(literals))
}

// or needs at least one input.
func (b *builder) or(inputs ...int) int {
	if len(inputs) == 1 {
		return inputs[0]
	}
	gate := b.variable(cnf.Exists)
	for _, input := range inputs {
		b.clause(gate, -input)
	}
	b.clause(append([]int{-gate}, inputs...)...)
	return gate
}

func (b *builder) and(inputs ...int) int { return -b.or(negated(inputs)...) }

func (b *builder) xor(x, y int) int {
	gate := b.variable(cnf.Exists)
	b.clause(-gate, x, y)
	b.clause(-gate, -x, -y)
	b.clause(gate, -x, y)
	b.clause(gate, x, -y)
	return gate
}

func negated(literals []int) []int {
	result := make([]int, len(literals))
	for i, literal := range literals {
		result[i] = -literal
	}
	return result
}

// columns collects an order in which the variables of one square or one bit stay together.
type columns struct {
	vars   [][]int
	placed int // variables 1 to placed have a column
}

// place puts every variable made since the last call into column i.
func (c *columns) place(b *builder, i int) {
	for len(c.vars) <= i {
		c.vars = append(c.vars, nil)
	}
	for c.placed < b.Vars {
		c.placed++
		c.vars[i] = append(c.vars[i], c.placed)
	}
}

func (c *columns) order() []int { return slices.Concat(c.vars...) }
