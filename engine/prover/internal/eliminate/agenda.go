package eliminate

import (
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/system/heap"
)

// An agenda is the variables that are still to be eliminated, innermost first
// and then by the schedule's cost.
type agenda struct {
	heap    *heap.Heap
	touched []Lit // since their places were last computed
	stale   []bool
}

func (a *agenda) touch(x Lit) {
	if a.stale != nil && !a.stale[x] {
		a.stale[x], a.touched = true, append(a.touched, x)
	}
}

// eliminateAll is bucket elimination: it joins all that has the next variable.
func (r *run) eliminateAll() {
	a := &r.agenda
	a.heap, a.stale = heap.New(len(r.vars)), make([]bool, len(r.vars))
	for x := Lit(1); int(x) < len(r.vars); x++ {
		a.touch(x)
	}
	for !r.Ended() {
		for _, x := range a.touched {
			a.stale[x] = false
			if r.Occurs(x) && r.vars[x].asInput == 0 {
				a.heap.Set(int32(x), r.placeOf(x))
			} else {
				a.heap.Remove(int32(x))
			}
		}
		r.Spend(2 * len(a.touched))
		a.touched = a.touched[:0]
		if a.heap.Len() == 0 {
			return
		}
		x := Lit(a.heap.Pop())
		a.touch(x)
		if r.IsOutermost(r.Ranks[x]) {
			r.mark()
		}
		r.eliminate(x)
	}
}

func (r *run) eliminate(x Lit) {
	switch v := &r.vars[x]; {
	case v.uses == 0:
		r.discardIfUnused(v.definition)
	case v.definition != noFactor && r.settings.Separate && v.uses > 1:
		uses := r.usesOf(x)
		for _, id := range uses {
			r.Do(plan.Substitute, nil, id, v.definition)
		}
		r.discardIfUnused(v.definition)
		for _, id := range uses {
			r.settle(id)
		}
	case r.Ranks[x].Universal():
		for _, id := range r.usesOf(x) {
			r.settle(id)
		}
	case r.settings.Schedule == Sweeping && v.definition == noFactor && v.uses > 1:
		r.sweep(r.Ranks[x])
	default:
		r.joinBucket(x)
	}
}

// placeOf is lower for the variables to eliminate sooner: by rank, then those
// with a definition, and then by the schedule's cost.
func (r *run) placeOf(x Lit) int64 {
	const undefined, perRank = 1 << 32, 1 << 33 // each outweighs all that follows it
	v := &r.vars[x]
	var cost int64
	switch {
	case v.uses <= 1:
	case r.settings.Schedule == CheapestFirst:
		cost = int64(v.weight)
	case r.settings.Schedule == MinFill:
		cost = 1 + int64(v.turn)
	default:
		cost = 1 + int64(r.Clock()-r.Engine.Order[x])
	}
	if v.definition == noFactor {
		cost += undefined
	}
	return cost - perRank*int64(r.Ranks[x])
}
