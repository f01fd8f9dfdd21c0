package prover

import (
	"cmp"
	"math"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/compact"
	"github.com/sumcert/sumcert/format/proof"
)

// finalHeader returns the header with the plan that makes the smallest proof,
// and makes the store ready for that plan's walk.
func (c *call) finalHeader() (*proof.Header, error) {
	s := c.solution
	steps := s.Steps
	header := c.header(steps)
	var choice *compact.Choice
	if c.Format >= plan.Compute.Version() {
		var err error
		choice, err = compact.Choose(c.ctx, &s.Circuit, s.Size, paysFor(header))
		if err != nil {
			return nil, err
		}
	}
	if choice != nil {
		lower := func(steps []plan.Step) (*plan.Circuit, error) {
			return plan.Lower(budget.New(c.ctx, unlimited), c.problem, c.planned, plan.Encode(steps))
		}
		quicker, err := compact.Quicker(c.ctx, c.problem, steps, choice, lower)
		if err != nil {
			return nil, err
		}
		steps = append([]plan.Step{choice.Step}, quicker...)
		header = c.header(steps)
		circuit, err := lower(steps) // the walk must see what a checker will
		if err != nil {
			return nil, err
		}
		s.Circuit = *circuit
		for _, computed := range choice.Computed {
			if computed {
				c.Stats.Computed++
			}
		}
	}
	c.Stats.Steps, c.Stats.PlanBytes = len(steps), int64(len(header.Plan))
	return header, s.Restore(c.ctx, cmp.Or(c.Memory/4, math.MaxInt64))
}

// paysFor returns the test of a choice of computed gates. Old checkers cannot
// read version 2, so it has to halve a proof of more than 16 KiB, even if the
// messages would have shrunk to half by compression. So does a slower check.
func paysFor(h *proof.Header) func(*compact.Choice) bool {
	const leastProof, leastSaved = 16 << 10, 256
	fixed := int64(-1)
	return func(c *compact.Choice) bool {
		if h.Version >= plan.Compute.Version() && c.Cost <= c.Time {
			return c.Saved >= leastSaved+c.Left/16
		}
		if c.Saved/2 < max(c.Left, leastProof/2) {
			return false
		}
		if fixed < 0 {
			fixed = storedSize(h)
		}
		return c.Saved/2 >= fixed+c.Left && fixed+(c.Saved+c.Left)/2 > leastProof
	}
}

// storedSize returns the bytes of a header once it is compressed.
func storedSize(h *proof.Header) int64 {
	var size byteCount
	if w, err := proof.NewWriter(&size, h); err == nil { // or else writing the proof will fail too
		_ = w.Close()
	}
	return int64(size)
}

type byteCount int64

func (n *byteCount) Write(p []byte) (int, error) {
	*n += byteCount(len(p))
	return len(p), nil
}
