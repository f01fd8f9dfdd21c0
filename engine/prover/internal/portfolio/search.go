package portfolio

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio/race"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// ErrMemory says that every method needed more memory than it may have.
var ErrMemory = memory.ErrExhausted

// ErrRivalWon says that the search has been overtaken by Options.Rival.
var ErrRivalWon = errors.New("the rival has won")

// Options steer the search.
type Options struct {
	Order     []model.Lit // distinct variables, top down; may be partial or nil
	Format    int         // the newest format version whose steps the plan may have
	Playable  bool        // it may have only steps from which the winner's strategy can be derived
	Marginals bool        // keep what the marginals need
	Threads   int         // at least 1
	Memory    int64       // in bytes; 0 for no limit
	Archive   bool        // keep what the proof needs
	TempDir   string
	Rows      []Row      // nil for the portfolio that suits the problem
	Trial     *Trial     // nil unless the search is to be short
	Rival     race.Rival // or nil
}

// A Solution is a plan that has ended, with its diagrams.
type Solution struct {
	*store.Store
	Archive *store.Archive // nil unless asked for; the caller closes it
	Method  string
	Work    int64
}

// A Status describes the run that has come furthest.
type Status struct {
	Method           string
	Eliminated, Vars int
	Largest          int   // nodes or pairs in one operation
	Memory           int64 // of all runs
}

// A Search runs a portfolio.
type Search struct {
	task    *method.Task
	options Options
	turn    int64       // the work of an early turn, for each share
	result  race.Result // of the last race
	spent   int64       // the work of all races, as the rival was last told
	cramped chan struct{}
	memory  atomic.Int64
	begun   atomic.Int64          // runs that have not ended
	unspilt atomic.Pointer[error] // why diagrams no longer go to the temporary file

	mutex  sync.Mutex
	status Status
}

// New prepares a search.
func New(p *model.Problem, weights *model.Scaled, options Options) *Search {
	request := Request{Problem: p, Format: options.Format, HasOrder: options.Order != nil, Playable: options.Playable, Marginals: options.Marginals}
	if options.Rows == nil {
		options.Rows = request.Rows()
	}
	if options.Trial != nil {
		options.Rows = options.Trial.rows(options.Rows)
	}
	task := method.NewTask(p, weights, options.Order, options.Format, options.Marginals)
	return &Search{task: task, options: options, turn: request.turn(), cramped: make(chan struct{})}
}

// Run returns the winning plan. When a scout wins, the other rows race again from
// what it has found. The error is the context's cause, one of this package's or
// a *problem.LimitError, or wraps plan.ErrIllegal if a method is at fault.
func (s *Search) Run(ctx context.Context) (*Solution, error) {
	rows := slices.Clone(s.options.Rows)
	for {
		e := s.race(ctx, rows)
		switch {
		case isFault(s.result.Failure):
			if e != nil {
				e.free()
			}
			return nil, s.result.Failure
		case s.result.Winner == race.RivalWon:
			return nil, ErrRivalWon
		case e == nil && ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case e == nil:
			return nil, cmp.Or(s.result.Failure, ErrUnfinished)
		case e.outcome == method.Finished:
			return &Solution{Store: e.draft.Store, Archive: e.archive, Method: e.row.Name, Work: e.draft.Meter.Work()}, nil
		}
		s.task.Prelude = e.draft.Steps
		e.free()
		rows = slices.Delete(rows, s.result.Winner, s.result.Winner+1)
	}
}

// race runs rows until one has won, and returns its entrant, or until all have failed.
func (s *Search) race(ctx context.Context, rows []Row) *entrant {
	defer s.task.Rewrites.Clear() // the next race has another prelude
	rules := race.Rules{Threads: s.options.Threads, IsFatal: s.isFatal, Turn: s.turn}
	if s.options.Rival != nil {
		before := s.spent
		rules.Rival = func(work int64) bool {
			s.spent = before + work
			return s.options.Rival(s.spent)
		}
	}
	entrants, entries := make([]*entrant, len(rows)), make([]race.Entrant, len(rows))
	for i, row := range rows {
		e := &entrant{search: s, row: row, rivals: len(rows)}
		entrants[i] = e
		entries[i] = race.Entrant{Share: row.Share, HeadStart: row.HeadStart, From: row.From, Until: row.Until, Run: e.run, Free: e.free}
	}
	s.result = race.Run(ctx, rules, entries)
	if s.result.Winner < 0 {
		return nil
	}
	return entrants[s.result.Winner]
}

// isFault reports whether a run has taken an illegal step. That ends the search,
// even if another run could win, so that no fault of ours goes unseen.
func isFault(err error) bool { return errors.Is(err, plan.ErrIllegal) }

// isFatal reports whether a run's error ends the search. Only a run that was too
// large leaves the field to the others.
func (s *Search) isFatal(err error) bool {
	if errors.Is(err, ErrMemory) && !s.Cramped() {
		close(s.cramped)
	}
	_, isLimit := errors.AsType[*problem.LimitError](err)
	return !errors.Is(err, ErrMemory) && !isLimit
}

// OnceCramped returns a channel that is closed when the memory limit first stops a method.
func (s *Search) OnceCramped() <-chan struct{} { return s.cramped }

// Cramped reports whether that has happened.
func (s *Search) Cramped() bool {
	select {
	case <-s.cramped:
		return true
	default:
		return false
	}
}

// SpillFailure returns the error that has kept diagrams in memory, if any.
func (s *Search) SpillFailure() error {
	if err := s.unspilt.Load(); err != nil {
		return *err
	}
	return nil
}

// Status may be called at any time, from any goroutine.
func (s *Search) Status() Status {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.status
}

func (s *Search) report(status Status) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if status.Method == s.status.Method || status.Eliminated >= s.status.Eliminated {
		s.status = status
	}
	s.status.Memory = s.memory.Load()
}
