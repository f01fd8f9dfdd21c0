package store

import (
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// Models is a table of the cases that have a model, with a column for each counted variable of the clauses.
type Models struct {
	Vars  []plan.Lit
	Count int
	signs []int8
}

// Sign is 1 if a case makes a column's variable true, -1 if false, and 0 if it leaves it open.
func (m *Models) Sign(row, column int) int8 { return m.signs[row*len(m.Vars)+column] }

// Add adds some cases, given by their signs one after the other.
func (m *Models) Add(cases int, signs []int8) {
	m.signs, m.Count = append(memory.Grow(m.signs, len(signs)), signs...), m.Count+cases
}
