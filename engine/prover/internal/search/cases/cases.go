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
	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
)

// A Lit is a variable or its negation.
type Lit = model.Lit

// Whole is the share of all cases in a Progress.
const Whole = 1 << 40

// A Progress says how far the search has come.
type Progress struct {
	Done    int64 // the share of the cases that are settled, if all at one depth are alike
	Models  int64 // cases that have one
	Entries int64 // literals and hints of the cases
	Bytes   int64
}

// Enumerate returns lemmas, and then an enumerate step that ends a plan. The clauses
// are given by factor, with nil for one that is not live, and have no fixed
// variable. It keeps progress up to date for spend, which may panic to stop it.
// It fills in models, unless that is nil.
func Enumerate(clauses [][]Lit, ranks []model.Rank, progress *Progress, models *Models, spend func(work int)) []plan.Step {
	s := &search{progress: progress, models: models, vars: model.VarsOf(clauses...)}
	s.spend = func(work int) {
		progress.Entries = int64(len(s.lits) + len(s.hints) + len(s.leaves))
		progress.Bytes = s.solver.Bytes() + 16*progress.Entries
		spend(work)
	}
	s.solver = sat.New(s.spend)
	s.solver.Record()
	s.load(clauses, ranks)
	if models != nil {
		models.Vars = s.vars[:s.firstInner/2]
	}
	s.settle(s.clauses)
	return s.steps()
}

// load numbers the counted variables first, and gives the solver the clauses.
func (s *search) load(clauses [][]Lit, ranks []model.Rank) {
	slices.SortStableFunc(s.vars, func(x, y Lit) int { return cmp.Compare(ranks[x], ranks[y]) })
	positive := make([]sat.Lit, len(ranks))
	for _, x := range s.vars {
		if positive[x] = s.solver.NewVar(); ranks[x] == model.Counted {
			s.firstInner += 2
		}
	}
	for id, clause := range clauses {
		if clause == nil {
			continue
		}
		lits := make([]sat.Lit, len(clause))
		for i, l := range clause {
			if lits[i] = positive[l.Var()]; l < 0 {
				lits[i] = lits[i].Not()
			}
		}
		s.solver.AddNamed(int32(id), lits)
		s.clauses = append(s.clauses, lits)
	}
	n := len(s.vars)
	s.onPath, s.score, s.model, s.shown = make([]bool, n), make([]int, n), make([]bool, 2*n), make([]bool, 2*n)
}

func (s *search) literal(l sat.Lit) Lit { return s.vars[l/2] * (1 - 2*Lit(l%2)) }

// steps returns the lemmas that the hints need, and the step with the cases.
func (s *search) steps() (steps []plan.Step) {
	lemmas, hints := s.solver.DerivationOf(s.hints...)
	for _, lemma := range lemmas {
		clause := make([]Lit, len(lemma.Lits))
		for i, l := range lemma.Lits {
			clause[i] = s.literal(l)
		}
		slices.SortFunc(clause, func(a, b Lit) int { return cmp.Compare(a.Var(), b.Var()) })
		steps = append(steps, plan.Step{Kind: plan.Lemma, Lits: clause, Factors: lemma.Hints})
	}
	cases, last := make([]int32, 0, len(s.leaves)+len(hints)), leaf{}
	for _, next := range s.leaves {
		chosen := next.lits - last.lits
		if next.hints > last.hints {
			chosen = ^chosen
		}
		cases, last = append(append(cases, chosen), hints[last.hints:next.hints]...), next
	}
	return append(steps, plan.Step{Kind: plan.Enumerate, Lits: s.lits, Factors: cases})
}
