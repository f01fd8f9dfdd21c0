package planner

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/preprocess"
)

// formula returns the clauses for the preprocessor. They must be up to date.
func (r *run) formula() preprocess.Formula {
	f := preprocess.Formula{Clauses: make([][]Lit, len(r.Factors)), Ranks: slices.Clone(r.Ranks), Frozen: make([]bool, len(r.vars))}
	if !r.problem.Counting {
		f.Outermost = r.Outermost()
	}
	for x := range r.weights.Weights {
		f.Frozen[x] = true
	}
	for id := range int32(len(r.Factors)) {
		clause, isClause := r.clause(id)
		if f.Clauses[id] = clause; !isClause {
			for _, x := range r.factors[id].vars {
				f.Frozen[x] = true
			}
		}
	}
	return f
}

// rewrite takes the preprocessor's steps, right after those that all runs share.
// They need version 2 of the format.
func (r *run) rewrite(options preprocess.Options) {
	for _, step := range r.rewrites.Steps(r.formula, options, r.spend) {
		r.replay(step)
	}
	r.simplify()
	r.forgetLemmas()
}

// forgetLemmas makes the next lemma the first, by a step that changes nothing.
func (r *run) forgetLemmas() {
	if n := len(r.Steps); n > 0 && r.Steps[n-1].Kind == plan.Adopt {
		r.do(plan.Join, nil, int32(len(r.Factors)-1))
	}
}
