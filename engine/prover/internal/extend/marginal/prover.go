package marginal

import (
	"iter"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
)

// A Prover answers the rounds on the marginals from a program, and the walk from its plan's diagrams.
type Prover struct {
	program *Program
	next    func() (zSlope, dSlope field.Elem, ok bool)
	stop    func()

	open     func() *store.Prover
	diagrams *store.Prover
}

// NewProver returns a prover that calls open once the weights are drawn. It
// changes the generic weights, and must be closed.
func (p *Program) NewProver(open func() *store.Prover) *Prover {
	return &Prover{program: p, stop: func() {}, open: open}
}

// Reply implements protocol.Prover.
func (p *Prover) Reply(q *protocol.Query, message []byte) error {
	if q.Topic == protocol.Scale {
		if p.next == nil {
			p.next, p.stop = iter.Pull2(p.program.rounds(q.Field, q.Point))
		}
		zSlope, dSlope, _ := p.next() // both 0 after the last: the rest have no say in the total
		q.Field.Encode(message, zSlope)
		q.Field.Encode(message[field.Size:], dSlope)
		return nil
	}
	if p.diagrams == nil {
		p.stop()
		// The diagrams are right for any weights. They get the verifier's through the numbers that they point to.
		for i := range q.Circuit.Gates {
			if g := &q.Circuit.Gates[i]; g.Weights != nil {
				p.program.generic.Weights[g.Lits[0]][1].Set(g.Weights[1])
			}
		}
		p.diagrams = p.open()
	}
	return p.diagrams.Reply(q, message)
}

// Close waits for the prover's goroutines.
func (p *Prover) Close() {
	p.stop()
	if p.diagrams != nil {
		p.diagrams.Close()
	}
}
