package portfolio

import (
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/preprocess"
	"github.com/sumcert/sumcert/engine/prover/internal/eliminate"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/engine/prover/internal/search/backbone"
	"github.com/sumcert/sumcert/engine/prover/internal/search/cases"
)

const (
	// An easy count takes less work than easyCount, and is done before the rows that
	// rewrite or sift begin. They begin by the round latestRewriting in any case.
	easyCount, latestRewriting = 2 << 20, 3

	// The plain decomposition runs beside the annealed one for so many rounds. By
	// then it has taken about as much work as annealing does.
	plainOverlap = 4

	// countRewriteEffort limits the work of rewriting. More shortens large formulas
	// further, and keeps the rows that need them waiting.
	countRewriteEffort = 20 << 20
)

// forCounting returns the rows for counting the models of clauses.
//
// Rewriting the clauses often narrows a formula by much, and sometimes destroys
// the gates that made it easy. So some rows rewrite, and others do not.
func (r Request) forCounting() []Row {
	second := int(min(max(easyCount/r.turn(), 1), latestRewriting))
	third := 2 * second

	minFill := eliminate.Method{Definitions: eliminate.Joined, Order: eliminate.EliminationOrder, Schedule: eliminate.MinFill, Absorb: true}
	annealed := minFill
	annealed.Anneal = true
	force := eliminate.Method{Definitions: eliminate.Backward, Order: eliminate.GreedyOrder, Force: true, Schedule: eliminate.CheapestFirst}
	sweep := eliminate.Method{Definitions: eliminate.Joined, Order: eliminate.GreedyOrder, Force: true, Schedule: eliminate.Sweeping, SiftAbove: firstSift}
	forward := eliminate.Method{Definitions: eliminate.Forward, NeedsGates: true, Order: eliminate.InterleavedOrder, SiftAbove: firstSift}
	rows := []Row{
		{Name: "min-fill", Share: 2, Until: third + plainOverlap, Method: minFill},
		{Name: "FORCE order", Share: 1, Method: force},
		{Name: "backbone", Share: 2, Method: backbone.Method{}},
		{Name: "annealed tree", Share: 2, From: third, Method: annealed},
		{Name: "sweep", Share: 1, From: second, Method: sweep},
		{Name: "forward gates", Share: 1, From: second, Method: forward},
	}
	if r.Format < 2 {
		return rows
	}
	all := preprocess.Options{
		Equivalences: true, Probe: true, Subsume: true, Vivify: true, Block: true, Eliminate: true, Counted: true, Effort: countRewriteEffort,
	}
	return append(rows,
		// It wins most of the large formulas, and leaves at once where rewriting does not help.
		Row{Name: "rewritten, annealed tree", Share: 3, From: second, Method: method.Rewritten{Techniques: all, OnlyIfShorter: true, Then: annealed}},
		Row{Name: "rewritten, FORCE order", Share: 1, From: second, Method: method.Rewritten{Techniques: all, OnlyIfShorter: true, Then: force}},
		// Its proofs are long, so the others get a start.
		Row{Name: "rewritten, case analysis", Share: 2, From: third, Method: method.Rewritten{Techniques: all, Then: cases.Method{}}},
	)
}
