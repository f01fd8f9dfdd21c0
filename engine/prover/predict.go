package prover

import (
	"context"
	"errors"
	"math/bits"
	"sync"

	"github.com/sumcert/sumcert/engine/internal/derive"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/split"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
)

// findPlan runs the search. One that can fall back on parts does not wait for
// each method to fill the memory: once the first has, a sample may predict
// that the others will. Before that, the limit has no say in the proof.
func (c *call) findPlan() (*portfolio.Solution, error) {
	if !c.maySplit || c.Memory == 0 {
		return c.search.Run(c.ctx)
	}
	ctx, cancel := context.WithCancelCause(c.ctx)
	var sampler sync.WaitGroup
	defer sampler.Wait()
	defer cancel(nil)
	sampler.Go(func() {
		select {
		case <-c.search.OnceCramped():
			if looksTooLarge(ctx, c.problem, c.Options) {
				cancel(ErrMemory)
			}
		case <-ctx.Done():
		}
	})
	return c.search.Run(ctx)
}

// looksTooLarge solves one small part of a count. Its largest diagram shows how
// fast diagrams grow with the width, and so how large the whole's would be.
func looksTooLarge(ctx context.Context, p *model.Problem, o Options) bool {
	// A call holds about 128 bytes for each node of its largest diagram, and the
	// sample tends to predict a quarter of the nodes.
	const sampled, bytesPerPredictedNode = 256, 512
	splitter, err := split.New(ctx, p, model.Counted)
	if err != nil {
		return false
	}
	whole := splitter.Whole()
	sample := splitter.Hardest(whole, sampled)
	if sample.Width == 0 || sample.Width >= whole.Width {
		return false
	}
	q := (*problem.Problem)(derive.Under(p, sample.Cube).Wrap())
	result, err := attempt(ctx, q, Options{Order: o.Order, Format: o.Format, Threads: 1, Memory: (o.Memory + 3) / 4}, nil)
	if err != nil {
		return errors.Is(err, ErrMemory)
	}
	log := func(n int64) int { return bits.Len64(uint64(n)) - 1 }
	doublings := min(log(result.Stats.LargestDiagram), sample.Width)
	return doublings*whole.Width >= log(o.Memory/bytesPerPredictedNode)*sample.Width
}
