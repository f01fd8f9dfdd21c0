package argue

import (
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
)

const (
	// Most searches that end do so within so many rounds. From there, each doubling
	// halves the share. A lower number gives the diagrams more time for games that
	// search only crawls through, and loses those that need many quick rounds.
	usualRounds, lowestPriority = 1 << 11, -2

	// A search that knows the answer is sure to finish.
	writingPriority = 6

	fewestTurnsToNarrow = 5 // with the one that judges
)

// priority falls as the rounds add up, and is restored for writing the argument.
func (g *Game) priority() method.Priority {
	if g.hasVerdict {
		return writingPriority
	}
	doublings := bits.Len(uint((len(g.instances) + g.rules) / usualRounds))
	return method.Priority(max(lowestPriority, -doublings))
}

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
	var game *Game
	game = New(graph, product, m.Options, func(work int, bytes int64) {
		d.Meter.Held = bytes
		if game != nil {
			d.Meter.Priority = game.priority()
		}
		d.Spend(work)
	})
	if m.Narrow == Both && len(game.turns) < fewestTurnsToNarrow {
		return method.Withdraw("with so few turns, a narrow search repeats the others")
	}
	game.isCounting = d.Task.Problem.Counting
	isTrue := game.Solve()
	if isTrue && d.Task.Problem.Counting {
		return method.Withdraw("the count is not 0")
	}
	steps := game.Steps()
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
