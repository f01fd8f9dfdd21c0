package diagram

import (
	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// PairsPerRound keeps the checker from becoming a solver: all computed gates
// together may take so many pairs for each of them and each round that they replace.
const PairsPerRound = 256

// Computed evaluates the computed gates of a circuit for the walk. It makes
// them in the plan's sequence, as far as the walk has asked.
type Computed struct {
	engine   *Engine
	circuit  *plan.Circuit
	diagrams []*Diagram // by gate
	uses     []int64    // by gate: those still to come
	next     int        // the gate to make
}

// New counts how often the walk and the computed gates will use each diagram.
func New(b *budget.Budget, f *field.Field, c *plan.Circuit) *Computed {
	s := &Computed{engine: NewEngine(b, f, c), circuit: c, diagrams: make([]*Diagram, len(c.Gates)), uses: make([]int64, len(c.Gates))}
	c.EachUse(func(by *plan.Gate, r plan.Ref) {
		g := c.Gate(r)
		if g.Computed && s.uses[r.Gate()] == 0 {
			s.engine.Limit += PairsPerRound * int64(1+c.RoundCount(g))
		}
		if g.Computed || by != nil && by.Computed {
			s.uses[r.Gate()]++
		}
	})
	return s
}

// At returns the multilinear extension of a computed gate at a point. It counts
// as a use. Past a limit it stops, as the methods of an [Engine] do.
func (s *Computed) At(gate int, point []field.Elem) field.Elem {
	for ; s.next <= gate; s.next++ {
		if g := &s.circuit.Gates[s.next]; g.Computed && s.uses[s.next] > 0 {
			s.engine.Enter(g)
			var operands [2]Operand
			for i, r := range g.Operands() {
				operands[i] = s.operand(r)
			}
			s.keep(s.next, s.engine.Gate(g, operands[0], operands[1]))
		}
	}
	return s.engine.At(s.use(gate), point)
}

// operand returns a diagram in the present order. A leaf's is made on its first use.
func (s *Computed) operand(r plan.Ref) Operand {
	if d := s.diagrams[r.Gate()]; d == nil {
		s.keep(r.Gate(), s.engine.Gate(s.circuit.Gate(r), Operand{}, Operand{}))
	} else {
		s.keep(r.Gate(), s.engine.Reordered(d))
	}
	return Operand{s.use(r.Gate()), r.Negated()}
}

// use returns a diagram, and lets go of it the last time.
func (s *Computed) use(gate int) *Diagram {
	d := s.diagrams[gate]
	s.uses[gate]--
	if s.uses[gate] == 0 {
		s.keep(gate, nil)
	}
	return d
}

func (s *Computed) keep(gate int, d *Diagram) {
	meter.Pay(s.engine.budget, 0, d.Bytes()-s.diagrams[gate].Bytes())
	s.diagrams[gate] = d
}
