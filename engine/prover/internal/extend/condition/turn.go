package condition

import (
	"context"
	"iter"
	"slices"
	"sync"
)

// A turn is a stretch of work on the parts, by all threads.
type turn[P any] struct {
	*Tree[P]
	ctx   context.Context
	end   context.CancelFunc
	whole int64

	mutex   sync.Mutex // for the tree and its nodes
	changed sync.Cond
	err     error
}

// Turn works on the parts for as long as they deserve it, given the work that the
// race on the whole has had. It reports whether all parts are solved. After an
// error, the tree is of no further use.
func (t *Tree[P]) Turn(ctx context.Context, whole int64) (finished bool, err error) {
	if !t.budget.allows(whole) {
		return false, nil
	}
	u := &turn[P]{Tree: t, whole: whole}
	u.ctx, u.end = context.WithCancel(ctx)
	defer u.end()
	u.changed.L = &u.mutex
	var workers sync.WaitGroup
	for range t.threads {
		workers.Go(u.work)
	}
	workers.Wait()
	return len(t.open) == 0, u.err
}

func (u *turn[P]) work() {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	defer u.changed.Broadcast()
	for u.advance() {
		n := u.firstUnvisited(slices.Backward(u.open))
		if n == nil {
			u.changed.Wait()
			continue
		}
		terms := u.terms
		n.running = true
		u.mutex.Unlock()
		v := u.attempt(u.ctx, n, terms)
		u.mutex.Lock()
		n.running = false
		if u.ctx.Err() == nil {
			n.visit = v
		}
		u.changed.Broadcast()
	}
}

// advance counts the visits that are next in the sequence, and reports whether the turn goes on.
func (u *turn[P]) advance() bool {
	for u.ctx.Err() == nil {
		if len(u.open) == 0 || !u.budget.allows(u.whole) {
			u.end()
			break
		}
		next := u.open[len(u.open)-1]
		if !u.isVisited(next) {
			return true
		}
		if next.visit.err != nil {
			u.err = next.visit.err
			u.end()
			break
		}
		u.count()
	}
	return false
}

// isVisited reports whether a node has been visited on the terms that now hold.
func (u *turn[P]) isVisited(n *node[P]) bool { return n.visit != nil && n.visit.terms == u.terms }

// firstUnvisited returns the first node that needs a thread, among some or below them.
func (u *turn[P]) firstUnvisited(nodes iter.Seq2[int, *node[P]]) *node[P] {
	for _, n := range nodes {
		switch {
		case n.running:
		case !u.isVisited(n):
			return n
		default:
			if below := u.firstUnvisited(slices.All(n.visit.children)); below != nil {
				return below
			}
		}
	}
	return nil
}
