package eliminate

import (
	"cmp"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/system/heap"
)

// joinBucket joins the factors that have x, smallest first, and eliminates
// what it can from each result.
func (r *run) joinBucket(x Lit) {
	var leaves, bucket []int32
	for _, id := range r.usesOf(x) {
		if r.IsClauses(r.Factors[id].Ref) {
			leaves = append(leaves, id)
		} else if !r.forgetIfIdle(id, x) {
			bucket = append(bucket, id)
		}
	}
	if r.settings.Absorb {
		leaves = r.withCovered(leaves, bucket)
	}
	// Neighbours in the order share the most variables.
	slices.SortStableFunc(leaves, func(a, b int32) int { return cmp.Compare(r.topDepth(b, x), r.topDepth(a, x)) })
	bucket = append(bucket, r.Gather(leaves)...)
	queue := heap.New(len(bucket))
	for i, id := range bucket {
		queue.Set(int32(i), int64(r.size(id)))
	}
	for queue.Len() > 1 {
		smaller, i := bucket[queue.Pop()], queue.Pop()
		larger := bucket[i]
		r.Do(plan.Join, nil, larger, smaller)
		r.settle(larger)
		if r.Ended() {
			return
		}
		if model.Has(r.Scope(larger), x) {
			queue.Set(i, int64(r.size(larger)))
		}
	}
	for _, id := range r.usesOf(x) {
		r.settle(id)
	}
}

// topDepth returns the depth of a factor's topmost variable other than x.
func (r *run) topDepth(id int32, x Lit) int32 {
	top := r.Clock()
	for _, y := range r.Scope(id) {
		if y != x {
			top = min(top, r.Engine.Order[y])
		}
	}
	return top
}

// withCovered adds to a bucket's leaves the other clauses that have only the
// bucket's variables. They can rule assignments out, and cannot widen it.
func (r *run) withCovered(leaves, others []int32) []int32 {
	var lists [][]Lit
	for _, id := range slices.Concat(leaves, others) {
		lists = append(lists, r.Scope(id))
	}
	vars := model.VarsOf(lists...)
	outside := func(y Lit) bool { return !model.Has(vars, y) }
	for _, x := range vars {
		for _, id := range r.FactorsWith(x) {
			scope := r.Scope(id)
			if scope[0] == x && !r.factors[id].isDefinition && r.IsClauses(r.Factors[id].Ref) && !slices.ContainsFunc(scope, outside) {
				leaves = append(leaves, id)
			}
		}
	}
	slices.Sort(leaves)
	return slices.Compact(leaves)
}

// forgetIfIdle takes out of a factor all the variables that it does not depend
// on, if x is one of them, and reports whether it did.
func (r *run) forgetIfIdle(id int32, x Lit) bool {
	g := r.GateOf(id)
	d := r.Peek(r.Factors[id].Ref)
	if g.IsLeaf() || r.Factors[id].Integer || len(d.Levels) == len(g.Vars) {
		return false
	}
	idle := model.Without(g.Vars, d.Vars())
	if !model.Has(idle, x) {
		return false
	}
	r.Do(plan.Forget, idle, id)
	return true
}
