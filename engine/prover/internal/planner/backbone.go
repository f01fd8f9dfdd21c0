package planner

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio/race"
	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
)

// adoptBackbone derives, as lemmas, the literals that hold in all models of the
// clauses, or that there is no model. Clause learning can find these where the
// diagrams would grow too large before they showed them.
func (r *run) adoptBackbone() {
	const brief = 1 << 24
	var solver *sat.Solver
	var spent int64
	solver = sat.New(func(work int) {
		// For a count, a brief search often pays and a long one seldom does.
		if r.extraBytes, spent = solver.Bytes(), spent+int64(work); r.problem.Counting {
			r.handicap = min(2, bits.Len64(uint64(spent/brief))-1)
		}
		r.spend(work)
	})
	solver.Record()
	var vars []Lit // by the solver's numbers
	positive := make([]sat.Lit, len(r.vars))
	for x := Lit(1); int(x) < len(r.vars); x++ {
		if r.Occurs(x) {
			positive[x], vars = solver.NewVar(), append(vars, x)
		}
	}
	for id := range int32(len(r.Factors)) {
		if clause, ok := r.clause(id); ok {
			lits := make([]sat.Lit, len(clause))
			for i, l := range clause {
				if lits[i] = positive[l.Var()]; l < 0 {
					lits[i] = lits[i].Not()
				}
			}
			solver.AddNamed(id, lits)
		}
	}
	solver.FindBackbone()
	lemmas, results := solver.Derivation()
	// A few literals are not worth starting a long race again.
	if results == nil || spent > 2*brief && len(results) < r.left/64 && solver.Solve() {
		panic(stop{race.ErrWithdrawn})
	}
	for _, lemma := range lemmas {
		r.apply(plan.Step{Kind: plan.Lemma, Lits: clauseOf(lemma.Lits, vars), Factors: lemma.Hints})
	}
	for _, name := range results {
		r.replay(plan.Step{Kind: plan.Adopt, Factors: []int32{name}})
	}
}

// clauseOf translates a solver's clause back.
func clauseOf(lits []sat.Lit, vars []Lit) []Lit {
	clause := make([]Lit, len(lits))
	for i, l := range lits {
		if clause[i] = vars[l/2]; l%2 == 1 {
			clause[i] = -clause[i]
		}
	}
	slices.SortFunc(clause, func(a, b Lit) int { return cmp.Compare(a.Var(), b.Var()) })
	return clause
}
