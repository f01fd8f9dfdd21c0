package planner

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/preprocess"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio/race"
)

// A Search runs a portfolio.
type Search struct {
	*task
	options  Options
	rewrites preprocess.Cache // of the clauses after the prelude
	result   race.Result      // of the last race
	cramped  chan struct{}
	memory   atomic.Int64
	begun    atomic.Int64          // runs that have not ended
	unspilt  atomic.Pointer[error] // why diagrams no longer go to the temporary file

	mutex  sync.Mutex
	status Status
}

// Run returns the winning plan. Its error is the context's cause, ErrMemory or a
// *problem.LimitError.
func (s *Search) Run(ctx context.Context) (*Solution, error) {
	for strategies := s.options.Strategies; ; {
		e := s.race(ctx, strategies)
		switch {
		case e == nil && ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case e == nil:
			return nil, s.result.Failure
		case !e.scouted:
			return &Solution{Store: e.run.Store, Archive: e.archive, Strategy: e.strategy.Name, Work: e.work}, nil
		}
		s.prelude = e.run.Steps
		e.free()
		strategies = slices.DeleteFunc(slices.Clone(strategies), func(s Strategy) bool { return s.Scout == e.strategy.Scout })
	}
}

// race runs strategies until one has won, and returns it, or until all have failed.
func (s *Search) race(ctx context.Context, strategies []Strategy) *entrant {
	defer s.rewrites.Clear() // the next race has another prelude
	rules := race.Rules{Threads: s.options.Threads, IsFatal: s.isFatal, Turn: s.turn}
	entrants, entries := make([]*entrant, len(strategies)), make([]race.Entrant, len(strategies))
	for i, strategy := range strategies {
		e := &entrant{search: s, strategy: strategy, rivals: len(strategies)}
		entrants[i], entries[i] = e, race.Entrant{
			Share: strategy.Share, HeadStart: strategy.HeadStart, From: strategy.From, Until: strategy.Until,
			Run: e.solve, Free: e.free,
		}
	}
	if s.result = race.Run(ctx, rules, entries); s.result.Winner < 0 {
		return nil
	}
	return entrants[s.result.Winner]
}

// isFatal reports whether a run's error ends the search.
// A run that was too large, or that took an illegal step by a fault of its
// strategy, leaves the field to the others.
func (s *Search) isFatal(err error) bool {
	var limit *problem.LimitError
	if errors.Is(err, ErrMemory) && !s.Cramped() {
		close(s.cramped)
	}
	return !errors.Is(err, ErrMemory) && !errors.Is(err, plan.ErrIllegal) && !errors.As(err, &limit)
}

// OnceCramped returns a channel that is closed when the memory limit first stops a strategy.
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
	if status.Strategy == s.status.Strategy || status.Eliminated >= s.status.Eliminated {
		s.status = status
	}
	s.status.Memory = s.memory.Load()
}
