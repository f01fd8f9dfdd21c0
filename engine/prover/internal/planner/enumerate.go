package planner

import (
	"math/bits"

	"github.com/sumcert/sumcert/engine/prover/internal/portfolio/race"
	"github.com/sumcert/sumcert/engine/prover/internal/search/cases"
)

// enumerateAndEnd counts by case analysis, if all factors are clauses without a universal variable.
func (r *run) enumerateAndEnd() {
	clauses := make([][]Lit, len(r.Factors))
	for id := range int32(len(clauses)) {
		if clauses[id], _ = r.clause(id); r.Factors[id].Live && (clauses[id] == nil || r.TopRank(r.factors[id].vars) > 1) {
			panic(stop{race.ErrWithdrawn})
		}
	}
	if r.marginals {
		r.Models = new(cases.Models)
	}
	var progress cases.Progress
	vars, perModel := int64(r.left), r.workOfModel(clauses)
	steps := cases.Enumerate(clauses, r.Ranks, &progress, r.Models, func(work int) {
		// The proof is as long as the search. It must stay fit to pass around, and
		// within the checker's default budget even if it compresses twentyfold.
		const mostBytes, baseWork, workPerEntry = 1 << 29, 3 << 29, 400
		if progress.Bytes > mostBytes || progress.Models*perModel > baseWork+workPerEntry*progress.Entries {
			panic(stop{race.ErrWithdrawn})
		}
		r.extraBytes, r.left = progress.Bytes, int(vars-vars*(progress.Done>>16)/(cases.Whole>>16))
		// It is slowed once it has got through less than a sixteenth, and more for less.
		r.handicap = min(3, bits.Len64(uint64(cases.Whole/16/(1+progress.Done)))/2, bits.Len64(uint64(progress.Bytes>>20)))
		r.spend(work)
	})
	for _, step := range steps {
		r.apply(step)
	}
	panic(stop{})
}

// workOfModel estimates what the checker is charged for a case that has a model.
func (r *run) workOfModel(clauses [][]Lit) (work int64) {
	const perLiteral, perWeight = 2, 150
	for _, clause := range clauses {
		work += perLiteral * int64(len(clause))
	}
	for x := range r.weights.Weights {
		if r.Occurs(x) {
			work += perWeight
		}
	}
	return work + 2*perLiteral*int64(r.left)
}
