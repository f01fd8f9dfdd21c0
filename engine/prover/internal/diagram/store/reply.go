package store

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd/kernel"
)

// A Prover answers the verifier from the diagrams of a plan that has ended.
type Prover struct {
	// Portable turns the field's loops in assembly off. Set it before the first reply.
	Portable bool

	*loader
	pipeline    *pipeline
	polynomials *dd.Polynomials
	own         job // for the gates that the pipeline leaves
	elements    []field.Elem
}

// NewProver starts to prepare the gates, on up to the given number of
// goroutines besides the caller's and in about the given memory. The prover
// must be closed.
func (s *Store) NewProver(helpers int, memory int64) *Prover {
	s.Engine.Release()
	return &Prover{loader: s.newLoader(), pipeline: s.startPipeline(helpers, memory)}
}

// Close waits for the prover's goroutines.
func (p *Prover) Close() { p.pipeline.team.Close() }

// Reply implements protocol.Prover.
func (p *Prover) Reply(q *protocol.Query, message []byte) error {
	if p.polynomials == nil {
		p.polynomials = dd.NewPolynomials(kernel.New(q.Field, p.Portable), p.pipeline.team)
	}
	reply := slices.Grow(p.elements[:0], len(message)/field.Size)[:len(message)/field.Size]
	p.elements = reply
	g, self := &p.Gates[q.Gate], plan.Ref(2*q.Gate)
	if q.Done == 0 && (q.Topic == protocol.Round || q.Topic == protocol.Operands) {
		if err := p.open(q); err != nil {
			return err
		}
	}
	switch q.Topic {
	case protocol.Value:
		order := p.enter(g)
		reply[0] = p.polynomials.Value(p.load(self, &p.own.buffers[0]), order, q.Point)
	case protocol.Round:
		reply[0], reply[1] = p.polynomials.Round(q.Rounds[q.Done], q.Point)
	case protocol.Operands:
		a, b := p.polynomials.Operands(q.Point)
		if len(reply) == 1 && p.Gate(g.A).IsKnown() {
			a = b
		}
		copy(reply, []field.Elem{a, b})
	case protocol.Slopes:
		if q.Done == 0 {
			p.openMerge(q)
		}
		p.polynomials.Slopes(q.Rounds[q.Done], q.Point, reply)
	}
	for i, element := range reply {
		q.Field.Encode(message[i*field.Size:], element)
	}
	return p.err
}

func (p *Prover) open(q *protocol.Query) error {
	j := p.pipeline.take(q.Gate)
	if j == nil {
		j = &p.own
		p.prepare(j, q.Gate)
	} else {
		j.product.Fetch()
	}
	if j.err == nil {
		p.polynomials.Open(&j.product, q.Point)
	}
	return j.err
}

func (p *Prover) openMerge(q *protocol.Query) {
	g := &p.Gates[q.Gate]
	order := p.enter(g)
	d := p.load(plan.Ref(2*q.Gate), &p.own.buffers[0]).Diagram
	p.polynomials.OpenMerge(d, order, q.Rounds[0], len(q.Claims), func(claim int, x plan.Lit) field.Elem {
		i, _ := slices.BinarySearch(g.Vars, x)
		return q.Claims[claim].Point[i]
	})
}
