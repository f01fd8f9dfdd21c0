package planner

import "math"

// A Strategy is one way to make a plan.
type Strategy struct {
	Name  string
	Share int // of the portfolio's work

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
)

func (s Strategy) firstSift() int {
	if s.SiftEffort == 0 {
		return math.MaxInt
	}
	return 2000
}

func (t *task) portfolio() []Strategy {
	if t.given != nil {
		return []Strategy{{Name: "given", Share: 1, Definitions: backward, Order: givenOrder}}
	}
	return []Strategy{{Name: "x", Share: 1, Definitions: backward, Order: greedyOrder, Force: true}}
}
