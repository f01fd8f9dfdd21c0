package planner

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/preprocess"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio/race"
)

// A Lit is a variable or its negation.
type Lit = model.Lit

// A run makes one plan by one strategy, and carries it out as it goes.
type run struct {
	*store.Store
	*task
	Strategy
	meter    dd.Meter
	rewrites *preprocess.Cache

	factors  []factor
	vars     []variable
	agenda   agenda
	nodeUses []int32 // by node: the uses still to come of one that is built
	witness  witness
	splitter plan.Splitter

	siftAbove  int   // the size of diagram that calls for sifting
	left       int   // variables that occur
	handicap   int   // its clock runs 2^handicap times as fast as it works; negative if it is promising
	extraBytes int64 // of memory outside the store
}

// A factor is what the run has noted of the plan's factor with its number.
type factor struct {
	vars         []Lit
	weight       int32 // about the logarithm of its size
	isDefinition bool  // it is set aside to be substituted, not to be joined
}

type variable struct {
	factors    []int32 // a superset of those that have it, perhaps with repeats
	uses       int32   // the factors that have it, other than definitions
	asInput    int32   // the definitions that have it and do not define it
	weight     int32   // of its uses together
	definition int32   // the factor set aside as its definition, or noFactor
	turn       int32   // its place in a static elimination order
}

const noFactor = -1

// A stop unwinds a run from wherever it is. The error is nil if its plan has ended.
type stop struct{ err error }

// solve makes the plan, and returns by a stop. Only a scout that has found
// something returns normally.
func (r *run) solve() {
	if r.begin(); r.Rewrite.Effort > 0 {
		before := r.literals()
		if r.rewrite(r.Rewrite); r.Optional && r.literals() > before-before/32 {
			panic(stop{race.ErrWithdrawn})
		}
	}
	switch r.Scout {
	case portfolio.FirstMove:
		r.assumeFirstMove()
	case portfolio.Backbone:
		r.adoptBackbone()
	default:
		if r.Argue != nil {
			r.argueAndEnd()
		}
		r.eliminateAndEnd()
	}
}

// begin takes the steps that all runs share.
func (r *run) begin() {
	r.factors, r.vars = make([]factor, len(r.Factors)), make([]variable, r.problem.Variables+1)
	for x := range r.vars {
		r.vars[x].definition = noFactor
	}
	for id := range r.Factors {
		r.enter(int32(id))
	}
	r.siftAbove = cmp.Or(r.SiftAbove, math.MaxInt)
	for _, step := range r.prelude {
		r.replay(step)
	}
	r.simplify()
	r.forgetLemmas()
}

func (r *run) eliminateAndEnd() {
	if r.Schedule == portfolio.Enumerating {
		r.enumerateAndEnd()
	}
	definitions := r.define()
	if r.Optional && r.Definitions == portfolio.Forward && len(definitions) <= r.left/32 {
		panic(stop{race.ErrWithdrawn})
	}
	r.chooseOrders(definitions)
	r.buildCircuit()
	r.markIfOnlyOutermost()
	if r.Definitions == portfolio.Forward {
		r.substituteForward(definitions)
	}
	for id := range r.Factors {
		r.settle(int32(id))
	}
	r.eliminateAll()
	r.endWithValue()
}

// done returns the number of variables that are gone and of nodes that are built.
func (r *run) done() int {
	if len(r.Steps) == 0 {
		return 0
	}
	return r.problem.Variables - r.left + len(r.nodeUses)
}

// literals returns the variables of all factors, added up.
func (r *run) literals() (n int) {
	for _, f := range r.factors {
		n += len(f.vars)
	}
	return n
}

func (r *run) spend(work int) { r.meter.Spend(work, 0) }

// do applies a step, and keeps the run's notes up to date.
func (r *run) do(kind plan.Kind, lits []Lit, ids ...int32) {
	r.replay(plan.Step{Kind: kind, Lits: lits, Factors: ids})
}

// replay is do for a step that has been put together.
func (r *run) replay(step plan.Step) {
	taken := r.Taken(step)
	for _, id := range taken {
		r.leave(id)
	}
	r.apply(step)
	for _, id := range taken {
		r.enter(id)
	}
	for len(r.factors) < len(r.Factors) {
		r.factors = append(r.factors, factor{})
		r.enter(int32(len(r.factors) - 1))
	}
}

func (r *run) apply(step plan.Step) {
	if err := r.Apply(step); err != nil {
		panic(stop{fmt.Errorf("step %d (%v): %w", len(r.Steps)+1, step.Kind, err)})
	}
}

// end applies the last step.
func (r *run) end(kind plan.Kind, ids ...int32) {
	r.apply(plan.Step{Kind: kind, Factors: ids})
	panic(stop{})
}

func (r *run) gate(id int32) *plan.Gate { return r.Gate(r.Factors[id].Ref) }

func (r *run) diagram(id int32) dd.Operand { return r.Diagram(r.Factors[id].Ref) }

// size returns the number of a factor's nodes, or for a leaf a guess at it.
func (r *run) size(id int32) int {
	if d := r.Peek(r.Factors[id].Ref); d != nil {
		return d.Size()
	}
	return 2 + len(r.gate(id).Vars) + len(r.gate(id).Clauses)
}

// enter notes a factor as it is now, if it is live.
func (r *run) enter(id int32) {
	f := &r.factors[id]
	if !r.Factors[id].Live {
		*f = factor{}
		return
	}
	before := f.vars
	f.vars, f.weight = r.gate(id).Vars, int32(bits.Len(uint(r.size(id))))
	for _, x := range f.vars {
		for len(before) > 0 && before[0] < x {
			before = before[1:]
		}
		if len(before) == 0 || before[0] != x {
			r.vars[x].factors = append(r.vars[x].factors, id)
		}
	}
	r.tally(id, +1)
}

func (r *run) leave(id int32) { r.tally(id, -1) }

func (r *run) tally(id, change int32) {
	f := &r.factors[id]
	r.spend(len(f.vars))
	for _, x := range f.vars {
		v := &r.vars[x]
		if v.uses+v.asInput == 0 {
			r.left++
		}
		switch {
		case !f.isDefinition:
			v.uses += change
			v.weight += change * f.weight
		case !model.Has(r.Factors[id].Defines, x):
			v.asInput += change
		}
		if v.uses+v.asInput == 0 {
			r.left--
		}
		r.agenda.touch(x)
	}
}

// factorsWith returns the live factors that have x, ascending. The result
// belongs to the run, and lasts until a factor gains x.
func (r *run) factorsWith(x Lit) []int32 {
	v := &r.vars[x]
	r.spend(len(v.factors))
	v.factors = slices.DeleteFunc(v.factors, func(id int32) bool { return !model.Has(r.factors[id].vars, x) })
	slices.Sort(v.factors)
	v.factors = slices.Compact(v.factors)
	return v.factors
}

// usesOf returns the factors that have x, other than definitions.
func (r *run) usesOf(x Lit) []int32 {
	return slices.DeleteFunc(slices.Clone(r.factorsWith(x)), func(id int32) bool { return r.factors[id].isDefinition })
}

// clause returns a factor's literals, if it is one clause.
func (r *run) clause(id int32) ([]Lit, bool) {
	if !r.IsClause(r.Factors[id]) {
		return nil, false
	}
	return r.gate(id).Clauses[0], true
}
