// Package portfolio lists the strategies that suit a problem, with their shares
// of the work. It is untrusted. docs/planner.md has the same as tables.
package portfolio

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// A Task is a problem, and what is asked of its plan.
type Task struct {
	Problem   *model.Problem
	Format    int  // the newest format version whose steps the plan may have
	HasOrder  bool // the user has given one
	Playable  bool // the plan must give the winner's strategy
	Marginals bool // or the marginals
}

// Strategies returns those for the task. The choice rests only on the
// question and on whether there is a circuit, a universal variable or a given
// order. The first strategy runs alone for a turn, so it is the one that suits most.
func (t Task) Strategies() []Strategy {
	var strategies []Strategy
	switch {
	case len(t.Problem.Nodes) > 0:
		strategies = t.withNewer(forCircuits())
	case t.Problem.Counting:
		strategies = t.forCounting()
	default:
		strategies = t.withNewer(forDeciding(t.hasUniversals()))
	}
	if !t.HasOrder {
		return strategies
	}
	return append(forGivenOrder(t.Problem.Counting), strategies...)
}

func (t Task) hasUniversals() bool {
	return slices.ContainsFunc(t.Problem.Ranks, model.Rank.Universal)
}

// Turn returns the work of an early turn, for each share.
func (t Task) Turn() int64 {
	const least, perConjunct = 100_000, 100
	return int64(least + perConjunct*(t.Problem.Conjuncts()+len(t.Problem.Nodes)))
}

// Whoever gives an order expects it to be good, so the other strategies wait at first.
func forGivenOrder(counting bool) []Strategy {
	if !counting {
		return []Strategy{{Name: "given order", Share: 8, HeadStart: 1 << 27, Definitions: Backward, Order: GivenOrder}}
	}
	return []Strategy{
		{Name: "given order", Share: 6, HeadStart: 1 << 24, Definitions: Backward, Order: GivenOrder, Schedule: Sweeping},
		{Name: "given order with min-fill", Share: 2, Definitions: Backward, Order: GivenOrder, Schedule: MinFill},
	}
}

// firstSift is a size at which sifting is still cheap, and already has something to work on.
const firstSift = 2000
