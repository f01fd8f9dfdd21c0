// Package store carries a plan out on diagrams, and answers the verifier from
// them. It is untrusted.
package store

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
)

// A Store is a plan in the making, with the diagrams of its live factors. If
// it has an archive, it also keeps there all that the proof will need.
//
// Its methods pass on the panics of the engine's meter.
type Store struct {
	*plan.State
	Steps   []plan.Step
	Engine  *dd.Engine
	Largest int // the most nodes that a diagram has had

	// Models holds the cases of an enumerate step, where marginals are asked for.
	Models *Models

	// Sparing leaves the operands of thin gates out of the archive. The proof then needs Restore first.
	Sparing bool

	thinning thinning
	archive  *Archive
	entries  []entry // by gate
	orders   []epoch
	bytes    int64 // of the live diagrams and of what is kept outside the archive
}

type entry struct {
	live          *dd.Diagram
	kept          []kept // in the orders in which it was an operand
	holders       int32
	size          int32 // of the first diagram, in nodes
	thin          bool
	spared        bool // it has been an operand of a thin gate, which did not have it kept
	needed        bool // live has been an operand, and is not kept yet
	lent          bool // live has been handed out, so its nodes must stay as they are
	isSubstituted bool // a sum over what a definition defines
}

// An epoch is the variable order of the gates from a clock value on.
type epoch struct {
	clock int32
	order dd.Order
}

// New starts from a state to which no step has been applied. The archive may be nil.
func New(state *plan.State, engine *dd.Engine, archive *Archive) *Store {
	engine.Order = make(dd.Order, len(state.Ranks))
	for x := range engine.Order {
		engine.Order[x] = int32(x)
	}
	s := &Store{
		State: state, Engine: engine, archive: archive,
		entries: make([]entry, len(state.Gates), cap(state.Gates)), orders: []epoch{{state.Clock(), engine.Order}},
	}
	for _, factor := range state.Factors {
		s.Hold(factor.Ref)
	}
	return s
}

// Bytes estimates the memory in use, apart from the archive's.
func (s *Store) Bytes() int64 {
	const perGate, perStep = 200, 80
	return s.bytes + s.Engine.Bytes() + perGate*int64(len(s.entries)) + perStep*int64(len(s.Steps))
}

// Apply adds a step to the plan, and computes its result unless that is a leaf.
func (s *Store) Apply(step plan.Step) error {
	factors := s.Taken(step)
	first, added := len(s.Gates), len(s.Factors)
	var buffer [2]plan.Ref
	before := buffer[:0]
	for _, id := range factors {
		if id >= 0 && int(id) < len(s.Factors) {
			before = append(before, s.Factors[id].Ref)
		}
	}
	if err := s.State.Apply(step); err != nil {
		return err
	}
	s.Steps = append(s.Steps, step)
	for len(s.entries) < len(s.Gates) {
		s.entries = append(s.entries, entry{})
	}
	s.Engine.Meter.Spend(stepWork, 0)
	switch step.Kind {
	case plan.Order:
		s.moveToBottom(step.Lits)
	case plan.Substitute:
		s.entries[len(s.entries)-1].isSubstituted = true
	case plan.Build:
		s.holdComputed(s.Node(step.Lits[0]))
	case plan.Lemma, plan.Erase, plan.Insert, plan.Strike, plan.Resolve:
		s.bytes += 4 * int64(len(step.Lits)+len(step.Numbers))
		s.Engine.Meter.Spend(len(step.Numbers), 0)
	case plan.Value, plan.Witness, plan.Refute, plan.Enumerate:
		return nil // what the ending speaks of stays live for the proof
	default:
	}
	for _, factor := range s.Factors[added:] {
		s.Hold(factor.Ref)
	}
	for _, id := range factors {
		if s.Factors[id].Live {
			s.holdComputed(s.Factors[id].Ref)
		}
	}
	for _, r := range before {
		s.Release(r)
	}
	for gate := first; gate < len(s.entries); gate++ {
		if s.entries[gate].holders == 0 {
			s.retire(gate)
		}
	}
	return nil
}

// Taken returns the factors that a step, other than an ending, would change or
// remove. Those that it would add get the next numbers.
func (s *Store) Taken(step plan.Step) []int32 {
	switch step.Kind {
	case plan.Build, plan.Lemma, plan.Adopt, plan.Insert, plan.Enumerate, plan.Unfold, plan.Oppose, plan.Instance, plan.Conclude:
		return nil
	case plan.Erase, plan.Strike:
		return step.Numbers[:1]
	case plan.Resolve:
		positive, _ := s.ClausesWith(step.Lits[0]) // the step will report an error
		negative, _ := s.ClausesWith(-step.Lits[0])
		return slices.Concat(positive, negative)
	default:
		return step.Numbers
	}
}

const stepWork = 24

func (s *Store) holdComputed(r plan.Ref) {
	s.Hold(r)
	if !s.Gate(r).IsLeaf() && s.entries[r.Gate()].live == nil {
		s.diagram(r)
	}
}

// Hold keeps a gate's diagram live until Release. The store holds the factors,
// and each node once when it is built.
func (s *Store) Hold(r plan.Ref) { s.entries[r.Gate()].holders++ }

// Release undoes one Hold.
func (s *Store) Release(r plan.Ref) {
	s.entries[r.Gate()].holders--
	if s.entries[r.Gate()].holders == 0 {
		s.retire(r.Gate())
	}
}

// retire lets go of a gate's live diagram, into the archive if the proof needs it.
func (s *Store) retire(gate int) {
	e := &s.entries[gate]
	if e.live == nil {
		return
	}
	if e.needed && s.archive != nil {
		e.kept = append(e.kept, s.archive.keep(e.live))
	}
	s.bytes -= e.live.Bytes()
	if !e.lent {
		s.Engine.Recycle(e.live)
	}
	e.live, e.needed, e.lent = nil, false, false
}

func (s *Store) setLive(gate int, d *dd.Diagram) {
	if s.entries[gate].live != d {
		s.retire(gate)
		s.entries[gate].live = d
		s.bytes += d.Bytes()
		s.Largest = max(s.Largest, len(d.Nodes))
	}
}

// Diagram returns the diagram of r, which is held or an operand of the last
// step, in the current order.
func (s *Store) Diagram(r plan.Ref) dd.Operand {
	o := s.diagram(r)
	s.entries[r.Gate()].lent = true
	return o
}

// Is reports whether such an r is the constant 1, or 0.
func (s *Store) Is(r plan.Ref, value bool) bool { return s.diagram(r).Is(value) }

// diagram is Diagram for a caller that is done with it while r is still held.
func (s *Store) diagram(r plan.Ref) dd.Operand {
	gate := r.Gate()
	if d := s.entries[gate].live; d == nil || s.Gate(r).IsLeaf() && !d.Follows(s.Engine.Order) {
		operands := make([]operandUse, 0, 2)
		d = s.compute(s.Engine, gate, func(operand plan.Ref, needed bool) dd.Operand {
			operands = append(operands, operandUse{operand.Gate(), needed})
			return s.diagram(operand)
		})
		s.entries[gate].size = int32(d.Size())
		s.noteOperands(gate, operands)
		s.setLive(gate, d)
	} else {
		s.setLive(gate, s.Engine.Reorder(d))
	}
	return dd.Operand{Diagram: s.entries[gate].live, Negated: r.Negated()}
}

// Peek returns r's diagram, in any order, if it has been computed. Its nodes last until the next step.
func (s *Store) Peek(r plan.Ref) *dd.Diagram { return s.entries[r.Gate()].live }

// Replace gives r a diagram of the same function, in the current order.
func (s *Store) Replace(r plan.Ref, d *dd.Diagram) {
	s.setLive(r.Gate(), d)
	s.entries[r.Gate()].lent = true
}

// compute returns a gate's diagram. It tells operand whether the proof will need that one.
func (s *Store) compute(e *dd.Engine, gate int, operand func(r plan.Ref, needed bool) dd.Operand) *dd.Diagram {
	switch g := &s.Gates[gate]; g.Kind {
	case plan.ClausesGate:
		return e.Clauses(g.Vars, g.Clauses)
	case plan.ParityGate:
		return e.Parity(g.Vars)
	case plan.ProductGate:
		return e.Product(operand(g.A, true), operand(g.B, true))
	case plan.XorGate:
		return e.Xor(operand(g.A, true), operand(g.B, true))
	case plan.ForallGate:
		return e.Forall(g.Lits[0], operand(g.A, true))
	case plan.RestrictGate:
		return e.Restrict(g.Lits, operand(g.A, true))
	default:
		if product := s.Gate(g.A); s.entries[gate].isSubstituted {
			return e.Substitute(g.Lits, operand(product.A, true), operand(product.B, true))
		}
		cancels := g.Weights != nil && g.Weights[0].CmpAbs(g.Weights[1]) == 0
		return e.Sum(g.Lits[0], g.Weights, operand(g.A, cancels))
	}
}

// moveToBottom follows an order step.
func (s *Store) moveToBottom(vars []plan.Lit) {
	order := slices.Clone(s.Engine.Order)
	for i, x := range vars {
		order[x] = s.Clock() - int32(len(vars)-1-i)
	}
	s.Engine.Order, s.orders = order, append(s.orders, epoch{s.Clock(), order})
	s.bytes += 8 * int64(len(order))
}

// Rewind takes back all steps after the first n. Only an assume step and an
// ending may follow, and they compute nothing: the diagrams that they need
// come from the archive. fresh must be a state to which no step has been applied.
func (s *Store) Rewind(fresh *plan.State, n int, ending ...plan.Step) error {
	s.State, s.Steps = fresh, append(s.Steps[:n], ending...)
	for i, step := range s.Steps {
		if i == n {
			s.entries = s.entries[:len(fresh.Gates)]
		}
		if err := fresh.Apply(step); err != nil {
			return err
		}
	}
	s.entries = append(slices.Clip(s.entries), make([]entry, len(fresh.Gates)-len(s.entries))...)
	return nil
}

// Preserve makes sure that r's diagram outlasts its factor, for Rewind.
func (s *Store) Preserve(r plan.Ref) {
	if e := &s.entries[r.Gate()]; e.live != nil {
		e.needed = true
	}
}
