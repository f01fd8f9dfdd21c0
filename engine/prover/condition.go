package prover

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/sumcert/sumcert/engine/prover/internal/extend/condition"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/split"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
)

// This file lets the parts of a count compete with the whole, for speed.

// partMemory is what a part should have. With less for each, more run at once, and more run out.
const partMemory = 512 << 20

// A conditioning is the rival of the race on the whole.
type conditioning struct {
	*division
	tree    *condition.Tree[*part] // nil once it has failed
	options Options                // for each part
	cramped atomic.Bool            // the memory limit has stopped a method in a part
	fault   error                  // of ours, in a part
}

// newConditioning takes the first limit on the work of a part.
func newConditioning(d *division, limit int64) *conditioning {
	c := &conditioning{division: d, options: d.Options}
	c.options.Threads, c.options.Progress = 1, nil
	threads := int64(d.Threads)
	if d.Memory > 0 {
		room := (d.Memory + 2) / 3 // the whole may hold the rest
		threads = min(threads, max(1, room/partMemory))
		c.options.Memory = room / threads
	}
	c.tree = condition.New(d.whole, limit, int(threads), c.solvePart)
	return c
}

// turn implements race.Rival. If the parts cannot go on, the whole does alone.
func (c *conditioning) turn(work int64) (won bool) {
	if c.tree == nil {
		return false
	}
	finished, err := c.tree.Turn(c.ctx, work)
	switch {
	case errors.Is(err, ErrInternal):
		c.fault = err
		return true
	case errors.Is(err, ErrMemory):
		c.cramped.Store(true)
	}
	if err != nil {
		c.tree = nil
	}
	return finished
}

// result joins the parts, once they have won.
func (c *conditioning) result() (Result, error) {
	if c.fault != nil {
		return Result{}, c.fault
	}
	return c.join(c.tree.Parts())
}

// solvePart implements condition.Solver.
func (c *conditioning) solvePart(ctx context.Context, cube []split.Lit, terms condition.Terms) (condition.Attempt[*part], error) {
	o := c.options
	o.trial = &portfolio.Trial{Limit: terms.Limit, Method: terms.Method}
	p := &part{Leaf: split.Leaf{Cube: cube}, crowded: true, isTrial: true}
	err := c.finish(ctx, p, o)
	attempt := condition.Attempt[*part]{Solved: p.done, Work: o.trial.Work, Method: p.Stats.Strategy, Part: p}
	switch {
	case errors.Is(err, ErrMemory):
		c.cramped.Store(true)
		attempt.Work = max(attempt.Work, terms.Limit) // so that failing at once does not go on for ever
	case !errors.Is(err, portfolio.ErrUnfinished):
		return attempt, err
	}
	return attempt, nil
}
