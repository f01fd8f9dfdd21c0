package planner

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
)

// A Search runs a portfolio. Its turns have a fixed sequence: each entrant in
// round 0, each in round 1, and so on. Threads take the earliest turn that is
// free, and a win stands once all earlier turns are over.
type Search struct {
	*task
	options  Options
	ctx      context.Context
	entrants []*entrant

	memory      atomic.Int64
	winningTurn atomic.Int64 // 1 + the earliest turn that has won, or 0

	mutex   sync.Mutex
	changed sync.Cond
	winner  *entrant
	failure error
	fatal   bool
	status  Status
}

// budget returns the clock at which an entrant's next turn ends.
// Each round adds a fixed fraction, so that no thread waits long for the last turns.
func (s *Search) budget(e *entrant) int64 {
	const leastTurn, perConjunct = 100_000, 100
	base := int64(leastTurn + perConjunct*(s.problem.Conjuncts()+len(s.problem.Nodes)))
	return max(e.limit+max(base*int64(e.strategy.Share), e.limit/4), e.strategy.HeadStart)
}

// race runs strategies until one has won, and returns it, or until all have failed.
func (s *Search) race(strategies []Strategy) *entrant {
	s.entrants, s.winner = nil, nil
	s.winningTurn.Store(0)
	for _, strategy := range strategies {
		s.entrants = append(s.entrants, &entrant{search: s, strategy: strategy})
	}
	var workers sync.WaitGroup
	// An easy problem is done within the first turn, which no other thread joins.
	if s.takeTurn() {
		for range min(s.options.Threads, len(s.entrants)) - 1 {
			workers.Go(s.work)
		}
		s.work()
	}
	workers.Wait()
	for _, e := range s.entrants {
		if e != s.winner {
			e.abandon()
		}
	}
	return s.winner
}

func (s *Search) work() {
	for s.takeTurn() {
		continue
	}
}

// takeTurn runs one turn, and reports whether there may be more.
func (s *Search) takeTurn() bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	defer s.changed.Broadcast()
	e, waiting := s.nextTurn()
	for ; e == nil && waiting; e, waiting = s.nextTurn() {
		s.changed.Wait()
	}
	if e == nil {
		return false
	}
	e.running, e.limit = true, s.budget(e)
	s.mutex.Unlock()
	finished := e.clock < e.limit && e.resume()
	s.mutex.Lock()
	e.running, e.finished = false, finished
	switch {
	case !finished:
		e.round++
	case e.err == nil:
		if !s.overtaken(e.turn) {
			s.winner = e
			s.winningTurn.Store(e.turn + 1)
		}
	default:
		e.abandon()
		s.noteFailure(e.err)
	}
	return s.winner != e || e.turn > 0
}

// noteFailure keeps the reason why a run ended. A run that was too large, or
// that took an illegal step by a fault of its strategy, leaves the field to the
// others. Any other error, such as a full disk, ends the search.
func (s *Search) noteFailure(err error) {
	if s.fatal || errors.Is(err, errOvertaken) || errors.Is(err, errNothingFound) {
		return
	}
	var limit *problem.LimitError
	s.failure, s.fatal = err, !errors.Is(err, ErrMemory) && !errors.Is(err, plan.ErrIllegal) && !errors.As(err, &limit)
}

// nextTurn returns the entrant with the earliest turn that can start. If there
// is none, it reports whether one may come.
func (s *Search) nextTurn() (next *entrant, waiting bool) {
	if s.ctx.Err() != nil || s.fatal {
		return nil, false
	}
	for i, e := range s.entrants {
		if e.running {
			waiting = true
			continue
		}
		e.turn = int64(e.round*len(s.entrants) + i)
		if !e.finished && !s.overtaken(e.turn) && (next == nil || e.turn < next.turn) {
			next = e
		}
	}
	return next, waiting
}

func (s *Search) overtaken(turn int64) bool {
	winning := s.winningTurn.Load()
	return winning != 0 && turn >= winning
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
