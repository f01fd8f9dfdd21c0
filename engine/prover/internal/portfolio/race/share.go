package race

import (
	"sync"
	"sync/atomic"
)

// Share calls job for each number below n, on all threads of the race. The other
// entrants wait meanwhile, so each job should be short.
func (c *Clock) Share(n int, job func(i int)) {
	var next atomic.Int64
	work := func() {
		for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
			job(int(i))
		}
	}
	var helpers sync.WaitGroup
	if threads := min(n, c.race.Threads); threads > 1 {
		c.race.floor.Lock()
		defer c.race.floor.Unlock()
		for range threads - 1 {
			helpers.Go(work)
		}
	}
	work()
	helpers.Wait()
}
