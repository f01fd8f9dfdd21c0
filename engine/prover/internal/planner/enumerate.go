package planner

import (
	"github.com/sumcert/sumcert/engine/prover/internal/cases"
	"github.com/sumcert/sumcert/engine/prover/internal/race"
)

// mostCaseBytes bounds the memory of a search by cases. Its proof is as long as
// the search, and beyond this it would be too long to pass around.
const mostCaseBytes = 1 << 29

// enumerateAndEnd counts by case analysis, if all factors are clauses without a universal variable.
func (r *run) enumerateAndEnd() {
	clauses := make([][]Lit, len(r.Factors))
	for id := range int32(len(clauses)) {
		if clauses[id], _ = r.clause(id); r.Factors[id].Live && (clauses[id] == nil || r.TopRank(r.factors[id].vars) > 1) {
			panic(stop{race.ErrWithdrawn})
		}
	}
	var progress cases.Progress
	vars := int64(r.left)
	steps := cases.Enumerate(clauses, r.Ranks, &progress, func(work int) {
		if progress.Bytes > mostCaseBytes {
			panic(stop{race.ErrWithdrawn})
		}
		r.extraBytes, r.left = progress.Bytes, int(vars-vars*(progress.Done>>16)/(cases.Whole>>16))
		r.spend(work)
	})
	for _, step := range steps {
		r.apply(step)
	}
	panic(stop{})
}
