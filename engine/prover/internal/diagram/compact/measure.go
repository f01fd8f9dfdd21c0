package compact

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/diagram"
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
	"github.com/sumcert/sumcert/transcript"
)

// measure computes the candidates as the checker would, and replaces the
// guessed costs. It spends at most so many pairs, and gives up on a gate that is far above its guess, as one may
// be whose operands were made in another order. The costs do not depend on the prime,
// unless two integers happen to agree modulo it.
func (s *chooser) measure(ctx context.Context, candidates []bool, most int64) error {
	tables := budget.New(ctx, budget.Limits{Memory: mostMemory, Time: math.MaxInt64})
	e := diagram.NewEngine(tables, field.Draw(transcript.New("sumcert trial").Squeeze), s.Circuit)
	diagrams, uses := make([]*diagram.Diagram, len(s.gates)), make([]int32, len(s.gates))
	var held int64
	for _, i := range s.inner {
		if candidates[i] {
			for _, r := range s.Gates[i].Operands() {
				uses[r.Gate()]++
			}
		}
	}
	keep := func(gate int, d *diagram.Diagram) {
		if uses[gate] > 0 {
			diagrams[gate], held = d, held+d.Bytes()-diagrams[gate].Bytes()
		}
	}
	compute := func(g *plan.Gate) (_ *diagram.Diagram, err error) {
		defer meter.Catch(&err)
		e.Enter(g)
		var operands [2]diagram.Operand
		for j, r := range g.Operands() {
			if d := diagrams[r.Gate()]; d == nil {
				keep(r.Gate(), e.Gate(s.Gate(r), diagram.Operand{}, diagram.Operand{}))
			} else {
				keep(r.Gate(), e.Reordered(d))
			}
			operands[j] = diagram.Operand{Diagram: diagrams[r.Gate()], Negated: r.Negated()}
		}
		return e.Gate(g, operands[0], operands[1]), nil
	}
	left := s.bytes
	for _, i := range s.inner {
		g, n, before := &s.Gates[i], &s.gates[i], e.Work
		guess, refs := n.cost, g.Operands()
		n.cost = never
		if !candidates[i] {
			continue
		}
		if !slices.ContainsFunc(refs, func(r plan.Ref) bool { return diagrams[r.Gate()] == nil && !s.Gate(r).IsLeaf() }) {
			e.Limit = min(before+min(24*guess+most/16, max(mostInOne, 2*guess)), most, (mostPairs+pairsPerByte*(left-n.bytes))*7/8)
			switch d, err := compute(g); {
			case err == nil:
				keep(int(i), d)
				n.cost, n.size, left = e.Work-before, int64(d.Size()), left-n.bytes
			case !errors.As(err, new(*problem.LimitError)):
				return err
			}
		}
		if _, peak := tables.Spent(); held+peak > s.memory {
			s.memory = held + peak + 1<<20
			if memory.Check() != nil {
				return memory.Check()
			}
		}
		for _, r := range refs {
			uses[r.Gate()]--
			if uses[r.Gate()] == 0 && diagrams[r.Gate()] != nil {
				diagrams[r.Gate()], held = nil, held-diagrams[r.Gate()].Bytes()
			}
		}
	}
	return nil
}
