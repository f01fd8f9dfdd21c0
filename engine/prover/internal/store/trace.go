package store

import (
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/dd"
)

// A trace is a dd.Trace whose children are in the archive.
type trace struct {
	dd.Trace
	place
}

// keepTrace archives the pairs that the engine has just found, if rounds will need them.
func (s *Store) keepTrace(pairs int) {
	const leastTraced = 200
	if !s.Tracing || pairs < leastTraced {
		return
	}
	gate := s.computing
	if s.entries[gate].isSubstituted {
		gate = s.Gates[gate].A.Gate()
	}
	g := &s.Gates[gate]
	if g.Kind == plan.SumGate || g.Kind == plan.RestrictGate {
		return
	}
	var last plan.Lit
	for _, x := range s.Shared(g) {
		if s.Engine.Order[x] > s.Engine.Order[last] {
			last = x
		}
	}
	t := s.Engine.Trace(last)
	if t.Children == nil {
		return
	}
	if s.traces == nil {
		s.traces = map[int]trace{}
	}
	where := s.archive.pack(t.Children, t.Pairs)
	s.mostTraced, t.Children = max(s.mostTraced, len(t.Children)), nil
	s.traces[gate], s.bytes = trace{t, where}, s.bytes+t.Bytes()
}
