package argue

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
)

// A Method decides a formula by search, and ends the plan with the argument.
type Method struct {
	Options
	Gates bool // play on the gates that the clauses define, not on the clauses alone
}

// Solve implements [method.Method].
func (m Method) Solve(d *method.Draft) method.Result {
	var definitions []int32
	if m.Gates {
		definitions = defineGates(d)
	}
	graph, product, ok := unfoldDraft(d, definitions)
	if !ok {
		return method.Withdraw("the formula has a parity, or a quantifier inside its circuit")
	}
	game := New(graph, product, m.Options, func(work int, bytes int64) {
		d.Meter.Held = bytes
		d.Spend(work)
	})
	isTrue := game.Solve()
	if isTrue && d.Task.Problem.Counting {
		return method.Withdraw("the count is not 0")
	}
	graph, _, _ = unfoldDraft(d, definitions) // afresh, since the search has added to it
	steps := game.Steps(graph)
	steps[0].Numbers = definitions
	for _, step := range steps {
		d.Apply(step)
	}
	switch last := d.FactorCount() - 1; {
	case isTrue && d.Outermost().Universal():
		d.End(plan.Value)
	case isTrue:
		d.End(plan.Witness)
	case d.Task.Problem.Counting || !d.Outermost().Universal():
		d.End(plan.Refute, last)
	default:
		d.End(plan.Witness, last)
	}
	return method.Finish()
}

// unfoldDraft returns the graph that an argument would begin with, if one can begin.
func unfoldDraft(d *method.Draft, definitions []int32) (graph *plan.Graph, product method.Lit, ok bool) {
	graph, product, err := d.Unfolded(definitions, func(entries, _ int64) { d.Spend(int(entries / 2)) })
	return graph, product, err == nil
}

// defineGates makes one leaf of each definition that an argument can unfold. A
// witness needs the outermost variables as they are.
func defineGates(d *method.Draft) (ids []int32) {
	isOther := func(id int32) bool { return !d.IsClause(d.Factors[id]) }
	for _, definition := range d.FindDefinitions() {
		if !d.IsOutermost(d.Ranks[definition.Output]) && !slices.ContainsFunc(definition.Factors, isOther) {
			ids = append(ids, d.Define(definition))
		}
	}
	return ids
}
