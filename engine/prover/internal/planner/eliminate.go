package planner

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
	"github.com/sumcert/sumcert/engine/prover/internal/system/heap"
)

// An agenda is the variables that are still to be eliminated, innermost first
// and then by the strategy's priority.
type agenda struct {
	heap    *heap.Heap
	touched []Lit // since their priorities were last computed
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
	for {
		for _, x := range a.touched {
			if a.stale[x] = false; r.Occurs(x) && r.vars[x].asInput == 0 {
				a.heap.Set(int32(x), r.priority(x))
			} else {
				a.heap.Remove(int32(x))
			}
		}
		r.spend(2 * len(a.touched))
		if a.touched = a.touched[:0]; a.heap.Len() == 0 {
			return
		}
		x := Lit(a.heap.Pop())
		a.touch(x)
		if r.isOutermost(r.Ranks[x]) {
			r.mark()
		}
		r.eliminate(x)
	}
}

func (r *run) eliminate(x Lit) {
	switch v := &r.vars[x]; {
	case v.uses == 0:
		r.discardIfUnused(v.definition)
	case v.definition != noFactor && r.Separate && v.uses > 1:
		uses := r.usesOf(x)
		for _, id := range uses {
			r.do(plan.Substitute, nil, id, v.definition)
		}
		r.discardIfUnused(v.definition)
		for _, id := range uses {
			r.settle(id)
		}
	case r.Ranks[x].Universal():
		for _, id := range r.usesOf(x) {
			r.settle(id)
		}
	case r.Schedule == portfolio.Sweeping && v.definition == noFactor && v.uses > 1:
		r.sweep(r.Ranks[x])
	default:
		r.joinBucket(x)
	}
}

// priority is lower for the variables to eliminate sooner.
func (r *run) priority(x Lit) int64 {
	v := &r.vars[x]
	var cost int64
	switch {
	case v.uses <= 1:
	case r.Schedule == portfolio.CheapestFirst:
		cost = int64(v.weight)
	case r.Schedule == portfolio.MinFill:
		cost = 1 + int64(v.turn)
	default:
		cost = 1 + int64(r.Clock()-r.Engine.Order[x])
	}
	if v.definition == noFactor {
		cost += 1 << 32
	}
	return cost - int64(r.Ranks[x])<<33
}

// settle does to a factor all that needs no other factor: early quantification.
func (r *run) settle(id int32) {
	for r.Factors[id].Live && !r.factors[id].isDefinition && !r.endOrDropIfConstant(id) {
		r.siftIfLarge(id)
		if !r.substituteBackward(id) && !r.quantify(id) {
			return
		}
	}
}

// endOrDropIfConstant reports whether the factor was 1, and is gone.
func (r *run) endOrDropIfConstant(id int32) bool {
	f, g := &r.Factors[id], r.gate(id)
	if f.Integer {
		return false
	}
	top := r.TopRank(g.Vars)
	loses := top.Universal() && r.isOutermost(top) // unless it is 1, the first move makes it false
	if g.IsLeaf() && len(g.Vars) > 0 && !loses {
		return false
	}
	if r.Is(f.Ref, true) {
		r.do(plan.Drop, nil, id)
		return true
	}
	if r.Is(f.Ref, false) || loses {
		r.endWithFalse(id)
	}
	return false
}

// quantify eliminates an innermost variable of a factor, if that is legal.
func (r *run) quantify(id int32) bool {
	vars := r.factors[id].vars
	top := r.TopRank(vars)
	var x Lit
	for _, y := range vars {
		v := &r.vars[y]
		local := v.uses == 1 && v.asInput == 0 && v.definition == noFactor
		if r.Ranks[y] == top && (local || top.Universal()) && r.mayEliminate(y) &&
			(x == 0 || r.Engine.Order[y] > r.Engine.Order[x]) {
			x = y
		}
	}
	if x == 0 {
		return false
	}
	if r.forgetIfIdle(id, x) {
		return true
	}
	switch {
	case top == model.Counted:
		r.do(plan.Sum, []Lit{x}, id)
	case top.Universal():
		r.do(plan.Forall, []Lit{x}, id)
	default:
		r.noteForWitness(id)
		r.do(plan.Exists, []Lit{x}, id)
	}
	return true
}

// markIfOnlyOutermost is mark, if no variable further in is left.
func (r *run) markIfOnlyOutermost() {
	if !slices.ContainsFunc(r.factors, func(f factor) bool { return len(f.vars) > 0 && !r.isOutermost(r.TopRank(f.vars)) }) {
		r.mark()
	}
}
