// Package diagram computes the gates that a plan leaves to the checker, as
// ordered decision diagrams with values in the field. It is trusted, and shares
// nothing with the prover's diagrams.
//
// Each diagram is an array of its own, so it is freed with its last use, and
// the tables of an operation are as small as that operation.
package diagram

import (
	"math"
	"slices"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
)

// A node is lo where the variable at its level is false, and hi where it is true.
// At the level bottom it is a terminal, and lo is its place among the values.
type node struct{ level, lo, hi int32 }

const bottom = math.MaxInt32

// A Diagram is a function from assignments to the field. A node's children come
// before it and lie at higher levels. Nodes 0 and 1 are those constants.
type Diagram struct {
	nodes  []node
	values []field.Elem
	root   int32
	clock  int32 // selects its order
}

// Size returns the number of nodes.
func (d *Diagram) Size() int { return len(d.nodes) }

// Bytes returns the memory that d holds, if it is not nil.
func (d *Diagram) Bytes() int64 {
	if d == nil {
		return 0
	}
	return 128 + 14*int64(len(d.nodes)) + 18*int64(len(d.values))
}

// Work is counted in pairs of nodes that meet in an operation.
const (
	PairWork      = 32      // what a budget is charged for one
	pairMemory    = 192     // of the tables, for each pair of the largest operation
	startPairs    = 8       // what starting an operation is worth
	terminalPairs = 4       // and a look-up among the terminals
	batch         = 1 << 10 // pairs that are paid for at once
)

// maxPairs keeps the number of pairs, and with it that of nodes, below 2^28.
const maxPairs = 1 << 26

// An Engine makes diagrams. Past its Limit or its budget, a method does not
// return: the caller has to defer [meter.Catch]. After that it can be used again.
type Engine struct {
	Work, Limit int64 // in pairs

	field  *field.Field
	budget *budget.Budget
	order  []plan.Lit // by level; see plan.Circuit.Levels
	clock  int32      // the levels in use are at most this
	levels []int32    // by variable
	roles  []role     // by level

	pairs, nodes table
	results      []int32 // by pair
	stack        []frame
	values       []field.Elem
	terminals    map[field.Elem]int32
	largest      int64 // number of pairs whose memory is paid for
}

// NewEngine returns an engine for the gates of c.
func NewEngine(b *budget.Budget, f *field.Field, c *plan.Circuit) *Engine {
	order, variables := c.Levels()
	e := &Engine{field: f, budget: b, order: order, levels: make([]int32, variables+1), roles: make([]role, len(order))}
	// The seed depends on the prime. That is drawn after the plan, which therefore cannot aim at the tables.
	e.pairs, e.nodes = newTable(b, f.One()), newTable(b, f.One())
	return e
}

// Enter goes on to the order of a gate. It cannot go back.
func (e *Engine) Enter(g *plan.Gate) {
	for e.clock < g.Clock {
		e.clock++
		e.levels[e.order[e.clock]] = e.clock
	}
}

// spend pays for pairs, and tests the limits.
func (e *Engine) spend(pairs int) {
	more := max(0, int64(len(e.pairs.keys))-e.largest)
	e.largest += more
	e.Work += int64(pairs)
	e.pairs.probes += probesPerPair * int64(pairs)
	e.nodes.probes += probesPerPair * int64(pairs)
	meter.Pay(e.budget, PairWork*int64(pairs), pairMemory*more)
	switch {
	case e.Work > e.Limit:
		meter.StopOn(&problem.LimitError{What: "pairs of nodes for these computed gates", Max: e.Limit})
	case e.largest > maxPairs:
		meter.StopOn(&problem.LimitError{What: "pairs of nodes for one computed gate", Max: maxPairs})
	}
}

// begin starts a diagram that is expected to have so many nodes.
func (e *Engine) begin(size int) {
	e.spend(startPairs + size/8)
	e.nodes.reset(size)
	e.pairs.reset(size)
	e.results = e.results[:0]
	e.values, e.terminals = e.values[:0], nil
	e.newTerminal(field.Elem{})
	e.newTerminal(e.field.One())
}

func (e *Engine) newTerminal(value field.Elem) int32 {
	id, _ := e.nodes.number(node{bottom, int32(len(e.values)), 0})
	e.values = append(e.values, value)
	return id
}

// terminal returns the node of a constant.
func (e *Engine) terminal(value field.Elem) int32 {
	if i := slices.Index(e.values[:2], value); i >= 0 {
		return int32(i)
	}
	id, known := e.terminals[value]
	if !known {
		if e.terminals == nil {
			e.terminals = map[field.Elem]int32{}
		}
		id = e.newTerminal(value)
		e.terminals[value] = id
	}
	e.spend(terminalPairs)
	return id
}

// branch returns the node with these children.
func (e *Engine) branch(level, lo, hi int32) int32 {
	if lo == hi {
		return lo
	}
	id, _ := e.nodes.number(node{level, lo, hi})
	return id
}

func (e *Engine) finish(root int32) *Diagram {
	e.spend(len(e.results) % batch)
	return &Diagram{slices.Clone(e.nodes.keys), slices.Clone(e.values), root, e.clock}
}

// At returns d's multilinear extension at a point, which is by variable. A
// variable that a path skips does not matter there, since line(v, v, r) is v.
func (e *Engine) At(d *Diagram, point []field.Elem) field.Elem {
	e.spend(len(d.nodes) / 2)
	e.values = e.values[:0]
	for _, n := range d.nodes {
		if n.level == bottom {
			e.values = append(e.values, d.values[n.lo])
		} else {
			e.values = append(e.values, e.field.Line(e.values[n.lo], e.values[n.hi], point[e.order[n.level]]))
		}
	}
	return e.values[d.root]
}
