package portfolio

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/analyse/preprocess"
	"github.com/sumcert/sumcert/engine/prover/internal/search/argue"
)

func forDeciding(hasUniversals bool) []Strategy {
	moveShare, backboneShare := 2, 1
	if !hasUniversals { // then either scout can settle the problem alone
		moveShare, backboneShare = 4, 6
	}
	return []Strategy{
		{Name: "FORCE order", Share: 2, Definitions: Backward, Order: GreedyOrder, Force: true},
		{Name: "prefix order", Share: 2, Order: PrefixOrder},
		{Name: "sifted clauses", Share: 2, Order: GreedyOrder, Schedule: CheapestFirst, SiftAbove: firstSift},
		{Name: "sifted gates", Share: 2, Definitions: Backward, Order: InterleavedOrder, Force: true, Schedule: CheapestFirst, SiftAbove: firstSift},
		{Name: "depth-first gates", Share: 1, Definitions: Backward, Separate: true, Order: DepthFirstOrder, SiftAbove: firstSift},
		{Name: "forward gates", Share: 1, Definitions: Forward, Order: InterleavedOrder, SiftAbove: firstSift},
		{Name: "min-fill", Share: 1, Definitions: Joined, Order: EliminationOrder, Schedule: MinFill, Absorb: true, SiftAbove: firstSift},
		{Name: "sweep", Share: 1, Order: GreedyOrder, Schedule: Sweeping},
		{Name: "first move", Share: moveShare, Scout: FirstMove},
		{Name: "backbone", Share: backboneShare, Scout: Backbone},
	}
}

func forCircuits() []Strategy {
	return []Strategy{
		{Name: "interleaved order", Share: 2, Definitions: Backward, Order: InterleavedOrder},
		{Name: "sifted depth-first order", Share: 2, Definitions: Backward, Order: DepthFirstOrder, SiftAbove: firstSift},
		{Name: "sifted FORCE order", Share: 1, Definitions: Backward, Order: GreedyOrder, Force: true, Schedule: CheapestFirst, SiftAbove: firstSift},
	}
}

// withNewer adds the strategies that need version 2. They join only once the
// others have had enough work for an easy formula, and those that they improve
// on leave soon after.
func (t Task) withNewer(strategies []Strategy) []Strategy {
	const easy, latest, overlap = 40 << 20, 10, 2
	// An argument shows of a count only that it is 0, and gives no marginals.
	if t.Format < 2 || t.Marginals || t.Problem.Counting && t.hasUniversals() {
		return strategies
	}
	var round int64
	for _, s := range strategies {
		round += int64(s.Share) * t.Turn()
	}
	from, newer := int(min(latest, easy/round)), t.searches()
	if len(t.Problem.Nodes) == 0 && t.hasUniversals() {
		newer = append(newer, onRewrittenClauses()...)
		for i, s := range strategies {
			if s.Scout != 0 || s.Definitions != Ignored && s.SiftAbove > 0 {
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

func (t Task) searches() []Strategy {
	expand := !t.Playable // copies give the winner no strategy
	isCircuit := len(t.Problem.Nodes) > 0
	switch {
	case t.Problem.Variables+len(t.Problem.Nodes) > 1<<20: // search recurses as deep as the gates go
		return nil
	case !t.hasUniversals() && isCircuit:
		return []Strategy{{Name: "search with sweeping", Share: 5, Argue: &argue.Options{Sweep: true}}}
	case !t.hasUniversals():
		return []Strategy{{Name: "search on resolvents", Share: 8, Rewrite: resolved(), Argue: &argue.Options{}}}
	}
	strategies := []Strategy{
		{Name: "search with expansion", Share: 8, Rewrite: withGates(), Definitions: Forward, Argue: &argue.Options{Expand: expand}},
		{Name: "search with functions", Share: 3, Rewrite: withGates(), Definitions: Forward, Argue: &argue.Options{Respond: true}},
		{Name: "narrow search", Share: 6, Rewrite: withGates(), Definitions: Forward, Argue: &argue.Options{Narrow: true}},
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
		{Name: "completed, sifted gates", Share: 3, Rewrite: withGates(), Definitions: Backward, Order: InterleavedOrder, Force: true, Schedule: CheapestFirst, SiftAbove: firstSift},
		{Name: "completed, forward gates", Share: 3, Rewrite: withGates(), Definitions: Forward, Order: InterleavedOrder, SiftAbove: firstSift},
		{Name: "completed, depth-first gates", Share: 2, Rewrite: withGates(), Definitions: Backward, Separate: true, Order: DepthFirstOrder, SiftAbove: firstSift},
		{Name: "resolved, sifted clauses", Share: 2, Rewrite: resolved(), Order: GreedyOrder, Schedule: CheapestFirst, SiftAbove: firstSift},
		{Name: "vivified, sifted clauses", Share: 3, Rewrite: thorough, Order: GreedyOrder, Schedule: CheapestFirst, SiftAbove: firstSift},
		{Name: "resolved, min-fill", Share: 1, Rewrite: resolved(), Definitions: Joined, Order: EliminationOrder, Schedule: MinFill, Absorb: true, SiftAbove: firstSift},
	}
}
