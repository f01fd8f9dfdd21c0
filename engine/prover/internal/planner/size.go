package planner

import (
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// SetUpBytes estimates what a run allocates before its meter is first asked.
func SetUpBytes(p *model.Problem) int64 {
	const perVariable, perConjunct = 128, 320
	return perVariable*int64(p.Variables) + perConjunct*int64(p.Conjuncts()+len(p.Nodes))
}

// stretchBytes estimates what a run allocates between two checks, diagrams
// aside: a list of gates that grows, or a heuristic's view of the formula.
func (r *run) stretchBytes() int64 {
	const perVariable, perGate = 64, 160
	return perVariable*int64(r.problem.Variables) + perGate*int64(len(r.Gates))
}

// need fails unless there is room for so many bytes in each run that may be at work.
func (s *Search) need(bytes int64) error {
	return memory.Need(bytes * min(int64(s.options.Threads), s.begun.Load()))
}
