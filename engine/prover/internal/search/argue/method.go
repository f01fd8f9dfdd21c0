package argue

import (
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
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
	f := Formula{State: d.State, Problem: d.Task.Problem}
	if m.Gates {
		f.Definitions = findGates(d)
	}
	var game *Game
	game, ok := New(f, m.Options, func(work int, bytes int64) {
		d.Meter.Held = bytes
		if game != nil {
			d.Meter.Priority = game.priority()
		}
		d.Spend(work)
	})
	if !ok {
		return method.Withdraw("the formula has a parity, or a quantifier inside its circuit")
	}
	if m.Narrow == Both && len(game.turns) < fewestTurnsToNarrow {
		return method.Withdraw("with so few turns, a narrow search repeats the others")
	}
	isTrue := game.Solve()
	if isTrue && d.Task.Problem.Counting {
		return method.Withdraw("the count is not 0")
	}
	d.Meter.Priority = writingPriority
	for _, step := range argumentOf(d, game, f.Definitions) {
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

// findGates returns the definitions that an argument can unfold. A witness needs
// the outermost variables as they are.
func findGates(d *method.Draft) []detect.Definition {
	isOther := func(id int32) bool { return !d.IsClause(d.Factors[id]) }
	return slices.DeleteFunc(d.FindDefinitions(), func(gate detect.Definition) bool {
		return d.IsOutermost(d.Ranks[gate.Output]) || slices.ContainsFunc(gate.Factors, isOther)
	})
}

// argumentOf makes a factor of each definition, and returns the steps that follow.
func argumentOf(d *method.Draft, game *Game, gates []detect.Definition) []plan.Step {
	var definitions []int32
	for _, gate := range gates {
		definitions = append(definitions, d.Define(gate))
	}
	steps := []plan.Step{{Kind: plan.Unfold}}
	// If this fails, so does that step, and the draft reports it.
	graph, product, err := d.Unfolded(definitions, func(entries, _ int64) { d.Spend(int(entries / 2)) })
	if err == nil {
		steps = game.Steps(graph, product)
	}
	steps[0].Numbers = definitions
	return steps
}
