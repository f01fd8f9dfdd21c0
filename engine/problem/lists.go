package problem

import (
	"cmp"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// A pile collects clauses in batches. One growing slice would be copied many
// times over, which costs more than reading the clauses does.
type pile struct {
	full  [][][]model.Lit
	last  [][]model.Lit
	count int
}

func (p *pile) add(clause []model.Lit) {
	const batch = 1 << 10
	if len(p.last) == batch {
		p.full = append(p.full, p.last)
		p.last = make([][]model.Lit, 0, batch)
	}
	p.last = append(p.last, clause)
	p.count++
}

// all returns the clauses in a new slice.
func (p *pile) all() [][]model.Lit { return slices.Concat(append(p.full, p.last)...) }

// sortLiterals sorts lits by variable and removes repeats, in place. It reports
// whether no variable has both signs.
func sortLiterals(lits []model.Lit) (sorted []model.Lit, consistent bool) {
	sortByVariable(lits)
	lits = slices.Compact(lits)
	for i := 1; i < len(lits); i++ {
		if lits[i] == -lits[i-1] {
			return nil, false
		}
	}
	return lits, true
}

// sortByVariable sorts short lists, as most clauses are, by insertion: there the
// library's calls would cost more than the sorting.
func sortByVariable(lits []model.Lit) {
	if len(lits) > 12 {
		slices.SortFunc(lits, func(a, b model.Lit) int { return cmp.Compare(a.Var(), b.Var()) })
		return
	}
	for i := 1; i < len(lits); i++ {
		for j := i; j > 0 && lits[j].Var() < lits[j-1].Var(); j-- {
			lits[j], lits[j-1] = lits[j-1], lits[j]
		}
	}
}
