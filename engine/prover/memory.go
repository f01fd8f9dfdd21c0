package prover

import (
	"context"
	"errors"
	"math/big"
	"runtime/debug"
	"sync"
	"time"

	"github.com/sumcert/sumcert/engine/prover/internal/memory"
)

// total computes the solution's exact total. Its many large numbers are made
// one by one and unmetered, so a goroutine looks at the memory meanwhile.
func (c *call) total() (total *big.Int, err error) {
	ctx, cancel := context.WithCancelCause(c.ctx)
	var watcher sync.WaitGroup
	watcher.Go(func() {
		for tick := time.Tick(5 * time.Millisecond); ctx.Err() == nil; {
			select {
			case <-tick:
				if err := memory.Check(); err != nil {
					cancel(err)
				}
			case <-ctx.Done():
			}
		}
	})
	defer watcher.Wait()
	defer cancel(nil)
	defer memory.Catch(&err)
	return c.solution.Total(ctx, c.Threads)
}

// giveBack returns the memory of a call that has run out of it to the system.
// Nothing may refer to the call any more.
func giveBack(result Result, err error) (Result, error) {
	if errors.Is(err, ErrMemory) {
		debug.FreeOSMemory()
	}
	return result, err
}
