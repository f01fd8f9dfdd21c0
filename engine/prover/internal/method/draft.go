package method

import (
	"fmt"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
)

// A Draft is a plan under construction. Each step is tested by the checker's
// rules and carried out as it is added, and one that is refused stops the run.
type Draft struct {
	*store.Store
	Task  *Task
	Meter *Meter

	// A method may set these.
	Observer Observer
	Progress func() int // the variables and nodes that it has dealt with, if not those that no longer occur

	scopes [][]Lit // by factor: its variables, or nil if it is not live
	vars   []occurrences
	left   int // variables that occur
	ended  bool

	splitter plan.Splitter // for Gather, which reuses its buffers
}

type occurrences struct {
	factors []int32 // a superset of those that have the variable, perhaps with repeats
	count   int32
}

// An Observer follows the factors, to keep notes of its own.
type Observer interface {
	// Leave is called before a step takes a factor.
	Leave(id int32)
	// Enter is called after a step has added a factor or has taken one, which may no longer be live.
	Enter(id int32)
}

// NewDraft returns a draft without steps. The archive is nil if no proof is wanted.
func NewDraft(task *Task, meter *Meter, archive *store.Archive) (*Draft, error) {
	state, err := plan.New(task.Problem, task.Weights)
	if err != nil {
		return nil, err
	}
	diagrams := store.New(state, &dd.Engine{Meter: meter, Prints: task.Prints}, archive)
	diagrams.Sparing = task.Format >= plan.Compute.Version()
	return &Draft{
		Store: diagrams, Task: task, Meter: meter,
		scopes: make([][]Lit, len(state.Factors)), vars: make([]occurrences, task.Problem.Variables+1),
	}, nil
}

// begin takes the steps that all runs share.
func (d *Draft) begin() {
	for id := range d.FactorCount() {
		d.enter(id)
	}
	d.continueWith(d.Task.Prelude)
}

// continueWith takes steps that were found elsewhere, and simplifies what they leave.
func (d *Draft) continueWith(steps []plan.Step) {
	for _, step := range steps {
		d.Apply(step)
	}
	d.Simplify()
	// A step that changes nothing empties the lemmas, so that a method's first is number 1.
	if n := len(d.Steps); n > 0 && d.Steps[n-1].Kind == plan.Adopt {
		d.Do(plan.Join, nil, d.FactorCount()-1)
	}
}

// Spend tells the meter of work other than on diagrams. It may wait for the
// run's next turn, and does not return if the run is stopped.
func (d *Draft) Spend(work int) { d.Meter.Spend(work, 0) }

// Done returns how many of the problem's variables and nodes the run has dealt with.
func (d *Draft) Done() int {
	switch {
	case len(d.Steps) == 0:
		return 0
	case d.Progress != nil:
		return d.Progress()
	}
	return d.Task.Problem.Variables - d.left
}

// Do adds a step that is not an ending.
func (d *Draft) Do(kind plan.Kind, lits []Lit, ids ...int32) {
	d.Apply(plan.Step{Kind: kind, Lits: lits, Numbers: ids})
}

// Apply is Do for a step that has been put together.
func (d *Draft) Apply(step plan.Step) {
	taken := d.Taken(step)
	for _, id := range taken {
		d.leave(id)
	}
	d.add(step)
	for _, id := range taken {
		d.enter(id)
	}
	for len(d.scopes) < len(d.Factors) {
		d.scopes = append(d.scopes, nil)
		d.enter(int32(len(d.scopes) - 1))
	}
}

func (d *Draft) add(step plan.Step) {
	if err := d.Store.Apply(step); err != nil {
		interrupt(fmt.Errorf("step %d (%v): %w", len(d.Steps)+1, step.Kind, err))
	}
}

// enter notes a factor as it is now.
func (d *Draft) enter(id int32) {
	before := d.scopes[id]
	d.scopes[id] = nil
	if d.Factors[id].Live {
		d.scopes[id] = d.GateOf(id).Vars
		d.Spend(len(d.scopes[id]))
	}
	for _, x := range d.scopes[id] {
		v := &d.vars[x]
		for len(before) > 0 && before[0] < x {
			before = before[1:]
		}
		if len(before) == 0 || before[0] != x {
			v.factors = append(v.factors, id)
		}
		if v.count == 0 {
			d.left++
		}
		v.count++
	}
	if d.Observer != nil {
		d.Observer.Enter(id)
	}
}

func (d *Draft) leave(id int32) {
	d.Spend(len(d.scopes[id]))
	for _, x := range d.scopes[id] {
		d.vars[x].count--
		if d.vars[x].count == 0 {
			d.left--
		}
	}
	if d.Observer != nil {
		d.Observer.Leave(id)
	}
}

// FactorCount returns the number of factors, live or not.
func (d *Draft) FactorCount() int32 { return int32(len(d.Factors)) }

// LastVariable returns the problem's highest variable. The first is 1.
func (d *Draft) LastVariable() Lit { return Lit(d.Task.Problem.Variables) }

// Left returns the number of variables that occur.
func (d *Draft) Left() int { return d.left }

// Scope returns a factor's variables, or nil if it is not live.
func (d *Draft) Scope(id int32) []Lit { return d.scopes[id] }

// Scopes returns the scope of each factor. The result lasts until the next step.
func (d *Draft) Scopes() [][]Lit { return d.scopes }

// GateOf returns a factor's gate.
func (d *Draft) GateOf(id int32) *plan.Gate { return d.Gate(d.Factors[id].Ref) }

// DiagramOf returns a live factor's diagram, in the current order.
func (d *Draft) DiagramOf(id int32) dd.Operand { return d.Diagram(d.Factors[id].Ref) }

// Clause returns a factor's literals, if it is live and one clause.
func (d *Draft) Clause(id int32) ([]Lit, bool) {
	if !d.IsClause(d.Factors[id]) {
		return nil, false
	}
	return d.GateOf(id).Clauses[0], true
}

// FactorsWith returns the live factors that have x, ascending. The result
// belongs to the draft, and lasts until a factor gains x.
func (d *Draft) FactorsWith(x Lit) []int32 {
	v := &d.vars[x]
	d.Spend(len(v.factors))
	v.factors = slices.DeleteFunc(v.factors, func(id int32) bool { return !model.Has(d.scopes[id], x) })
	slices.Sort(v.factors)
	v.factors = slices.Compact(v.factors)
	return v.factors
}
