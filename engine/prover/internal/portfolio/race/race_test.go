package race

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
)

// needing returns an entrant that ends with err after some work.
func needing(work int, share int, err error, freed *atomic.Int32) Entrant {
	run := func(c *Clock) error {
		for range work {
			c.Tick(1, 1)
			if err := c.Check(0, 1); err != nil {
				return err
			}
		}
		return err
	}
	return Entrant{Share: share, Run: run, Free: func() { freed.Add(1) }}
}

var errFatal, errMild = errors.New("fatal"), errors.New("mild")

func rules(threads int) Rules {
	return Rules{Threads: threads, Turn: 10, IsFatal: func(err error) bool { return errors.Is(err, errFatal) }}
}

func TestTheLeastWorkForItsShareWinsOnAnyThreads(t *testing.T) {
	var turn int64
	for threads := 1; threads <= 5; threads++ {
		var freed atomic.Int32
		got := Run(t.Context(), rules(threads), []Entrant{
			needing(5000, 1, nil, &freed), needing(30, 1, errMild, &freed),
			needing(9000, 4, nil, &freed), needing(40, 1, ErrWithdrawn, &freed),
		})
		if threads == 1 {
			turn = got.Turn
		}
		if got.Winner != 2 || got.Turn != turn || !errors.Is(got.Failure, errMild) || freed.Load() != 3 {
			t.Errorf("%d threads: %+v, and %d freed", threads, got, freed.Load())
		}
	}
}

func TestAFatalErrorOrTheContextEndsTheRace(t *testing.T) {
	var freed atomic.Int32
	endless := needing(1<<30, 1, nil, &freed)
	if got := Run(t.Context(), rules(2), []Entrant{endless, needing(100, 1, errFatal, &freed)}); got.Winner >= 0 || !errors.Is(got.Failure, errFatal) {
		t.Errorf("after a fatal error: %+v", got)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got := Run(ctx, rules(2), []Entrant{endless}); got.Winner >= 0 || freed.Load() != 3 {
		t.Errorf("after the context has ended: %+v, and %d freed", got, freed.Load())
	}
}

func TestAnEntrantWhoseEndIsInSightGoesFirst(t *testing.T) {
	const tasks = 10_000
	var spent [2]int
	entrant := func(i int) Entrant {
		run := func(c *Clock) error {
			for ; i == 0 || spent[i] < tasks; spent[i]++ {
				c.Tick(1, 1)
				if err := c.Check(i*spent[i], tasks); err != nil {
					return err
				}
			}
			return nil
		}
		return Entrant{Share: 1, Run: run, Free: func() {}}
	}
	if got := Run(t.Context(), rules(1), []Entrant{entrant(0), entrant(1)}); got.Winner != 1 || spent[0] > tasks/4 {
		t.Errorf("%+v after the work %v", got, spent)
	}
}

func TestEntrantsKeepToTheirRounds(t *testing.T) {
	var freed atomic.Int32
	early, late := needing(100, 1, nil, &freed), needing(1, 1, nil, &freed)
	early.Until, late.From = 3, 20
	if got := Run(t.Context(), rules(2), []Entrant{early, late}); got.Winner != 1 || got.Turn != 3*20+1 || freed.Load() != 1 {
		t.Errorf("%+v, and %d freed", got, freed.Load())
	}
}

func TestTheRivalWinsOnlyInItsPlaceInTheSequence(t *testing.T) {
	// After the rounds 0, 1 and 2 the two entrants have had 30, 60 and 90 together.
	for _, c := range []struct{ needed, rivalNeeds, winner, calls int }{{55, 60, RivalWon, 2}, {55, 90, 1, 2}, {1 << 20, 90, RivalWon, 3}} {
		for threads := 1; threads <= 3; threads++ {
			var freed atomic.Int32
			calls, rules := 0, rules(threads)
			rules.Rival = func(work int64) bool {
				calls++
				if work != int64(30*calls) {
					t.Errorf("call %d is told of the work %d", calls, work)
				}
				return work >= int64(c.rivalNeeds)
			}
			got := Run(t.Context(), rules, []Entrant{needing(1<<20, 1, nil, &freed), needing(c.needed, 2, nil, &freed)})
			if got.Winner != c.winner || calls != c.calls {
				t.Errorf("%+v on %d threads: %+v after %d calls", c, threads, got, calls)
			}
		}
	}
}
