package planner

import (
	"math/bits"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio/race"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// An entrant is a run in a race. It is the run's meter, and holds it to the limits.
type entrant struct {
	search   *Search
	strategy Strategy
	rivals   int // with itself

	clock   *race.Clock
	run     *run
	archive *store.Archive
	scouted bool // it has won with steps to start from, not with a whole plan

	work, checkAt int64
	ticks         int64 // since the last check
	mostPairs     int
	memory        int64 // as last told to the search
}

func (e *entrant) solve(clock *race.Clock) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stop:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	defer memory.Catch(&err)
	s := e.search
	s.begun.Add(1)
	defer s.begun.Add(-1)
	if err := s.need(SetUpBytes(s.problem)); err != nil {
		return err
	}
	state, err := plan.New(s.problem, s.weights)
	if err != nil {
		return err
	}
	if e.clock = clock; s.options.Archive {
		e.archive = store.NewArchive(s.options.TempDir)
	}
	engine := &dd.Engine{Meter: e, Prints: s.prints}
	e.run = &run{Store: store.New(state, engine, e.archive), task: s.task, Strategy: e.strategy, meter: e, rewrites: &s.rewrites}
	e.run.Sparing = s.format >= plan.Compute.Version()
	e.prepareToWin(clock.IsFirstTurn())
	defer e.prepareToWin(false)
	e.run.solve()
	e.scouted = true
	return nil
}

// prepareToWin starts or ends work that speeds up the proof. A run does it
// only in the first turn, which it has to itself.
func (e *entrant) prepareToWin(on bool) {
	if e.archive != nil {
		e.archive.Ahead = on && e.search.options.Threads > 1
	}
}

// Spend implements dd.Meter. A run whose diagrams are large is less likely to
// finish, so its clock runs faster: twice as fast for four times the size.
func (e *entrant) Spend(work, pairs int) {
	const largePairs = 1 << 15
	e.mostPairs = max(e.mostPairs, pairs)
	e.ticks += int64(work) << (bits.Len(uint(pairs/largePairs)) / 2)
	if e.work += int64(work); e.work >= e.checkAt {
		e.check()
	}
}

// check looks at the limits. The points at which it does follow from the work alone.
func (e *entrant) check() {
	const interval = 1 << 15
	s, r := e.search, e.run
	e.clock.Tick(e.ticks << max(0, r.handicap) >> max(0, -r.handicap))
	e.checkAt, e.ticks = e.work+interval, 0
	vars := s.problem.Variables + len(s.problem.Nodes)
	s.report(Status{Strategy: e.strategy.Name, Eliminated: r.done(), Vars: vars, Largest: max(e.mostPairs, r.Largest)})
	if err := e.checkMemory(); err != nil {
		panic(stop{err})
	}
	if err := e.clock.Check(r.done(), vars); err != nil {
		panic(stop{err})
	}
	if !e.clock.IsFirstTurn() {
		e.prepareToWin(false)
	}
}

// checkMemory spills when a quarter of the limit is in use. At two thirds it
// gives up if its own part is large: the rest is for garbage and for buffers that grow.
func (e *entrant) checkMemory() error {
	limit := e.search.options.Memory
	total, spillable := e.tellMemory()
	if limit > 0 && total > limit/4 && spillable > limit/64 && e.search.SpillFailure() == nil {
		if err := e.archive.Spill(); err != nil {
			e.search.unspilt.Store(&err) // the run may fit all the same
		}
		total, _ = e.tellMemory()
	}
	if e.mostPairs > dd.MaxPairs || limit > 0 && total > limit/3*2 && e.memory >= total/int64(e.rivals) {
		return ErrMemory
	}
	return e.search.need(e.run.stretchBytes())
}

func (e *entrant) tellMemory() (total, spillable int64) {
	bytes := e.run.Bytes() + e.run.extraBytes
	if e.archive != nil {
		var all int64
		all, spillable = e.archive.Bytes()
		bytes += all
	}
	total = e.search.memory.Add(bytes - e.memory)
	e.memory = bytes
	return total, spillable
}

// free lets go of what the entrant holds.
func (e *entrant) free() {
	if e.archive != nil {
		e.archive.Close()
	}
	e.search.memory.Add(-e.memory)
	e.run, e.archive, e.memory = nil, nil, 0
}
