package race

import (
	"context"
	"iter"
)

// A Clock counts an entrant's work. The entrant runs as a coroutine, which
// Check suspends between its turns.
type Clock struct {
	race    *race
	entrant Entrant
	number  int

	// The race's mutex guards these.
	round             int
	turn              int64
	running, finished bool

	// These belong to whoever runs the turn.
	next           func() (struct{}, bool)
	stop           func()
	yield          func(struct{}) bool
	err            error
	now, limit     int64
	until, stretch int64 // the time at which this stretch of the turn ends, and its length
	doneBefore     int   // this stretch
}

// Tick counts work.
func (c *Clock) Tick(work int64) { c.now += work }

// IsFirstTurn reports whether this is the race's first turn, which no other thread joins.
func (c *Clock) IsFirstTurn() bool { return c.turn == 0 }

// Check waits for the entrant's next turn, if this one is over. The entrant
// must call it at points that follow from its work alone, say how many of its
// tasks are done, and return the error if there is one.
func (c *Clock) Check(done, tasks int) error {
	switch r := c.race; {
	case r.ctx.Err() != nil:
		return context.Cause(r.ctx)
	case r.overtaken(c.turn), c.now >= c.until && !c.extend(done, tasks) && !c.yield(struct{}{}):
		return ErrWithdrawn
	}
	return nil
}

// extend lets an entrant that nears its end at a steady pace go on for another
// stretch. That is a loan: it sits out turns until its limit has caught up.
func (c *Clock) extend(done, tasks int) bool {
	const mostStretches = 24
	steady := (done-c.doneBefore)*mostStretches >= max(1, tasks-done)
	if c.doneBefore = done; steady {
		c.until = c.now + c.stretch
	}
	return steady
}

// resume goes on until the clock reaches the limit, and reports whether the entrant has ended.
func (c *Clock) resume() bool {
	if c.next == nil {
		c.next, c.stop = iter.Pull(func(yield func(struct{}) bool) {
			c.yield = yield
			c.err = c.entrant.Run(c)
		})
	}
	c.until, c.stretch = c.limit, c.limit/5
	_, paused := c.next()
	return !paused
}

func (c *Clock) abandon() {
	if c.stop != nil {
		c.stop()
	}
	c.entrant.Free()
}
