package planner

import (
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/preprocess"
)

// preprocessed returns what the preprocessor makes of the clauses, which
// simplify must have brought up to date. It leaves the plan as it is.
func (r *run) preprocessed(options preprocess.Options) preprocess.Result {
	f := preprocess.Formula{Clauses: make([][]Lit, len(r.Factors)), Ranks: r.Ranks, Frozen: make([]bool, len(r.vars))}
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
	return preprocess.Simplify(f, options, r.spend)
}

// rewrite takes the preprocessor's steps. They need version 2 of the format.
func (r *run) rewrite(options preprocess.Options) {
	for _, step := range r.preprocessed(options).Steps {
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
