package eliminate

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
	for id, scope := range r.Scopes() {
		r.Spend(1 + len(scope)/4)
		if len(scope) > 0 && !r.factors[id].isDefinition && r.TopRank(scope) == rank {
			ids = append(ids, int32(id))
			for _, x := range scope {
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
			if whole == noFactor || !r.Factors[whole].Live || r.TopRank(r.Scope(whole)) < rank {
				whole = id
			} else {
				r.Do(plan.Join, nil, whole, id)
			}
			r.settle(whole)
			if r.Ended() {
				return
			}
		}
		ids = ids[n:]
	}
}

// cluster joins factors as long as the results are small, and returns those that are left.
func (r *run) cluster(ids []int32) (clusters []int32) {
	var leaves, others []int32
	for _, id := range ids {
		if r.IsClauses(r.Factors[id].Ref) {
			leaves = append(leaves, id)
		} else {
			others = append(others, id)
		}
	}
	for _, id := range append(r.Gather(leaves), others...) {
		if n := len(clusters); n > 0 && r.size(clusters[n-1])+r.size(id) < clusterNodes {
			r.Do(plan.Join, nil, clusters[n-1], id)
		} else {
			clusters = append(clusters, id)
		}
	}
	return clusters
}
