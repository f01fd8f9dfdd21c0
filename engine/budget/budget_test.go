package budget_test

import (
	"context"
	"errors"
	"io"
	"math/bits"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/problem"
)

func isPast(err, kind error, limit int64) bool {
	past, ok := errors.AsType[*problem.LimitError](err)
	return ok && errors.Is(err, kind) && past.Max == limit
}

// A proof that is within the defaults must stay so, so they may only rise.
func TestDefaultsFollowTheFiles(t *testing.T) {
	for _, c := range []struct{ formula, proof, square int64 }{{0, 0, 0}, {0, 1 << 20, 0}, {4000, 1000, 1000 * 1000}, {1 << 20, 0, 1 << 30}} {
		work, memory := 1<<31+8192*(c.formula+c.proof)+32*c.square, 640<<20+1024*(c.formula+c.proof)+c.square
		if bits.UintSize == 32 {
			memory = min(memory, 2<<30)
		}
		full := func() *budget.Budget {
			b := budget.New(t.Context(), budget.Limits{})
			b.Allow(c.formula, 0)
			b.Allow(0, c.proof)
			if err := b.Spend(work, memory); err != nil || b.Memory() != memory {
				t.Fatalf("%v: got %v, with %d bytes", c, err, b.Memory())
			}
			return b
		}
		if err := full().Spend(1<<16, 0); !isPast(err, budget.ErrTime, work) {
			t.Errorf("%v: past the work, got %v", c, err)
		}
		if err := full().Spend(0, 1<<16); !isPast(err, budget.ErrMemory, memory) {
			t.Errorf("%v: past the memory, got %v", c, err)
		}
	}
}

func TestSmallChargesAddUpAndTheErrorSticks(t *testing.T) {
	b, spent := budget.New(t.Context(), budget.Limits{Memory: 1000}), 0
	b.Allow(1<<30, 1<<30)
	for ; b.Spend(0, 1) == nil; spent++ {
		if spent > 1<<17 {
			t.Fatal("the limit is not noticed")
		}
	}
	b.Release()
	if !isPast(b.Spend(0, 0), budget.ErrMemory, 1000) {
		t.Errorf("got %v", b.Err())
	}
}

func TestTimeReplacesWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := budget.New(t.Context(), budget.Limits{Time: time.Minute})
		if err := b.Spend(1<<60, 0); err != nil {
			t.Error(err)
		}
		time.Sleep(time.Minute + 1)
		if err := b.Err(); !isPast(err, budget.ErrTime, 60_000) {
			t.Errorf("got %v", err)
		}
	})
}

func TestTheContextEndsIt(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(io.ErrClosedPipe)
	if err := budget.New(ctx, budget.Limits{}).Share().Err(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestSharesGiveBackMemoryButNotWork(t *testing.T) {
	const tasks, each = 8, 1 << 20
	b := budget.New(t.Context(), budget.Limits{Memory: tasks * each})
	var running sync.WaitGroup
	for range tasks {
		running.Go(func() {
			for range 64 {
				share := b.Share()
				if err := share.Spend(1<<31/tasks/64, each); err != nil {
					t.Error(err)
				}
				share.Release()
			}
		})
	}
	running.Wait()
	if work, peak := b.Spent(); work != 1<<31 || peak < each || peak > tasks*each {
		t.Errorf("%d units and %d bytes were spent", work, peak)
	}
	if err := b.Spend(0, tasks*each); err != nil {
		t.Errorf("memory is still held: %v", err)
	}
	if err := b.Share().Spend(0, each); !errors.Is(err, budget.ErrMemory) {
		t.Errorf("a share has memory of its own: %v", err)
	}
	if err := b.Spend(1<<16, -tasks*each); !errors.Is(err, budget.ErrTime) {
		t.Errorf("work came back: %v", err)
	}
}
