package planner

import (
	"context"
	"errors"
	"iter"
	"math/bits"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/store"
)

// These end a run, and are no failure of the search.
var (
	errOvertaken    = errors.New("another strategy has won")
	errNothingFound = errors.New("the scout has found nothing")
)

// An entrant is a run that can be paused. It is the run's meter: the run is a
// coroutine, which yields when the work of its turn is done.
type entrant struct {
	search   *Search
	strategy Strategy

	// The search's mutex guards these.
	round             int
	turn              int64
	running, finished bool

	// These belong to whoever runs the turn.
	run     *run
	archive *store.Archive
	next    func() (struct{}, bool)
	stop    func()
	yield   func(struct{}) bool
	err     error
	scouted bool // it has won with steps to start from, not with a whole plan

	work, checkAt  int64
	clock, limit   int64 // work, weighted against large diagrams
	until, stretch int64 // the clock at which this stretch of the turn ends, and its length
	doneBefore     int   // this stretch
	mostPairs      int
	memory         int64 // as last told to the search
}

// resume goes on until the clock reaches the limit, and reports whether the run has ended.
func (e *entrant) resume() bool {
	if e.next == nil {
		e.next, e.stop = iter.Pull(func(yield func(struct{}) bool) {
			e.yield = yield
			e.err = e.solve()
		})
	}
	e.until, e.stretch = e.limit, e.limit/5
	_, paused := e.next()
	if e.archive != nil {
		e.run.Tracing, e.archive.Ahead = false, false
	}
	return !paused
}

func (e *entrant) solve() (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stop:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	s := e.search
	state, err := plan.New(s.problem, s.weights)
	if err != nil {
		return err
	}
	if s.options.Archive {
		e.archive = store.NewArchive(s.options.TempDir)
	}
	engine := &dd.Engine{Meter: e, Prints: s.prints}
	e.run = &run{Store: store.New(state, engine, e.archive), task: s.task, Strategy: e.strategy, meter: e}
	// In the first turn, which it has to itself, a run prepares for winning.
	if e.archive != nil && e.turn == 0 {
		e.run.Tracing, e.archive.Ahead = true, s.options.Threads > 1
	}
	e.run.solve()
	e.scouted = true
	return nil
}

// Spend implements dd.Meter. A run whose diagrams are large is less likely to
// finish, so its clock runs faster: twice as fast for four times the size.
func (e *entrant) Spend(work, pairs int) {
	const largePairs = 1 << 15
	e.mostPairs = max(e.mostPairs, pairs)
	e.clock += int64(work) << (bits.Len(uint(pairs/largePairs)) / 2)
	if e.work += int64(work); e.work >= e.checkAt {
		e.check()
	}
}

// check looks at the limits. The points at which it does follow from the work alone.
func (e *entrant) check() {
	const interval = 1 << 15
	s, r := e.search, e.run
	e.checkAt = e.work + interval
	vars := s.problem.Variables + len(s.problem.Nodes)
	s.report(Status{Strategy: e.strategy.Name, Eliminated: r.done(), Vars: vars, Largest: max(e.mostPairs, r.Largest)})
	switch {
	case s.ctx.Err() != nil:
		panic(stop{context.Cause(s.ctx)})
	case s.overtaken(e.turn):
		panic(stop{errOvertaken})
	}
	if err := e.checkMemory(); err != nil {
		panic(stop{err})
	}
	if e.clock >= e.until && !e.extend(vars) && !e.yield(struct{}{}) {
		panic(stop{errOvertaken})
	}
}

// extend lets a run that nears its end at a steady pace go on for another
// stretch. That is a loan: the run sits out turns until its limit has caught up.
func (e *entrant) extend(vars int) bool {
	const mostStretches = 24
	done := e.run.done()
	steady := (done-e.doneBefore)*mostStretches >= max(1, vars-done)
	if e.doneBefore = done; steady {
		e.until = e.clock + e.stretch
	}
	return steady
}

// checkMemory spills when a quarter of the limit is in use. At two thirds it
// gives up if its own part is large: the rest is for garbage and for buffers that grow.
func (e *entrant) checkMemory() error {
	s, limit := e.search, e.search.options.Memory
	total, spillable := e.tellMemory()
	if limit > 0 && total > limit/4 && spillable > limit/64 {
		if err := e.archive.Spill(); err != nil {
			return err
		}
		total, _ = e.tellMemory()
	}
	if e.mostPairs > dd.MaxPairs || limit > 0 && total > limit/3*2 && e.memory >= total/int64(len(s.entrants)) {
		return ErrMemory
	}
	return nil
}

func (e *entrant) tellMemory() (total, spillable int64) {
	memory := e.run.Bytes() + e.run.extraBytes
	if e.archive != nil {
		var all int64
		all, spillable = e.archive.Bytes()
		memory += all
	}
	total = e.search.memory.Add(memory - e.memory)
	e.memory = memory
	return total, spillable
}

// abandon frees what the entrant holds.
func (e *entrant) abandon() {
	if e.stop != nil {
		e.stop()
	}
	if e.archive != nil {
		e.archive.Close()
	}
	e.search.memory.Add(-e.memory)
	e.run, e.archive, e.memory = nil, nil, 0
}
