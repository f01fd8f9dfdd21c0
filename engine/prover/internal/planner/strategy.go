package planner

import (
	"github.com/sumcert/sumcert/engine/prover/internal/argue"
	"github.com/sumcert/sumcert/engine/prover/internal/preprocess"
)

// A Strategy is one way to make a plan.
type Strategy struct {
	Name        string
	Share       int   // of the portfolio's work
	HeadStart   int64 // the least work of its first turn
	From, Until int   // the rounds in which it takes part: see race.Entrant
	Optional    bool  // it withdraws if its rewriting or its forward gates find so little that it would repeat another

	Scout   scout              // if set, the fields from Definitions on do not matter
	Rewrite preprocess.Options // if it has an effort, the run starts by rewriting the clauses
	Argue   *argue.Options     // if set, it plays the formula and computes no diagram; only Definitions matters below

	Definitions definitionUse
	Separate    bool // substitute into each factor, where the default joins them first

	Order     orderKind
	Force     bool // refine the order
	SiftAbove int  // the size of diagram that first calls for sifting; 0 for no sifting

	Schedule schedule
	Anneal   bool // improve the decomposition that min-fill gives
	Absorb   bool // a bucket takes the clauses that its variables cover
}

// A scout searches for steps that simplify the problem, and computes no
// diagram. If it finds some, the portfolio starts again from there.
type scout uint8

const (
	firstMove scout = iota + 1
	backbone
)

// A definitionUse says what becomes of the gate definitions among the clauses.
type definitionUse uint8

const (
	ignored  definitionUse = iota
	joined                 // hoisted, discarded if unused, and otherwise ordinary factors
	backward               // substituted from the outputs to the inputs
	forward                // substituted from the inputs to the outputs
)

// An orderKind says where the first variable order comes from.
type orderKind uint8

const (
	prefixOrder orderKind = iota // by rank, and then by number
	givenOrder
	depthFirstOrder
	interleavedOrder
	greedyOrder
	eliminationOrder // from the root of a tree decomposition to its leaves
)

// A schedule says which variable of the innermost rank is eliminated next.
type schedule uint8

const (
	bottomFirst schedule = iota
	cheapestFirst
	minFill
	sweeping    // see sweep
	enumerating // no variable is: the models are counted case by case, without diagrams
)
