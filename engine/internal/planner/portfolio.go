package planner

// portfolio returns the strategies for a problem. The choice rests only on the
// question and on whether there is a circuit or a given order. The first
// strategy runs alone for a turn, so it is the one that suits most problems.
func (t *task) portfolio() []Strategy {
	var strategies []Strategy
	switch {
	case len(t.problem.Nodes) > 0:
		strategies = forCircuits()
	case t.problem.Counting:
		strategies = forCounting()
	default:
		strategies = forDeciding()
	}
	if t.given == nil {
		return strategies
	}
	// Whoever gives an order expects it to be good, so the rest wait for some seconds' work.
	given := Strategy{Name: "given order", Share: 8, HeadStart: 1 << 27, Definitions: backward, Order: givenOrder}
	if t.problem.Counting {
		given.Schedule = minFill
	}
	return append([]Strategy{given}, strategies...)
}

// firstSift is a size at which sifting is still cheap, and already has something to work on.
const firstSift = 2000

func forDeciding() []Strategy {
	return []Strategy{
		{Name: "FORCE order", Share: 2, Definitions: backward, Order: greedyOrder, Force: true},
		{Name: "prefix order", Share: 2, Order: prefixOrder},
		{Name: "sifted clauses", Share: 2, Order: greedyOrder, Schedule: cheapestFirst, SiftAbove: firstSift},
		{Name: "sifted gates", Share: 2, Definitions: backward, Order: interleavedOrder, Force: true, Schedule: cheapestFirst, SiftAbove: firstSift},
		{Name: "depth-first gates", Share: 1, Definitions: backward, Separate: true, Order: depthFirstOrder, SiftAbove: firstSift},
		{Name: "forward gates", Share: 1, Definitions: forward, Order: interleavedOrder, SiftAbove: firstSift},
		{Name: "min-fill", Share: 1, Definitions: joined, Order: eliminationOrder, Schedule: minFill, Absorb: true, SiftAbove: firstSift},
		{Name: "first move", Share: 2, Scout: firstMove},
		{Name: "backbone", Share: 1, Scout: backbone},
	}
}

func forCounting() []Strategy {
	return []Strategy{
		{Name: "min-fill", Share: 2, Definitions: joined, Order: eliminationOrder, Schedule: minFill, Absorb: true},
		{Name: "FORCE order", Share: 1, Definitions: backward, Order: greedyOrder, Force: true, Schedule: cheapestFirst},
		{Name: "sweep", Share: 1, Definitions: joined, Order: greedyOrder, Force: true, Schedule: sweeping, SiftAbove: firstSift},
		{Name: "backbone", Share: 3, Scout: backbone},
	}
}

func forCircuits() []Strategy {
	return []Strategy{
		{Name: "interleaved order", Share: 2, Definitions: backward, Order: interleavedOrder},
		{Name: "sifted depth-first order", Share: 2, Definitions: backward, Order: depthFirstOrder, SiftAbove: firstSift},
		{Name: "sifted FORCE order", Share: 1, Definitions: backward, Order: greedyOrder, Force: true, Schedule: cheapestFirst, SiftAbove: firstSift},
	}
}
