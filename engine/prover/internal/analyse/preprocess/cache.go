package preprocess

import (
	"iter"
	"sync"

	"github.com/sumcert/sumcert/engine/internal/plan"
)

// A Cache simplifies one formula for several callers, once for each set of
// options. The zero value is ready, and is safe for several goroutines.
//
// Whoever is furthest does the work, a piece at a time. All are told of the same
// pieces, so a caller's course does not depend on who was first.
type Cache struct {
	mutex sync.Mutex
	jobs  map[Options]*job
}

const piece = 1 << 14 // of work

type job struct {
	mutex  sync.Mutex
	next   func() (struct{}, bool)
	stop   func()
	pieces int // done so far
	steps  []plan.Step
}

// stopped unwinds a job that nobody needs any more.
type stopped struct{}

// Steps returns the steps of [Simplify], which the caller must not change. The
// formula must be the same in all calls, and must not share what a caller changes later.
func (c *Cache) Steps(formula func() Formula, options Options, spend func(work int)) []plan.Step {
	j := c.job(formula, options)
	for n := 1; j.reaches(n); n++ {
		spend(piece)
	}
	return j.steps
}

func (c *Cache) job(formula func() Formula, options Options) *job {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.jobs == nil {
		c.jobs = map[Options]*job{}
	}
	if c.jobs[options] == nil {
		j, f := &job{}, formula()
		j.next, j.stop = iter.Pull(func(yield func(struct{}) bool) { j.run(f, options, yield) })
		c.jobs[options] = j
	}
	return c.jobs[options]
}

func (j *job) run(f Formula, options Options, yield func(struct{}) bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (stopped{}) {
			panic(cause)
		}
	}()
	unreported := 0
	j.steps = Simplify(f, options, func(work int) {
		for unreported += work; unreported >= piece; unreported -= piece {
			if !yield(struct{}{}) {
				panic(stopped{})
			}
		}
	}).Steps
}

// reaches reports whether the job has n pieces of work, and does the last if nobody has.
func (j *job) reaches(n int) bool {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.pieces < n {
		if _, more := j.next(); more {
			j.pieces++
		}
	}
	return j.pieces >= n
}

// Clear lets go of all jobs, so that the cache can serve another formula. No call may be going on.
func (c *Cache) Clear() {
	for _, j := range c.jobs {
		j.stop()
	}
	c.jobs = nil
}
