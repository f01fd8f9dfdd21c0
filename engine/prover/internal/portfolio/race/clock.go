package race

import (
	"context"
	"iter"
	"math"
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
	workByRound       []int64

	// These belong to whoever runs the turn.
	next                func() (struct{}, bool)
	stop                func()
	yield               func(struct{}) bool
	err                 error
	work                int64
	charged, now, limit int64   // now is what is charged, less if the end is in sight
	whole               int64   // the last forecast
	marks               [2]mark // the older is from a third to a half of the work ago
}

// A mark notes how many tasks were done after some work.
type mark struct {
	charged int64
	done    int
}

// Tick counts work, and what the entrant is charged for it. Turns are measured in the latter.
func (c *Clock) Tick(work, charge int64) { c.work, c.charged = c.work+work, c.charged+charge }

// IsFirstTurn reports whether this is the race's first turn, which no other thread joins.
func (c *Clock) IsFirstTurn() bool { return c.turn == 0 }

// Check waits for the entrant's next turn, if this one is over. The entrant
// must call it at points that follow from its work alone, say how many of its
// tasks are done, and return the error if there is one.
func (c *Clock) Check(done, tasks int) error {
	c.race.waitForFloor()
	c.whole = c.forecast(done, tasks)
	c.now = min(c.charged, c.whole/favour)
	switch r := c.race; {
	case r.ctx.Err() != nil:
		return context.Cause(r.ctx)
	case r.overtaken(c.turn), c.now >= c.limit && !c.yield(struct{}{}):
		return ErrWithdrawn
	}
	return nil
}

// Remaining returns the work that the entrant was forecast still to need, at the last Check.
func (c *Clock) Remaining() int64 { return c.whole - c.charged }

// favour is how many times its share of work an entrant gets, if it is forecast to finish with that.
const favour = 8

// forecast returns the whole work that the entrant will need if it keeps its recent pace.
func (c *Clock) forecast(done, tasks int) int64 {
	if c.charged > c.marks[1].charged/2*3 {
		c.marks = [2]mark{c.marks[1], {c.charged, done}}
	}
	since := c.marks[0]
	if done <= since.done {
		return math.MaxInt64
	}
	perTask := (c.charged - since.charged) / int64(done-since.done)
	return c.charged + min(perTask, 1<<30)*int64(max(0, tasks-done))
}

// unfavouredWork returns the work, without the part that the entrant has had only because its end is in sight.
func (c *Clock) unfavouredWork() int64 {
	if c.now >= c.charged {
		return c.work
	}
	return int64(float64(c.work) * float64(c.now) / float64(c.charged))
}

// resume goes on until the clock reaches the limit, and reports whether the entrant has ended.
func (c *Clock) resume() bool {
	if c.next == nil {
		c.next, c.stop = iter.Pull(func(yield func(struct{}) bool) {
			c.yield = yield
			c.err = c.entrant.Run(c)
		})
	}
	_, paused := c.next()
	return !paused
}

// interrupt makes Run return, if it has begun.
func (c *Clock) interrupt() {
	if c.stop != nil {
		c.stop()
	}
}

func (c *Clock) abandon() {
	c.interrupt()
	c.entrant.Free()
}
