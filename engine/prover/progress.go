package prover

import (
	"sync"
	"time"
)

func (c *call) progress() Progress {
	status := c.search.Status()
	p := Progress{Phase: Solving, Done: status.Eliminated, Total: status.Vars, Nodes: int64(status.Largest), Memory: status.Memory}
	if gates := c.gates.Load(); gates > 0 {
		p.Phase, p.Done, p.Total = Proving, int(c.gatesDone.Load()), int(gates)
	}
	return p
}

// reportProgress calls the callback until the function that it returns is called.
func (c *call) reportProgress() (stop func()) {
	if c.Progress == nil {
		return func() {}
	}
	ticker, done := time.NewTicker(100*time.Millisecond), make(chan struct{})
	var reporter sync.WaitGroup
	reporter.Go(func() {
		for {
			select {
			case <-ticker.C:
				c.Progress(c.progress())
			case <-done:
				return
			}
		}
	})
	return func() {
		ticker.Stop()
		close(done)
		reporter.Wait()
	}
}
