// Package budget limits the memory and the time that checking a proof takes.
// It is trusted.
//
// Whatever is allocated or repeated on a file's say-so is charged to a [Budget].
// Memory is in bytes, and a unit of work is about a nanosecond. Both are
// estimates that do not depend on the machine. docs/limits.md has the defaults.
package budget

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"runtime"
	"sync"
	"time"

	"github.com/sumcert/sumcert/engine/problem"
)

// The error of a budget that is used up wraps one of these, which says what
// to raise, and a [*problem.LimitError].
var (
	ErrMemory = errors.New("it needs too much memory")
	ErrTime   = errors.New("it takes too long")
)

// Limits say what checking one proof may spend. The zero value has the
// defaults, which grow with the sizes of the files.
type Limits struct {
	Memory int64         // in bytes
	Time   time.Duration // by the clock; it replaces the default, which counts work
}

const (
	baseMemory    = 640 << 20
	baseWork      = 1 << 31
	memoryPerByte = 1 << 10 // of a file
	workPerByte   = 1 << 13
	workPerSquare = 32 // see earned

	// batch is how much is spent between two looks at the limits and the clock.
	batch = 1 << 16
)

// A Budget is charged by one goroutine. [Budget.Share] makes one for another.
// A nil *Budget has no limits.
type Budget struct {
	pool         *pool
	work, memory int64 // spent, and not yet in the pool's totals
	held         int64 // its part of the pool's memory
	err          error
}

// A pool is what the shares of a budget have in common.
type pool struct {
	ctx    context.Context
	limits Limits
	start  time.Time

	mutex          sync.Mutex
	formula, proof int64 // bytes of the files
	work, memory   int64
	peak           int64 // of memory
}

// New returns a budget whose clock starts now. Once ctx has ended, its cause is the budget's error.
func New(ctx context.Context, limits Limits) *Budget {
	return &Budget{pool: &pool{ctx: ctx, limits: limits, start: time.Now()}}
}

// Allow raises the defaults for further bytes of the formula's file and of the
// proof's. They must be bytes as they are stored, never what those expand to.
func (b *Budget) Allow(formula, proof int64) {
	if b != nil {
		b.pool.mutex.Lock()
		defer b.pool.mutex.Unlock()
		b.pool.formula += formula
		b.pool.proof += proof
	}
}

// Spend charges work and memory, and gives memory back if that is negative.
// It notices a limit within 2^16 units or bytes, and returns the same error from
// then on. The caller must stop.
func (b *Budget) Spend(work, memory int64) error {
	if b == nil {
		return nil
	}
	b.work += work
	b.memory += memory
	if b.work < batch && b.memory < batch {
		return b.err
	}
	return b.Err()
}

// Err looks at the limits, the clock and the context now. It reads the clock
// itself, since no timer fires while WebAssembly computes.
func (b *Budget) Err() error {
	if b == nil {
		return nil
	}
	p := b.pool
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.work += b.work
	p.memory += b.memory
	p.peak = max(p.peak, p.memory)
	b.held += b.memory
	b.work, b.memory = 0, 0
	if b.err == nil {
		b.err = p.exhausted()
	}
	return b.err
}

// exhausted returns the reason to stop, if there is one.
func (p *pool) exhausted() error {
	switch {
	case p.ctx.Err() != nil:
		return context.Cause(p.ctx)
	case p.memory > p.allowedMemory():
		return past(ErrMemory, p.allowedMemory(), "bytes of memory")
	case p.limits.Time == 0 && p.work > p.allowedWork():
		return past(ErrTime, p.allowedWork(), "units of work")
	case p.limits.Time != 0 && time.Since(p.start) > p.limits.Time:
		return past(ErrTime, p.limits.Time.Milliseconds(), "milliseconds")
	}
	return nil
}

func past(kind error, limit int64, what string) error {
	return fmt.Errorf("%w: %w", kind, &problem.LimitError{What: what, Max: limit})
}

// earned returns what raises the defaults: the bytes of the files, and a square.
// Every gate lists its variables, so a plan for a wide formula is quadratic in its size.
func (p *pool) earned() (bytes, square int64) {
	side := min(p.formula/4, 1<<15)
	return min(p.formula+p.proof, 1<<48), side * side
}

// allowedWork returns the default for work.
func (p *pool) allowedWork() int64 {
	bytes, square := p.earned()
	return baseWork + workPerByte*bytes + workPerSquare*square
}

func (p *pool) allowedMemory() int64 {
	if p.limits.Memory != 0 {
		return p.limits.Memory
	}
	bytes, square := p.earned()
	memory := baseMemory + memoryPerByte*bytes + square
	if runtime.GOARCH == "wasm" || bits.UintSize == 32 { // addresses have 32 bits
		return min(memory, 2<<30)
	}
	return memory
}

// Memory returns the limit on memory as it stands.
func (b *Budget) Memory() int64 {
	b.pool.mutex.Lock()
	defer b.pool.mutex.Unlock()
	return b.pool.allowedMemory()
}

// Spent returns the work so far, and the most memory that was held at once. It
// has all that b was charged, and what other shares have passed on.
func (b *Budget) Spent() (work, memory int64) {
	_ = b.Err() // it passes on what b has spent
	b.pool.mutex.Lock()
	defer b.pool.mutex.Unlock()
	return b.pool.work, b.pool.peak
}

// Share returns a budget that draws on the same totals, for another goroutine
// or for a task whose memory is to be given back by [Budget.Release]. Any
// goroutine may call it. A share's error is its own: others go on if they fit.
func (b *Budget) Share() *Budget {
	if b == nil {
		return nil
	}
	return &Budget{pool: b.pool}
}

// Release gives back all the memory that b has been charged.
func (b *Budget) Release() {
	if b != nil {
		b.memory = -b.held
		_ = b.Err() // it passes that on
	}
}
