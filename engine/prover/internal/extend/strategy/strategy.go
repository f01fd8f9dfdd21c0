// Package strategy turns a finished plan for a decision into the winner's
// functions: Skolem functions if the formula is true, and Herbrand functions if
// it is false. It is untrusted, and no proof covers its result.
//
// Each step turns a winning strategy for the state after it into one for the
// state before. So the plan is replayed once, with a signal for each variable's
// value in the current state. The winner's are wires, which are connected when
// a later step says how. All go into one graph, which shares what is equal.
package strategy

import (
	"context"
	"errors"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// ErrUnplayable says that a plan gives no strategy: its argument speaks of
// several plays at once, and shows only that a winning move exists.
var ErrUnplayable = errors.New("the plan gives no strategy")

const (
	maxGates     = 1 << 25 // several hundred megabytes of AIGER, which no tool would validate
	bytesPerGate = 96      // in the graph, its table and their copies, while those grow

	// workBetweenLooks trades the cost of looking at the limits for how far they can be passed.
	workBetweenLooks = 1 << 12
)

type replay struct {
	*store.Store
	ctx     context.Context
	problem *model.Problem
	isTrue  bool
	limit   int64 // in bytes

	graph    *graph
	values   []signal // by variable, in the current state
	argument argument // the last that has begun
	nodeUses []int32  // by node: the uses still to come
	work     int      // since the last look at the limits
}

// A stop unwinds a replay from wherever it is.
type stop struct{ err error }

func stopIf(err error) {
	if err != nil {
		panic(stop{err})
	}
}

// Find returns the winner's strategy from a plan that decides p. It
// keeps to about the given bytes of memory, unless that is 0. If it gives up,
// the error is the context's cause, memory.ErrExhausted or a *problem.LimitError.
func Find(ctx context.Context, p *model.Problem, steps []plan.Step, isTrue bool, limit int64) (c *Circuit, err error) {
	defer memory.Catch(&err)
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stop:
			c, err = nil, cause.err
		default:
			panic(cause)
		}
	}()
	state, err := plan.New(p, p.Scale())
	if err != nil {
		return nil, err
	}
	r := &replay{ctx: ctx, problem: p, isTrue: isTrue, limit: limit}
	r.Store = store.New(state, &dd.Engine{Meter: r}, nil)
	c = r.begin()
	for _, step := range steps {
		r.follow(step)
	}
	// Constants that the wires bring in leave unused gates in the first copy.
	g := r.graph.extract(c.signals).extract(c.signals)
	c.gates = g.nodes[1+g.inputs:]
	return c, nil
}

func (r *replay) wins(x plan.Lit) bool { return r.problem.Ranks[x].Universal() != r.isTrue }

// begin gives each variable its first signal. One that only gates bind is no player's.
func (r *replay) begin() *Circuit {
	p := r.problem
	c := &Circuit{isTrue: r.isTrue, ranks: p.Ranks}
	r.nodeUses = make([]int32, len(p.Nodes))
	use := func(lits []plan.Lit) {
		for _, l := range lits {
			if n := p.NodeIndex(l); n >= 0 {
				r.nodeUses[n]++
			}
		}
	}
	use(p.Roots)
	for _, n := range p.Nodes {
		use(n.Operands)
	}
	for x := plan.Lit(1); int(x) <= p.Variables; x++ {
		if !model.Has(p.Local, x) && !r.wins(x) {
			c.Inputs = append(c.Inputs, x)
		}
	}
	r.graph, r.values = newGraph(len(c.Inputs), func() { r.Spend(1, 0) }), make([]signal, p.Variables+1)
	for i, x := range c.Inputs {
		r.values[x] = r.graph.input(i)
	}
	for x := plan.Lit(1); int(x) <= p.Variables; x++ {
		if !r.wins(x) {
			continue
		}
		r.values[x] = r.graph.wire()
		if !model.Has(p.Local, x) {
			c.Outputs, c.signals = append(c.Outputs, x), append(c.signals, r.values[x])
		}
	}
	return c
}

func (r *replay) apply(step plan.Step) { stopIf(r.Apply(step)) }

// releaseOperands frees the diagrams that a node was the last to need.
func (r *replay) releaseOperands(l plan.Lit) {
	for _, operand := range r.problem.Nodes[r.problem.NodeIndex(l)].Operands {
		if n := r.problem.NodeIndex(operand); n >= 0 {
			r.nodeUses[n]--
			if r.nodeUses[n] == 0 {
				r.Release(r.Node(operand))
			}
		}
	}
}

// Spend implements dd.Meter, and holds the replay to its limits.
func (r *replay) Spend(work, pairs int) {
	r.work += work
	if r.work < workBetweenLooks {
		return
	}
	r.work = 0
	gates := len(r.graph.nodes) - r.graph.inputs
	room := r.limit / 3 * 2 // the rest is for garbage
	switch {
	case r.ctx.Err() != nil:
		stopIf(context.Cause(r.ctx))
	case gates > maxGates+r.problem.Variables:
		stopIf(&problem.LimitError{What: "gates in a strategy", Max: maxGates})
	case pairs > dd.MaxPairs || r.limit > 0 && r.Bytes()+bytesPerGate*int64(gates) > room:
		stopIf(memory.ErrExhausted)
	}
	stopIf(memory.Check())
}
