package protocol

import (
	"context"
	"math/big"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/transcript"
)

// WalkWithSplitWork claims the total 1 for a circuit that needs no messages,
// with only so much left of the limit on case analysis.
func WalkWithSplitWork(ctx context.Context, c *plan.Circuit, variables, left int) error {
	coins := transcript.New(Domain)
	w := newWalk(field.Draw(coins.Squeeze), c, variables, nil, coins)
	w.splitWork = maxSplitWork - left
	return w.run(ctx, big.NewInt(1))
}
