package planner

import "github.com/sumcert/sumcert/engine/prover/internal/preprocess"

// forCounting returns the strategies for counting the models of clauses.
//
// Rewriting the clauses often narrows a formula by much, and sometimes destroys
// the gates that made it easy. So some strategies rewrite, and others do not.
func (t *task) forCounting() []Strategy {
	// A plain decomposition gives way to an annealed one at about the round in
	// which it has taken as much work as annealing does.
	const rewriteFrom, annealFrom, plainUntil = 3, 6, 10
	plain := Strategy{Name: "min-fill", Share: 2, Definitions: joined, Order: eliminationOrder, Schedule: minFill, Absorb: true}
	annealed := plain
	annealed.Name, annealed.Anneal, annealed.From, plain.Until = "annealed tree", true, annealFrom, plainUntil
	force := Strategy{Name: "FORCE order", Share: 1, Definitions: backward, Order: greedyOrder, Force: true, Schedule: cheapestFirst}
	strategies := []Strategy{
		plain,
		force,
		{Name: "backbone", Share: 2, Scout: backbone},
		annealed,
		{Name: "sweep", Share: 1, From: rewriteFrom, Definitions: joined, Order: greedyOrder, Force: true, Schedule: sweeping, SiftAbove: firstSift},
		{Name: "forward gates", Share: 1, From: rewriteFrom, Optional: true, Definitions: forward, Order: interleavedOrder, SiftAbove: firstSift},
	}
	if t.format < 2 {
		return strategies
	}
	rewritten := func(s Strategy) Strategy {
		s.Name, s.From, s.Optional = "rewritten, "+s.Name, max(s.From, rewriteFrom), s.Schedule != enumerating
		s.Rewrite = preprocess.Options{
			Equivalences: true, Probe: true, Subsume: true, Vivify: true, Block: true, Eliminate: true, Counted: true, Effort: 20 << 20,
		}
		return s
	}
	strategies = append(strategies, rewritten(annealed), rewritten(force))
	// Its proofs are long, so the others get a start.
	return append(strategies, rewritten(Strategy{Name: "case analysis", Share: 2, From: annealFrom, Schedule: enumerating}))
}
