package planner

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio/race"
	"github.com/sumcert/sumcert/engine/prover/internal/search/argue"
)

// argueAndEnd decides the formula by search, and ends the plan with the argument.
func (r *run) argueAndEnd() {
	definitions := r.defineForArgument()
	unfold := func() (*plan.Graph, Lit) {
		graph, product, err := r.Unfolded(definitions, func(entries, _ int) error {
			r.spend(entries / 2)
			return nil
		})
		if err != nil { // a parity, or a quantifier inside the circuit
			panic(stop{race.ErrWithdrawn})
		}
		return graph, product
	}
	graph, product := unfold()
	game := argue.New(graph, product, *r.Argue, func(work int, bytes int64) {
		r.extraBytes = bytes
		r.spend(work)
	})
	isTrue := game.Solve()
	if isTrue && r.problem.Counting {
		panic(stop{race.ErrWithdrawn})
	}
	graph, _ = unfold()
	steps := game.Steps(graph)
	steps[0].Factors = definitions
	for _, step := range steps {
		r.apply(step)
	}
	switch last := int32(len(r.Factors) - 1); {
	case isTrue && r.Outermost().Universal():
		r.end(plan.Value)
	case isTrue:
		r.end(plan.Witness)
	case r.problem.Counting || !r.Outermost().Universal():
		r.end(plan.Refute, last)
	default:
		r.end(plan.Witness, last)
	}
}

// defineForArgument makes one leaf of each definition that an argument can
// unfold. A witness needs the outermost variables as they are.
func (r *run) defineForArgument() (ids []int32) {
	if r.Definitions == portfolio.Ignored {
		return nil
	}
	for _, d := range r.findDefinitions() {
		if r.isOutermost(r.Ranks[d.Output]) || slices.ContainsFunc(d.Factors, func(id int32) bool { return !r.IsClause(r.Factors[id]) }) {
			continue
		}
		id := r.joinLeaves(d.Factors)
		r.do(plan.Define, []Lit{d.Output}, id)
		ids = append(ids, id)
	}
	return ids
}
