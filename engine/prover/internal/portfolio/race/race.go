// Package race lets computations take turns under growing budgets of work,
// until one succeeds. It is untrusted.
//
// The turns have a fixed sequence: each entrant in round 0, each in round 1,
// and so on. Threads take the earliest turn that is free, and a win stands once
// all earlier turns are over. So the winner does not depend on the machine or
// on the number of threads.
package race

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
)

// ErrWithdrawn ends an entrant, and is no failure of the race.
var ErrWithdrawn = errors.New("the entrant has left the race")

// An Entrant is a computation.
type Entrant struct {
	Share     int   // of the work
	HeadStart int64 // the least work of its first turn
	// It sits out the rounds before From, and then catches up. It withdraws
	// when the round Until comes, unless that is 0.
	From, Until int

	// Run computes, and tells the clock of its work. It wins by returning nil.
	Run func(*Clock) error
	// Free is called once the entrant has lost and Run, if it began, has returned.
	Free func()
}

// Rules hold for all entrants.
type Rules struct {
	Threads int
	Turn    int64            // the work of an early turn, for each share
	IsFatal func(error) bool // whether one entrant's error ends the race
	Rival   Rival            // or nil
}

// The winner of a race is the number of an entrant, or one of these.
const (
	Nobody   = -1
	RivalWon = -2
)

// A Result says how a race ended.
type Result struct {
	Winner  int
	Turn    int64 // in which it won, from 0
	Failure error // the error that ended the race, or else the last entrant's to fail
}

type race struct {
	Rules
	ctx    context.Context
	clocks []*Clock

	winningTurn atomic.Int64 // 1 + the earliest turn that has won, or 0

	mutex   sync.Mutex
	changed sync.Cond
	result  Result
	fatal   bool

	rivalsRound int
	floor       sync.RWMutex // held by whoever uses all threads: the rival, or an entrant in Share
}

// Run goes on until an entrant has won, all have failed, or the context ends.
func Run(ctx context.Context, rules Rules, entrants []Entrant) Result {
	r := &race{Rules: rules, ctx: ctx, result: Result{Winner: Nobody}}
	r.changed.L = &r.mutex
	for i, e := range entrants {
		r.clocks = append(r.clocks, &Clock{race: r, entrant: e, number: i})
	}
	var workers sync.WaitGroup
	// An easy problem is done within the first turn, which no other thread joins.
	if r.takeTurn() {
		for range min(r.Threads, len(entrants)) - 1 {
			workers.Go(r.work)
		}
		r.work()
	}
	workers.Wait()
	for i, c := range r.clocks {
		if i != r.result.Winner && c.err == nil {
			c.abandon()
		}
	}
	return r.result
}

func (r *race) work() {
	for r.takeTurn() {
		continue
	}
}

// takeTurn runs one turn, and reports whether there may be more.
func (r *race) takeTurn() bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	defer r.changed.Broadcast()
	c, waiting := r.nextTurn()
	for ; c == nil && waiting; c, waiting = r.nextTurn() {
		r.changed.Wait()
	}
	if c == nil {
		return false
	}
	// Each round adds a fixed fraction, so that no thread waits long for the last turns.
	c.limit = max(c.limit+max(r.Turn*int64(c.entrant.Share), c.limit/4), c.entrant.HeadStart)
	c.running = true
	r.mutex.Unlock()
	finished := c.round >= c.entrant.From && c.now < c.limit && c.resume()
	if !finished && c.round+1 == c.entrant.Until {
		c.interrupt()
		finished, c.err = true, ErrWithdrawn
	}
	r.mutex.Lock()
	c.running, c.finished, c.workByRound = false, finished, append(c.workByRound, c.unfavouredWork())
	switch {
	case !finished:
		c.round++
	case c.err != nil:
		c.abandon()
		if !r.fatal && !errors.Is(c.err, ErrWithdrawn) {
			r.result.Failure, r.fatal = c.err, r.IsFatal(c.err)
		}
	case !r.overtaken(c.turn):
		r.win(c.number, c.turn)
	}
	for r.ctx.Err() == nil && !r.fatal && r.rivalIsNext() {
		r.takeRivalsTurn()
	}
	return r.result.Winner != c.number || c.turn > 0
}

// nextTurn returns the entrant with the earliest turn that can start. If there
// is none, it reports whether one may come.
func (r *race) nextTurn() (next *Clock, waiting bool) {
	if r.ctx.Err() != nil || r.fatal {
		return nil, false
	}
	for i, c := range r.clocks {
		if c.running {
			waiting = true
			continue
		}
		c.turn = r.turnOf(c.round, i)
		if !c.finished && !r.overtaken(c.turn) && (next == nil || c.turn < next.turn) {
			next = c
		}
	}
	return next, waiting
}

// turnOf returns a turn's place in the sequence. Each round has one for the rival.
func (r *race) turnOf(round, entrant int) int64 { return int64(round*(len(r.clocks)+1) + entrant) }

func (r *race) win(winner int, turn int64) {
	r.result.Winner, r.result.Turn = winner, turn
	r.winningTurn.Store(turn + 1)
}

func (r *race) overtaken(turn int64) bool {
	winning := r.winningTurn.Load()
	return winning != 0 && turn >= winning
}
