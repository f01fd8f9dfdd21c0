package portfolio

import (
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// SetUpBytes estimates what a run allocates before its meter is first asked.
func SetUpBytes(p *model.Problem) int64 {
	const perVariable, perConjunct = 128, 320
	return perVariable*int64(p.Variables) + perConjunct*int64(p.Conjuncts()+len(p.Nodes))
}

// stretchBytes estimates what a run allocates between two checkpoints, diagrams
// aside: a list of gates that grows, or a heuristic's view of the formula.
func stretchBytes(d *method.Draft) int64 {
	const perVariable, perGate = 64, 160
	return perVariable*int64(d.LastVariable()) + perGate*int64(len(d.Gates))
}

// need fails unless there is room for so many bytes in each run that may be at work.
func (s *Search) need(bytes int64) error {
	return memory.Need(bytes * min(int64(s.options.Threads), s.begun.Load()))
}
