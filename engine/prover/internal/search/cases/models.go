package cases

import (
	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// Models is a table of the cases that have a model, with a column for each counted variable of the clauses.
type Models struct {
	Vars  []Lit
	Count int
	signs []int8
}

// Sign is 1 if a case makes a column's variable true, -1 if false, and 0 if it leaves it open.
func (m *Models) Sign(row, column int) int8 { return m.signs[row*len(m.Vars)+column] }

// add takes the variables of the path, with their values in the model.
func (m *Models) add(path []sat.Lit, model []bool) {
	m.signs = memory.Grow(m.signs, len(m.Vars))[:len(m.signs)+len(m.Vars)]
	for _, l := range path {
		if !model[l] {
			l = l.Not()
		}
		m.signs[m.Count*len(m.Vars)+int(l/2)] = 1 - 2*int8(l%2)
	}
	m.Count++
}
