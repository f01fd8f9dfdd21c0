package prover

import (
	"context"
	"io"

	"github.com/sumcert/sumcert/engine/problem"
)

var LooksTooLarge = looksTooLarge

// ProveByConditioning is Prove for a count whose whole never finishes. limit is the first on a part's work.
func ProveByConditioning(ctx context.Context, p *problem.Problem, w io.Writer, options Options, limit int64) (_ Result, won bool, _ error) {
	d, err := newDivision(ctx, p, w, options, proveWhole)
	if err != nil {
		return Result{}, false, err
	}
	defer d.contents.Close()
	parts := newConditioning(d, limit)
	if !parts.turn(1 << 50) {
		return Result{}, false, nil
	}
	result, err := parts.result()
	return result, true, err
}
