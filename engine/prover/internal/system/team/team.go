// Package team shares short loops among goroutines. It is untrusted.
//
// A loop may last only microseconds, which is less than it takes to wake a
// thread. So helpers poll for a while before they sleep, and the goroutine that
// runs a loop does all that no helper has taken: it never waits for one to come.
package team

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A Team is one goroutine that runs loops and some that help. Nil is a team without helpers.
type Team struct {
	helpers int
	wake    chan struct{}
	stop    chan struct{}
	running sync.WaitGroup
	alone   int // for this many more loops

	_        [cacheLine]byte
	current  atomic.Pointer[loop]
	sleepers atomic.Int32
	_        [cacheLine]byte
}

const cacheLine = 128

type loop struct {
	body        func(part int)
	parts       int32
	taken, done atomic.Int32
}

// New returns a team with room for some helpers, which [Team.Go] starts. It must be closed.
func New(helpers int) *Team {
	if helpers <= 0 {
		return nil
	}
	return &Team{helpers: helpers, wake: make(chan struct{}, helpers), stop: make(chan struct{})}
}

// Go starts a helper, which does its own work first, unless that is nil. That
// work must wait only through [Receive].
func (t *Team) Go(own func()) {
	t.running.Go(func() {
		if own != nil {
			own()
		}
		Receive[struct{}](t, nil)
	})
}

// Close waits for the helpers to end.
func (t *Team) Close() {
	if t != nil {
		close(t.stop)
		t.running.Wait()
	}
}

// Parts returns into how many parts to divide n items, so that each has at least the given number.
func (t *Team) Parts(n, least int) int {
	if t == nil {
		return 1
	}
	const perMember = 4 // so that a helper that comes late still gets some
	return max(1, min(n/least, perMember*(t.helpers+1)))
}

// Run calls body for each part from 0 to before parts, in any sequence and
// perhaps at once. Only one goroutine at a time may call it.
func (t *Team) Run(parts int, body func(part int)) {
	if t == nil || parts == 1 || t.staysAlone() {
		for part := range parts {
			body(part)
		}
		return
	}
	l := &loop{body: body, parts: int32(parts)}
	t.current.Store(l)
	for range min(int(t.sleepers.Load()), parts-1) - len(t.wake) {
		t.wake <- struct{}{}
	}
	start := time.Now()
	l.work()
	if isDone := func() bool { return l.done.Load() == l.parts }; !poll(isDone) {
		worked := time.Since(start)
		for !poll(isDone) {
			runtime.Gosched()
		}
		// A helper that takes this long has lost its core, and on a busy machine it will again.
		if time.Since(start) > 4*worked+2*patience {
			t.alone = loopsAlone
		}
	}
}

const loopsAlone = 4096

func (t *Team) staysAlone() bool {
	t.alone = max(t.alone-1, 0)
	return t.alone > 0
}

// Range divides the items from 0 to before n as Parts does, and runs body on each part.
func (t *Team) Range(n, least int, body func(from, to int)) {
	parts := t.Parts(n, least)
	t.Run(parts, func(part int) { body(Bounds(n, parts, part)) })
}

// Bounds returns the items of one part.
func Bounds(n, parts, part int) (from, to int) {
	size := (n + parts - 1) / parts
	return min(n, part*size), min(n, (part+1)*size)
}

func (l *loop) isOpen() bool { return l != nil && l.taken.Load() < l.parts }

func (l *loop) work() {
	var done int32
	for part := l.taken.Add(1) - 1; part < l.parts; part = l.taken.Add(1) - 1 {
		l.body(int(part))
		done++
	}
	l.done.Add(done)
}

// poll reports whether a condition comes true within some microseconds.
func poll(holds func() bool) bool {
	const tries = 4096
	for range tries {
		if holds() {
			return true
		}
	}
	return false
}

// patience is for how long a goroutine polls before it sleeps.
const patience = 200 * time.Microsecond

// Await is <-c, for a value that is likely to come soon.
func Await[T any](c <-chan T) T {
	for start := time.Now(); !poll(func() bool { return len(c) > 0 }) && time.Since(start) < patience; {
		runtime.Gosched()
	}
	return <-c
}

// Receive helps with the team's loops until a channel has a value. It reports
// false if the team is closed first.
func Receive[T any](t *Team, c <-chan T) (value T, ok bool) {
	var seen *loop
	for {
		for idle := time.Now(); len(c) == 0 && time.Since(idle) < patience; {
			if !poll(func() bool { return t.current.Load() != seen || len(c) > 0 }) {
				runtime.Gosched()
				continue
			}
			seen = t.current.Load()
			if seen.isOpen() {
				seen.work()
				idle = time.Now()
			}
		}
		// A loop that starts from here on sees this sleeper, and one that has started is seen.
		t.sleepers.Add(1)
		if t.current.Load() != seen && len(c) == 0 {
			t.sleepers.Add(-1)
			continue
		}
		select {
		case value = <-c:
			t.sleepers.Add(-1)
			return value, true
		case <-t.stop:
			return value, false
		case <-t.wake:
			t.sleepers.Add(-1)
		}
	}
}
