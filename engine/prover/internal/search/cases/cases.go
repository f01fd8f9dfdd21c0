// Package cases counts models by case analysis on the counted variables, and
// returns the cases as steps of a plan. It is untrusted.
//
// It suits dense formulas with few solutions, which no order of elimination
// keeps narrow. Clause learning settles each case, so a case is split further
// only if it has a model.
package cases

import (
	"cmp"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
)

// A Lit is a variable or its negation.
type Lit = model.Lit

// newSearch prepares a search. The clauses are given by factor, with nil for one
// that is not live, and have no fixed variable. It keeps p up to date for spend,
// and fills in models, unless that is nil.
func newSearch(clauses [][]Lit, ranks []model.Rank, p *progress, models *store.Models, spend func(work int)) *search {
	const bytesPerEntry = 16
	s := &search{progress: p, models: models, vars: model.VarsOf(clauses...)}
	s.spend = func(work int) {
		p.entries = int64(len(s.lits) + len(s.hints) + len(s.leaves))
		p.bytes = s.solver.Bytes() + bytesPerEntry*p.entries
		spend(work)
	}
	s.solver = sat.New(s.spend)
	s.solver.Record()
	s.load(clauses, ranks)
	if models != nil {
		models.Vars = s.vars[:s.firstInner/2]
	}
	return s
}

// load numbers the counted variables first, and gives the solver the clauses.
func (s *search) load(clauses [][]Lit, ranks []model.Rank) {
	slices.SortStableFunc(s.vars, func(x, y Lit) int { return cmp.Compare(ranks[x], ranks[y]) })
	positive := make([]sat.Lit, len(ranks))
	for _, x := range s.vars {
		positive[x] = s.solver.NewVar()
		if ranks[x] == model.Counted {
			s.firstInner += 2
		}
	}
	for id, clause := range clauses {
		if clause == nil {
			continue
		}
		lits := make([]sat.Lit, len(clause))
		for i, l := range clause {
			lits[i] = positive[l.Var()]
			if l < 0 {
				lits[i] = lits[i].Not()
			}
		}
		s.solver.AddNamed(int32(id), lits)
		s.loaded++
		if slices.ContainsFunc(lits, s.isCounted) {
			s.clauses = append(s.clauses, lits)
		}
	}
	n := len(s.vars)
	s.onPath, s.score, s.model, s.shown = make([]bool, n), make([]int, n), make([]bool, 2*n), make([]bool, 2*n)
}

func (s *search) isCounted(l sat.Lit) bool { return l < s.firstInner }

func (s *search) literal(l sat.Lit) Lit { return s.vars[l/2] * (1 - 2*Lit(l%2)) }

// steps returns the lemmas that the hints need, and the step with the cases.
func (s *search) steps() (steps []plan.Step, ending plan.Step) {
	lemmas, hints := s.solver.DerivationOf(s.hints...)
	for _, lemma := range lemmas {
		clause := make([]Lit, len(lemma.Lits))
		for i, l := range lemma.Lits {
			clause[i] = s.literal(l)
		}
		slices.SortFunc(clause, func(a, b Lit) int { return cmp.Compare(a.Var(), b.Var()) })
		steps = append(steps, plan.Step{Kind: plan.Lemma, Lits: clause, Numbers: lemma.Hints})
	}
	cases, last := make([]int32, 0, len(s.leaves)+len(hints)), leaf{}
	for _, next := range s.leaves {
		chosen := next.lits - last.lits
		if next.hints > last.hints {
			chosen = ^chosen
		}
		cases, last = append(append(cases, chosen), hints[last.hints:next.hints]...), next
	}
	return steps, plan.Step{Kind: plan.Enumerate, Lits: s.lits, Numbers: cases}
}
