package planner

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/argue"
	"github.com/sumcert/sumcert/engine/prover/internal/preprocess"
	"github.com/sumcert/sumcert/engine/prover/internal/race"
)

// withArguments adds the strategies that search. They need version 2, so they
// join only once the others have had enough work for an easy formula.
func (t *task) withArguments(strategies []Strategy) []Strategy {
	const easy, latest = 16 << 20, 8
	// An argument shows of a count only that it is 0, and gives no marginals.
	if t.format < 2 || t.marginals || t.problem.Counting && t.hasUniversals() {
		return strategies
	}
	var round int64
	for _, s := range strategies {
		round += int64(s.Share) * t.turn()
	}
	for _, s := range t.arguments() {
		s.From = int(min(latest, easy/round))
		s.Argue.Expand = s.Argue.Expand && !t.playable // copies give the winner no strategy
		strategies = append(strategies, s)
	}
	return strategies
}

func (t *task) arguments() []Strategy {
	const effort = 40 << 20
	// Gates give an argument its best lemmas. Without them, resolution helps most.
	gates := preprocess.Options{Equivalences: true, Complete: true, Effort: effort}
	resolved := preprocess.Options{Equivalences: true, Subsume: true, Block: true, Eliminate: true, Effort: effort}
	isCircuit := len(t.problem.Nodes) > 0
	switch {
	case !t.hasUniversals() && isCircuit:
		return []Strategy{{Name: "search", Share: 4, Argue: &argue.Options{}}}
	case !t.hasUniversals():
		return []Strategy{{Name: "search on resolvents", Share: 8, Rewrite: resolved, Argue: &argue.Options{}}}
	}
	strategies := []Strategy{
		{Name: "search with expansion", Share: 5, Rewrite: gates, Definitions: forward, Argue: &argue.Options{Expand: true}},
		{Name: "search with functions", Share: 2, Rewrite: gates, Definitions: forward, Argue: &argue.Options{Respond: true}},
		{Name: "narrow search", Share: 5, Rewrite: gates, Definitions: forward, Argue: &argue.Options{Narrow: true}},
	}
	if isCircuit {
		return strategies
	}
	return append(strategies, Strategy{Name: "search on resolvents", Share: 3, Rewrite: resolved, Argue: &argue.Options{Respond: true, Expand: true}})
}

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
	if r.Definitions == ignored {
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
