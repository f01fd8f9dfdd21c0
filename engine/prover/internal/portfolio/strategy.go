package portfolio

import (
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/preprocess"
	"github.com/sumcert/sumcert/engine/prover/internal/search/argue"
)

// A Strategy is one way to make a plan.
type Strategy struct {
	Name        string
	Share       int   // of the portfolio's work
	HeadStart   int64 // the least work of its first turn
	From, Until int   // the rounds in which it takes part: see race.Entrant
	Optional    bool  // it withdraws if its rewriting or its forward gates find so little that it would repeat another

	Scout   Scout              // if set, the fields from Definitions on do not matter
	Rewrite preprocess.Options // if it has an effort, the run starts by rewriting the clauses
	Argue   *argue.Options     // if set, it plays the formula and computes no diagram; only Definitions matters below

	Definitions DefinitionUse
	Separate    bool // substitute into each factor, where the default joins them first

	Order     OrderKind
	Force     bool // refine the order
	SiftAbove int  // the size of diagram that first calls for sifting; 0 for no sifting

	Schedule Schedule
	Anneal   bool // improve the decomposition that min-fill gives
	Absorb   bool // a bucket takes the clauses that its variables cover
}

// A Scout searches for steps that simplify the problem, and computes no
// diagram. If it finds some, the portfolio starts again from there.
type Scout uint8

// The scouts.
const (
	FirstMove Scout = iota + 1
	Backbone
)

// A DefinitionUse says what becomes of the gate definitions among the clauses.
type DefinitionUse uint8

// The uses of definitions.
const (
	Ignored  DefinitionUse = iota
	Joined                 // hoisted, discarded if unused, and otherwise ordinary factors
	Backward               // substituted from the outputs to the inputs
	Forward                // substituted from the inputs to the outputs
)

// An OrderKind says where the first variable order comes from.
type OrderKind uint8

// The orders.
const (
	PrefixOrder OrderKind = iota // by rank, and then by number
	GivenOrder
	DepthFirstOrder
	InterleavedOrder
	GreedyOrder
	EliminationOrder // from the root of a tree decomposition to its leaves
)

// A Schedule says which variable of the innermost rank is eliminated next.
type Schedule uint8

// The schedules.
const (
	BottomFirst Schedule = iota
	CheapestFirst
	MinFill
	Sweeping    // one diagram takes the factors from the top down
	Enumerating // no variable is: the models are counted case by case, without diagrams
)
