package enginetest

import (
	"math/rand/v2"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
)

// WithCompute returns a plan's steps and, somewhere before the ending, a compute
// step that leaves some gates their rounds.
func (p *Plan) WithCompute(r *rand.Rand) []plan.Step {
	step := plan.Step{Kind: plan.Compute}
	for range r.IntN(4) {
		gates := len(p.Circuit.Gates)
		step.Numbers = append(step.Numbers, int32(max(r.IntN(gates), r.IntN(gates))))
	}
	at := r.IntN(len(p.Steps))
	for at > 0 && p.Steps[at-1].Kind != plan.Join && p.Steps[at-1].Kind != plan.Order { // where no lemma or argument is lost
		at--
	}
	return slices.Insert(slices.Clone(p.Steps), at, step)
}
