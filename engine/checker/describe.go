package checker

import (
	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/proof"
)

// This file describes a proof for people. Nothing in it bears on a verdict.

// StepBytes returns the bytes of a header's plan, before compression, by the
// name of each kind of step. What is no ordinary step counts as "other".
func StepBytes(b *budget.Budget, h *proof.Header) map[string]int {
	return plan.BytesByKind(b, h.Plan)
}

// ComputedGates returns how many of the gates in a proof for p are left for the
// checker to compute, and how many the walk goes through. It fails unless the proof has
// one ordinary plan, whose steps are legal.
func ComputedGates(b *budget.Budget, p *problem.Problem, h *proof.Header) (computed, others int, err error) {
	c, err := plan.Lower(b, (*model.Sealed)(p).Open(), &model.Scaled{}, h.Plan) // weights make no gate
	if err != nil {
		return 0, 0, classify(err)
	}
	seen := make([]bool, len(c.Gates))
	c.EachUse(func(_ *plan.Gate, r plan.Ref) {
		switch g := c.Gate(r); {
		case seen[r.Gate()] || g.IsLeaf():
		case g.Computed:
			computed++
		default:
			others++
		}
		seen[r.Gate()] = true
	})
	return computed, others, nil
}
