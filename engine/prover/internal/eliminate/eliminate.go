// Package eliminate is the method of diagrams. It is untrusted.
//
// A run finds gate definitions, chooses a variable order, and eliminates the
// variables from the inside out. A [Method] settles the choices in that.
package eliminate

import (
	"cmp"
	"math"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
)

// A Lit is a variable or its negation.
type Lit = model.Lit

// A Method is one way to eliminate.
type Method struct {
	Definitions DefinitionUse
	Separate    bool // substitute into each factor, where the default joins them first
	NeedsGates  bool // withdraw if so few variables are defined that the run would repeat another

	Order     OrderKind
	Force     bool // refine the order
	Leeway    int  // for an order that often wins with large diagrams: see method.Meter
	SiftAbove int  // the size of diagram that first calls for sifting; 0 for no sifting

	Schedule Schedule
	Anneal   bool // improve the decomposition that min-fill gives
	Absorb   bool // a bucket takes the clauses that its variables cover
}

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
	TimelineOrder    // the outer blocks by rank, and the others' variables where those first meet them
	PlayersOrder     // the innermost block, the other existential variables, and then the universal ones
	EliminationOrder // from the root of a tree decomposition to its leaves
)

// A Schedule says which variable of the innermost rank is eliminated next.
type Schedule uint8

// The schedules.
const (
	BottomFirst Schedule = iota
	CheapestFirst
	MinFill
	Sweeping // one diagram takes the factors from the top down
)

// A run is one use of a method. Any of its functions that settles a factor may
// end the plan, so their callers ask Ended before they go on.
type run struct {
	*method.Draft
	settings Method
	problem  *model.Problem

	factors  []factor
	vars     []variable
	left     int // variables that occur, other than as the output of a definition
	agenda   agenda
	nodeUses []int32 // by node: the uses still to come of one that is built
	witness  witness

	siftAbove int // the size of diagram that next calls for sifting
}

// Solve implements [method.Method].
func (m Method) Solve(d *method.Draft) method.Result {
	r := &run{Draft: d, settings: m, problem: d.Task.Problem, siftAbove: cmp.Or(m.SiftAbove, math.MaxInt)}
	d.Meter.Leeway = m.Leeway
	r.startNotes()
	definitions := r.define()
	if m.NeedsGates && len(definitions) <= r.left/variablesPerGate {
		return method.Withdraw("the clauses have few gates")
	}
	r.chooseOrders(definitions)
	for _, phase := range []func(){
		r.buildCircuit,
		r.markIfOnlyOutermost,
		func() { r.substituteForward(definitions) },
		r.settleAll,
		r.eliminateAll,
		r.endWithValue,
	} {
		if !r.Ended() {
			phase()
		}
	}
	return method.Finish()
}
