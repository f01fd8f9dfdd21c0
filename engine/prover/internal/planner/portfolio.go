package planner

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// portfolio returns the strategies for a problem. The choice rests only on the
// question and on whether there is a circuit, a universal variable or a given
// order. The first strategy runs alone for a turn, so it is the one that suits most.
func (t *task) portfolio() []Strategy {
	var strategies []Strategy
	switch {
	case len(t.problem.Nodes) > 0:
		strategies = t.withNewer(forCircuits())
	case t.problem.Counting:
		strategies = t.forCounting()
	default:
		strategies = t.withNewer(forDeciding(t.hasUniversals()))
	}
	if t.given == nil {
		return strategies
	}
	return append(forGivenOrder(t.problem.Counting), strategies...)
}

func (t *task) hasUniversals() bool {
	return slices.ContainsFunc(t.problem.Ranks, model.Rank.Universal)
}

// turn returns the work of an early turn, for each share.
func (t *task) turn() int64 {
	const least, perConjunct = 100_000, 100
	return int64(least + perConjunct*(t.problem.Conjuncts()+len(t.problem.Nodes)))
}

// Whoever gives an order expects it to be good, so the other strategies wait at first.
func forGivenOrder(counting bool) []Strategy {
	if !counting {
		return []Strategy{{Name: "given order", Share: 8, HeadStart: 1 << 27, Definitions: backward, Order: givenOrder}}
	}
	return []Strategy{
		{Name: "given order", Share: 6, HeadStart: 1 << 24, Definitions: backward, Order: givenOrder, Schedule: sweeping},
		{Name: "given order with min-fill", Share: 2, Definitions: backward, Order: givenOrder, Schedule: minFill},
	}
}

// firstSift is a size at which sifting is still cheap, and already has something to work on.
const firstSift = 2000

func forDeciding(hasUniversals bool) []Strategy {
	moveShare, backboneShare := 2, 1
	if !hasUniversals { // then either scout can settle the problem alone
		moveShare, backboneShare = 4, 6
	}
	return []Strategy{
		{Name: "FORCE order", Share: 2, Definitions: backward, Order: greedyOrder, Force: true},
		{Name: "prefix order", Share: 2, Order: prefixOrder},
		{Name: "sifted clauses", Share: 2, Order: greedyOrder, Schedule: cheapestFirst, SiftAbove: firstSift},
		{Name: "sifted gates", Share: 2, Definitions: backward, Order: interleavedOrder, Force: true, Schedule: cheapestFirst, SiftAbove: firstSift},
		{Name: "depth-first gates", Share: 1, Definitions: backward, Separate: true, Order: depthFirstOrder, SiftAbove: firstSift},
		{Name: "forward gates", Share: 1, Definitions: forward, Order: interleavedOrder, SiftAbove: firstSift},
		{Name: "min-fill", Share: 1, Definitions: joined, Order: eliminationOrder, Schedule: minFill, Absorb: true, SiftAbove: firstSift},
		{Name: "sweep", Share: 1, Order: greedyOrder, Schedule: sweeping},
		{Name: "first move", Share: moveShare, Scout: firstMove},
		{Name: "backbone", Share: backboneShare, Scout: backbone},
	}
}

func forCircuits() []Strategy {
	return []Strategy{
		{Name: "interleaved order", Share: 2, Definitions: backward, Order: interleavedOrder},
		{Name: "sifted depth-first order", Share: 2, Definitions: backward, Order: depthFirstOrder, SiftAbove: firstSift},
		{Name: "sifted FORCE order", Share: 1, Definitions: backward, Order: greedyOrder, Force: true, Schedule: cheapestFirst, SiftAbove: firstSift},
	}
}
