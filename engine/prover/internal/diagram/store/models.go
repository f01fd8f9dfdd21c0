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

// Add adds a case that leaves all variables open, and returns its signs for the caller to set.
func (m *Models) Add() []int8 {
	start := len(m.signs)
	m.signs = memory.Grow(m.signs, len(m.Vars))[:start+len(m.Vars)]
	m.Count++
	return m.signs[start:]
}
