package planner

import "math"

// A Strategy is one way to make a plan.
type Strategy struct {
	Name      string
	Share     int   // of the portfolio's work
	HeadStart int64 // the least work of its first turn

	Scout scout // if set, the fields below do not matter

	Definitions definitionUse
	NoHoist     bool
	Separate    bool // substitute into each factor, where the default joins them first

	Order   orderKind
	Force   bool // refine the order
	Reverse bool

	Schedule         schedule
	Seed             int
	QuantifyTopFirst bool
	Absorb           bool // a bucket takes the clauses that its variables cover

	SiftEffort int  // for each node; 0 for no sifting
	Follow     bool // after sifting, place the other variables by the structure
}

// A scout searches for steps that simplify the problem, and computes no
// diagram. If it finds some, the portfolio starts again from there.
type scout uint8

const (
	firstMove scout = iota + 1
	backbone
)

type definitionUse uint8

const (
	ignored  definitionUse = iota
	joined                 // hoisted, discarded if unused, and otherwise ordinary factors
	backward               // substituted from the outputs to the inputs
	forward                // substituted from the inputs to the outputs
)

type orderKind uint8

const (
	fileOrder orderKind = iota
	givenOrder
	prefixOrder
	depthFirstOrder
	interleavedOrder
	greedyOrder
	eliminationOrder
)

type schedule uint8

const (
	bottomFirst schedule = iota
	topFirst
	cheapestFirst
	minFill
	sweeping
)

func (s Strategy) firstSift() int {
	if s.SiftEffort == 0 {
		return math.MaxInt
	}
	return 2000
}
