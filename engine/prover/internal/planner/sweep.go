package planner

import (
	"cmp"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// sweep joins the factors of one rank into a single diagram, going down the
// order and taking each factor as soon as its variables have all been met. Where
// a formula is dense and has few models, that prunes far better than buckets,
// which bring in many variables and few of the clauses between them.
func (r *run) sweep(rank model.Rank) {
	var ids []int32
	bottom := make([]int32, len(r.factors))
	for id, f := range r.factors {
		r.spend(1 + len(f.vars)/4)
		if len(f.vars) > 0 && !f.isDefinition && r.TopRank(f.vars) == rank {
			ids = append(ids, int32(id))
			for _, x := range f.vars {
				bottom[id] = max(bottom[id], r.Engine.Order[x])
			}
		}
	}
	slices.SortStableFunc(ids, func(a, b int32) int { return cmp.Compare(bottom[a], bottom[b]) })
	whole := int32(noFactor)
	for len(ids) > 0 {
		n := 1
		for n < len(ids) && bottom[ids[n]] == bottom[ids[0]] {
			n++
		}
		for _, id := range r.cluster(ids[:n]) {
			if whole == noFactor || !r.Factors[whole].Live || r.TopRank(r.factors[whole].vars) < rank {
				whole = id
			} else {
				r.do(plan.Join, nil, whole, id)
			}
			r.settle(whole)
		}
		ids = ids[n:]
	}
}

// cluster joins factors as long as the results are small, and returns those that are left.
func (r *run) cluster(ids []int32) (clusters []int32) {
	const small = 500
	var leaves, others []int32
	for _, id := range ids {
		if r.IsClauses(r.Factors[id].Ref) {
			leaves = append(leaves, id)
		} else {
			others = append(others, id)
		}
	}
	for _, id := range append(r.gather(leaves), others...) {
		if n := len(clusters); n > 0 && r.size(clusters[n-1])+r.size(id) < small {
			r.do(plan.Join, nil, clusters[n-1], id)
		} else {
			clusters = append(clusters, id)
		}
	}
	return clusters
}
