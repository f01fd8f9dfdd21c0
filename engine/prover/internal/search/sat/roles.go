package sat

import "github.com/sumcert/sumcert/engine/prover/internal/system/memory"

// A role says when the search decides a variable.
type role uint8

const (
	input     role = iota // whenever it is open
	gate                  // only once it has been in a conflict, and while an input is open
	condition             // never
)

// NewVar returns the positive literal of a new variable, which every model assigns.
func (s *Solver) NewVar() Lit {
	l := s.newVariable(input)
	s.queue.insert(l.variable())
	s.inputs = append(s.inputs, l)
	return l
}

// NewGate is NewVar for a variable that a model may leave open. The caller
// promises that, once the others are assigned and unit propagation finds no
// conflict, the open ones can satisfy the remaining clauses. That holds for the
// gates of a circuit, and spares the solver those that nothing asks for.
func (s *Solver) NewGate() Lit { return s.newVariable(gate) }

// NewCondition is NewVar for a variable that is never negated in a clause. It
// is false only if that is assumed, and otherwise its clauses do not count.
func (s *Solver) NewCondition() Lit { return s.newVariable(condition) }

func (s *Solver) newVariable(r role) Lit {
	l := Lit(2 * len(s.vars))
	s.vars = append(memory.Double(s.vars, 1), variable{phase: l.Not(), role: r})
	s.isTrue = append(memory.Double(s.isTrue, 2), false, false)
	s.watches = append(memory.Double(s.watches, 2), nil, nil)
	s.queue.grow()
	if s.scores != nil {
		s.scores.grow(r == input)
	}
	if s.record != nil {
		s.record.vars = append(memory.Double(s.record.vars, 1), recordedVariable{})
	}
	return l
}

// hasOpenInput looks on from the input that was open the last time.
func (s *Solver) hasOpenInput() bool {
	for tried := range len(s.inputs) {
		if !s.isAssigned(s.inputs[s.openInput]) {
			s.unreported += tried
			return true
		}
		s.openInput++
		if s.openInput == len(s.inputs) {
			s.openInput = 0
		}
	}
	return false
}
