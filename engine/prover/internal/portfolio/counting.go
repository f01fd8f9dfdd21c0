package portfolio

import "github.com/sumcert/sumcert/engine/prover/internal/analyse/preprocess"

// forCounting returns the strategies for counting the models of clauses.
//
// Rewriting the clauses often narrows a formula by much, and sometimes destroys
// the gates that made it easy. So some strategies rewrite, and others do not.
func (t Task) forCounting() []Strategy {
	// Easy formulas are done before rewriting begins. A plain decomposition gives
	// way to an annealed one once it has taken about as much work as annealing does.
	const easy, latest, overlap = 2 << 20, 3, 4
	rewriteFrom := int(min(max(easy/t.Turn(), 1), latest))
	annealFrom, plainUntil := 2*rewriteFrom, 2*rewriteFrom+overlap
	plain := Strategy{Name: "min-fill", Share: 2, Definitions: Joined, Order: EliminationOrder, Schedule: MinFill, Absorb: true}
	annealed := plain
	annealed.Name, annealed.Anneal, annealed.From, plain.Until = "annealed tree", true, annealFrom, plainUntil
	force := Strategy{Name: "FORCE order", Share: 1, Definitions: Backward, Order: GreedyOrder, Force: true, Schedule: CheapestFirst}
	strategies := []Strategy{
		plain,
		force,
		{Name: "backbone", Share: 2, Scout: Backbone},
		annealed,
		{Name: "sweep", Share: 1, From: rewriteFrom, Definitions: Joined, Order: GreedyOrder, Force: true, Schedule: Sweeping, SiftAbove: firstSift},
		{Name: "forward gates", Share: 1, From: rewriteFrom, Optional: true, Definitions: Forward, Order: InterleavedOrder, SiftAbove: firstSift},
	}
	if t.Format < 2 {
		return strategies
	}
	rewritten := func(s Strategy) Strategy {
		s.Name, s.From, s.Optional = "rewritten, "+s.Name, max(s.From, rewriteFrom), s.Schedule != Enumerating
		s.Rewrite = preprocess.Options{
			Equivalences: true, Probe: true, Subsume: true, Vivify: true, Block: true, Eliminate: true, Counted: true, Effort: 20 << 20,
		}
		return s
	}
	strategies = append(strategies, rewritten(annealed), rewritten(force))
	// Its proofs are long, so the others get a start.
	return append(strategies, rewritten(Strategy{Name: "case analysis", Share: 2, From: annealFrom, Schedule: Enumerating}))
}
