package planner

import "github.com/sumcert/sumcert/engine/internal/model"

// SetUpBytes estimates what a run allocates before its meter is first asked.
func SetUpBytes(p *model.Problem) int64 {
	const perVariable, perConjunct = 128, 256
	return perVariable*int64(p.Variables) + perConjunct*int64(p.Conjuncts()+len(p.Nodes))
}
