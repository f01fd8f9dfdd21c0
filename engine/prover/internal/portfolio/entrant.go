package portfolio

import (
	"fmt"

	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio/race"
)

// An entrant is the run of one row in a race. It holds the run to the limits.
type entrant struct {
	search *Search
	row    Row
	rivals int // with itself

	clock   *race.Clock
	draft   *method.Draft
	archive *store.Archive
	outcome method.Outcome
	memory  int64 // as last told to the search
}

// run is what the race calls. The entrant wins with a plan or a finding.
func (e *entrant) run(clock *race.Clock) (err error) {
	s := e.search
	s.begun.Add(1)
	defer s.begun.Add(-1)
	if err := s.need(SetUpBytes(s.task.Problem)); err != nil {
		return err
	}
	e.clock = clock
	if s.options.Archive {
		e.archive = store.NewArchive(s.options.TempDir)
	}
	e.draft, err = method.NewDraft(s.task, method.NewMeter(e.checkpoint, clock.Share), e.archive)
	if err != nil {
		return err
	}
	e.prepareToWin(clock.IsFirstTurn())
	defer e.prepareToWin(false)
	result, err := e.draft.Run(e.row.Method)
	e.outcome = result.Outcome
	switch {
	case isFault(err):
		return fmt.Errorf("the method %q: %w", e.row.Name, err)
	case err == nil && result.Outcome == method.Withdrawn:
		return fmt.Errorf("%w: %s", race.ErrWithdrawn, result.Reason)
	}
	return err
}

// prepareToWin starts or ends work that speeds up the proof. A run does it
// only in the first turn, which it has to itself.
func (e *entrant) prepareToWin(on bool) {
	if e.archive != nil {
		e.archive.Ahead = on && e.search.options.Threads > 1
	}
}

// checkpoint looks at the limits, and waits if the run's turn is over.
func (e *entrant) checkpoint(work, charge int64) error {
	d, p := e.draft, e.search.task.Problem
	e.clock.Tick(work, charge)
	done, all := d.Done(), p.Variables+len(p.Nodes)
	e.search.report(Status{Method: e.row.Name, Eliminated: done, Vars: all, Largest: max(d.Meter.MostPairs(), d.Largest)})
	if err := e.checkMemory(); err != nil {
		return err
	}
	if err := e.clock.Check(done, all); err != nil {
		return err
	}
	if !e.clock.IsFirstTurn() {
		e.prepareToWin(false)
	}
	return e.search.options.Trial.spend(work, e.clock.Remaining())
}

// checkMemory spills when a quarter of the limit is in use. At two thirds it
// gives up if its own part is large: the rest is for garbage and for buffers that grow.
func (e *entrant) checkMemory() error {
	limit := e.search.options.Memory
	spillAbove, worthSpilling, giveUpAbove := limit/4, limit/64, limit/3*2
	total, spillable := e.tellMemory()
	if limit > 0 && total > spillAbove && spillable > worthSpilling && e.search.SpillFailure() == nil {
		if err := e.archive.Spill(); err != nil {
			e.search.unspilt.Store(&err) // the run may fit all the same
		}
		total, _ = e.tellMemory()
	}
	if e.draft.Meter.MostPairs() > dd.MaxPairs || limit > 0 && total > giveUpAbove && e.memory >= total/int64(e.rivals) {
		return ErrMemory
	}
	return e.search.need(stretchBytes(e.draft))
}

func (e *entrant) tellMemory() (total, spillable int64) {
	bytes := e.draft.Bytes() + e.draft.Meter.Held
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
	e.draft, e.archive, e.memory = nil, nil, 0
}
