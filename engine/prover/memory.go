package prover

import (
	"errors"
	"math/big"
	"runtime/debug"

	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// total computes the solution's exact total.
func (c *call) total() (total *big.Int, err error) {
	defer memory.Catch(&err)
	return c.solution.Total(c.ctx, c.Threads)
}

// giveBack returns the memory of a call that has run out of it to the system.
// Nothing may refer to the call any more.
func giveBack(result Result, err error) (Result, error) {
	if errors.Is(err, ErrMemory) {
		debug.FreeOSMemory()
	}
	return result, err
}
