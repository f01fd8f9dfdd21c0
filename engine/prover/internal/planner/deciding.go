package planner

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/argue"
	"github.com/sumcert/sumcert/engine/prover/internal/preprocess"
)

// withNewer adds the strategies that need version 2. They join only once the
// others have had enough work for an easy formula, and those that they improve
// on leave soon after.
func (t *task) withNewer(strategies []Strategy) []Strategy {
	const easy, latest, overlap = 40 << 20, 10, 2
	// An argument shows of a count only that it is 0, and gives no marginals.
	if t.format < 2 || t.marginals || t.problem.Counting && t.hasUniversals() {
		return strategies
	}
	var round int64
	for _, s := range strategies {
		round += int64(s.Share) * t.turn()
	}
	from, newer := int(min(latest, easy/round)), t.searches()
	if len(t.problem.Nodes) == 0 && t.hasUniversals() {
		newer = append(newer, onRewrittenClauses()...)
		for i, s := range strategies {
			if s.Scout != 0 || s.Definitions != ignored && s.SiftAbove > 0 {
				strategies[i].Until = from + overlap
			}
		}
	}
	for i := range newer {
		newer[i].From = from
	}
	return slices.Concat(strategies, newer)
}

const rewriteEffort = 40 << 20

// withGates keeps the gates whole, and finds more.
func withGates() preprocess.Options {
	return preprocess.Options{Equivalences: true, Complete: true, Effort: rewriteEffort}
}

// resolved gives the gates up for fewer variables.
func resolved() preprocess.Options {
	return preprocess.Options{Equivalences: true, Subsume: true, Block: true, Eliminate: true, Effort: rewriteEffort}
}

func (t *task) searches() []Strategy {
	expand := !t.playable // copies give the winner no strategy
	isCircuit := len(t.problem.Nodes) > 0
	switch {
	case t.problem.Variables+len(t.problem.Nodes) > 1<<20: // search recurses as deep as the gates go
		return nil
	case !t.hasUniversals() && isCircuit:
		return []Strategy{{Name: "search", Share: 4, Argue: &argue.Options{}}}
	case !t.hasUniversals():
		return []Strategy{{Name: "search on resolvents", Share: 8, Rewrite: resolved(), Argue: &argue.Options{}}}
	}
	strategies := []Strategy{
		{Name: "search with expansion", Share: 8, Rewrite: withGates(), Definitions: forward, Argue: &argue.Options{Expand: expand}},
		{Name: "search with functions", Share: 3, Rewrite: withGates(), Definitions: forward, Argue: &argue.Options{Respond: true}},
		{Name: "narrow search", Share: 6, Rewrite: withGates(), Definitions: forward, Argue: &argue.Options{Narrow: true}},
	}
	if isCircuit {
		return strategies
	}
	return append(strategies, Strategy{Name: "search on resolvents", Share: 3, Rewrite: resolved(), Argue: &argue.Options{Respond: true, Expand: expand}})
}

func onRewrittenClauses() []Strategy {
	thorough := resolved()
	thorough.Probe, thorough.Vivify, thorough.Growth = true, true, 16
	return []Strategy{
		{Name: "completed, sifted gates", Share: 3, Rewrite: withGates(), Definitions: backward, Order: interleavedOrder, Force: true, Schedule: cheapestFirst, SiftAbove: firstSift},
		{Name: "completed, forward gates", Share: 3, Rewrite: withGates(), Definitions: forward, Order: interleavedOrder, SiftAbove: firstSift},
		{Name: "completed, depth-first gates", Share: 1, Rewrite: withGates(), Definitions: backward, Separate: true, Order: depthFirstOrder, SiftAbove: firstSift},
		{Name: "resolved, sifted clauses", Share: 2, Rewrite: resolved(), Order: greedyOrder, Schedule: cheapestFirst, SiftAbove: firstSift},
		{Name: "vivified, sifted clauses", Share: 3, Rewrite: thorough, Order: greedyOrder, Schedule: cheapestFirst, SiftAbove: firstSift},
		{Name: "resolved, min-fill", Share: 1, Rewrite: resolved(), Definitions: joined, Order: eliminationOrder, Schedule: minFill, Absorb: true, SiftAbove: firstSift},
	}
}
