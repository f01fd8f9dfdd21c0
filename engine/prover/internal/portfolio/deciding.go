package portfolio

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/analyse/preprocess"
	"github.com/sumcert/sumcert/engine/prover/internal/eliminate"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/engine/prover/internal/search/argue"
	"github.com/sumcert/sumcert/engine/prover/internal/search/backbone"
	"github.com/sumcert/sumcert/engine/prover/internal/search/game"
)

const (
	// The rows that need version 2 join once the others have had easyDecision of work
	// together, or by the round latestNewer. More lets more formulas keep a version-1
	// proof, and keeps the others waiting.
	easyDecision, latestNewer = 40 << 20, 10

	// The rows that they improve on leave so many rounds later.
	olderOverlap = 2

	// rewriteEffort limits the work of rewriting. More shortens large formulas
	// further, and keeps the rows that need them waiting.
	rewriteEffort = 40 << 20

	// vivifiedGrowth is how many clauses an elimination may add in the most thorough rewriting.
	vivifiedGrowth = 16

	// mostSearched limits the variables and nodes for search, which recurses as deep as the gates go.
	mostSearched = 1 << 20
)

// The ways to eliminate that several rows share.

func siftedClauses() eliminate.Method {
	return eliminate.Method{Order: eliminate.GreedyOrder, Schedule: eliminate.CheapestFirst, SiftAbove: firstSift}
}

func siftedGates() eliminate.Method {
	return eliminate.Method{Definitions: eliminate.Backward, Order: eliminate.InterleavedOrder, Force: true, Schedule: eliminate.CheapestFirst, SiftAbove: firstSift}
}

func depthFirstGates() eliminate.Method {
	return eliminate.Method{Definitions: eliminate.Backward, Separate: true, Order: eliminate.DepthFirstOrder, SiftAbove: firstSift}
}

func forwardGates() eliminate.Method {
	return eliminate.Method{Definitions: eliminate.Forward, Order: eliminate.InterleavedOrder, SiftAbove: firstSift}
}

func siftedMinFill() eliminate.Method {
	return eliminate.Method{Definitions: eliminate.Joined, Order: eliminate.EliminationOrder, Schedule: eliminate.MinFill, Absorb: true, SiftAbove: firstSift}
}

func forDeciding(hasUniversals bool) []Row {
	moveShare, backboneShare := 2, 1
	if !hasUniversals { // then either scout can settle the problem alone
		moveShare, backboneShare = 4, 6
	}
	return []Row{
		{Name: "FORCE order", Share: 2, Method: eliminate.Method{Definitions: eliminate.Backward, Order: eliminate.GreedyOrder, Force: true}},
		{Name: "prefix order", Share: 2, Method: eliminate.Method{Order: eliminate.PrefixOrder}},
		{Name: "sifted clauses", Share: 2, Method: siftedClauses()},
		{Name: "sifted gates", Share: 2, Method: siftedGates()},
		{Name: "depth-first gates", Share: 1, Method: depthFirstGates()},
		{Name: "forward gates", Share: 1, Method: forwardGates()},
		{Name: "min-fill", Share: 1, Method: siftedMinFill()},
		{Name: "sweep", Share: 1, Method: eliminate.Method{Order: eliminate.GreedyOrder, Schedule: eliminate.Sweeping}},
		{Name: "first move", Share: moveShare, Method: game.Method{}},
		{Name: "backbone", Share: backboneShare, Method: backbone.Method{}},
	}
}

func forCircuits() []Row {
	return []Row{
		{Name: "interleaved order", Share: 2, Method: eliminate.Method{Definitions: eliminate.Backward, Order: eliminate.InterleavedOrder}},
		{Name: "sifted depth-first order", Share: 2, Method: eliminate.Method{Definitions: eliminate.Backward, Order: eliminate.DepthFirstOrder, SiftAbove: firstSift}},
		{Name: "sifted FORCE order", Share: 1, Method: eliminate.Method{
			Definitions: eliminate.Backward, Order: eliminate.GreedyOrder, Force: true, Schedule: eliminate.CheapestFirst, SiftAbove: firstSift,
		}},
	}
}

// withNewer adds the rows that need version 2. They join only once the others
// have had enough work for an easy formula, and those that they improve on leave
// soon after.
func (r Request) withNewer(rows []Row) []Row {
	// An argument shows of a count only that it is 0, and gives no marginals.
	if r.Format < 2 || r.Marginals || r.Problem.Counting && r.hasUniversals() {
		return rows
	}
	var round int64
	for _, row := range rows {
		round += int64(row.Share) * r.turn()
	}
	from, newer := int(min(latestNewer, easyDecision/round)), r.searches()
	if len(r.Problem.Nodes) == 0 && r.hasUniversals() {
		newer = append(newer, onRewrittenClauses()...)
		for i, row := range rows {
			if isImprovedOn(row.Method) {
				rows[i].Until = from + olderOverlap
			}
		}
	}
	for i := range newer {
		newer[i].From = from
	}
	return slices.Concat(rows, newer)
}

// isImprovedOn holds for the scouts, and for the methods that both use definitions and sift.
func isImprovedOn(m method.Method) bool {
	e, eliminates := m.(eliminate.Method)
	return !eliminates || e.Definitions != eliminate.Ignored && e.SiftAbove > 0
}

// completed keeps the gates whole, and finds more.
func completed(then method.Method) method.Rewritten {
	return method.Rewritten{Then: then, Techniques: preprocess.Options{Equivalences: true, Complete: true, Effort: rewriteEffort}}
}

// resolved gives the gates up for fewer variables.
func resolved(then method.Method) method.Rewritten {
	return method.Rewritten{Then: then, Techniques: preprocess.Options{Equivalences: true, Subsume: true, Block: true, Eliminate: true, Effort: rewriteEffort}}
}

// vivified goes further than resolved.
func vivified(then method.Method) method.Rewritten {
	m := resolved(then)
	m.Techniques.Probe, m.Techniques.Vivify, m.Techniques.Growth = true, true, vivifiedGrowth
	return m
}

func (r Request) searches() []Row {
	expand := !r.Playable // copies give the winner no strategy
	isCircuit := len(r.Problem.Nodes) > 0
	switch {
	case r.Problem.Variables+len(r.Problem.Nodes) > mostSearched:
		return nil
	case !r.hasUniversals() && isCircuit:
		return []Row{{Name: "search with sweeping", Share: 5, Method: argue.Method{Options: argue.Options{Sweep: true}}}}
	case !r.hasUniversals():
		return []Row{{Name: "search on resolvents", Share: 8, Method: resolved(argue.Method{})}}
	}
	rows := []Row{
		{Name: "search with expansion", Share: 8, Method: completed(argue.Method{Gates: true, Options: argue.Options{Expand: expand}})},
		{Name: "search with functions", Share: 3, Method: completed(argue.Method{Gates: true, Options: argue.Options{Respond: true}})},
		{Name: "narrow search", Share: 6, Method: completed(argue.Method{Gates: true, Options: argue.Options{Narrow: true}})},
	}
	if isCircuit {
		return rows
	}
	return append(rows, Row{Name: "search on resolvents", Share: 3, Method: resolved(argue.Method{Options: argue.Options{Respond: true, Expand: expand}})})
}

func onRewrittenClauses() []Row {
	return []Row{
		{Name: "completed, sifted gates", Share: 3, Method: completed(siftedGates())},
		{Name: "completed, forward gates", Share: 3, Method: completed(forwardGates())},
		{Name: "completed, depth-first gates", Share: 2, Method: completed(depthFirstGates())},
		{Name: "resolved, sifted clauses", Share: 2, Method: resolved(siftedClauses())},
		{Name: "vivified, sifted clauses", Share: 3, Method: vivified(siftedClauses())},
		{Name: "resolved, min-fill", Share: 1, Method: resolved(siftedMinFill())},
	}
}
