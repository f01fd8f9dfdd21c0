package store

import (
	"context"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// This file spares the archive the operands of thin gates: those with so few
// nodes for each round that the checker is likely to compute them. Whether it
// will is known only at the end, and Restore makes up for a wrong guess.

// A thinning is the account from which the guess is made.
type thinning struct {
	credit       int64 // in nodes
	thin, rounds int64 // of the thin gates so far, and of all
}

// An operandUse is an operand of the gate that is being computed.
type operandUse struct {
	gate   int
	needed bool // by the gate's rounds
}

// noteOperands marks the operands of a new diagram for the archive, unless its gate is thin.
func (s *Store) noteOperands(gate int, operands []operandUse) {
	const nodesPerRound, nodesPerGate, leastRounds = 8, 32, 1 << 15
	const overdraft = 1 << 17 // a long diagram may be joined well before its rounds come
	e, g, t := &s.entries[gate], &s.Gates[gate], &s.thinning
	if e.isSubstituted {
		g = s.Gate(g.A)
	}
	rounds, nodes := int64(s.RoundCount(g)), e.size
	e.thin = true
	for _, o := range operands {
		e.thin, nodes = e.thin && s.entries[o.gate].thin, max(nodes, s.entries[o.gate].size)
	}
	credit := t.credit + nodesPerRound*rounds + nodesPerGate - int64(nodes)
	e.thin = g.IsLeaf() || e.thin && credit >= -overdraft
	if e.thin && !g.IsLeaf() {
		t.credit, t.thin = credit, t.thin+rounds
	}
	t.rounds += rounds
	spare := s.Sparing && e.thin && t.thin >= max(leastRounds, t.rounds/2)
	for _, o := range operands {
		switch operand := &s.entries[o.gate]; {
		case !o.needed || s.archive == nil:
		case spare:
			operand.spared = true
		default:
			operand.needed = true
			s.bytes += operand.live.Values.Want()
		}
	}
}

// Size returns the number of nodes that a gate's diagram had when it was made, or 0 if it never was.
func (s *Store) Size(gate int) int { return int(s.entries[gate].size) }

// Restore computes again the diagrams that were spared and that the proof needs
// after all, now that the gates are marked as computed or not. It spills
// the archive whenever that holds more than room.
func (s *Store) Restore(ctx context.Context, room int64) (err error) {
	defer memory.Catch(&err)
	missing := make([]bool, len(s.Gates))
	for gate := len(s.Gates) - 1; gate > 0; gate-- {
		if g := &s.Gates[gate]; !g.IsKnown() || missing[gate] {
			for _, r := range g.Operands() {
				e := &s.entries[r.Gate()]
				missing[r.Gate()] = e.live == nil && e.kept == nil && !s.Gate(r).IsLeaf()
			}
		}
	}
	l := s.newLoader()
	for gate, isMissing := range missing {
		if !isMissing || !s.entries[gate].spared {
			continue
		}
		l.enter(&s.Gates[gate])
		d := l.load(plan.Ref(2*gate), &buffer{}).Diagram
		d.Values.Want()
		s.entries[gate].kept = []kept{s.archive.keep(d)}
		if _, spillable := s.archive.Bytes(); l.err == nil && spillable > room {
			l.err = s.archive.Spill()
		}
		if l.err != nil {
			return l.err
		} else if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	return nil
}
