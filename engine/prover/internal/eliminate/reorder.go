package eliminate

import (
	"cmp"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
)

func (r *run) siftIfLarge(id int32) {
	if r.Factors[id].Live && r.size(id) > r.siftAbove {
		r.sift()
	}
}

// sift improves the order for the large diagrams. The others follow when they are next used.
func (r *run) sift() {
	refs := r.largeDiagrams()
	diagrams := make([]*dd.Diagram, len(refs))
	before := 0
	for i, ref := range refs {
		diagrams[i] = r.Diagram(ref).Diagram
		before += diagrams[i].Size()
	}
	sifted, diagrams := r.Engine.Sift(diagrams, siftWorkPerNode*before)
	if len(sifted) > 0 {
		r.Do(plan.Order, r.extend(sifted))
	}
	largest, after := 0, 0
	for i, ref := range refs {
		r.Replace(ref, diagrams[i])
		largest, after = max(largest, diagrams[i].Size()), after+diagrams[i].Size()
	}
	// The next sifting comes when a diagram has doubled, or later if this one has gained less than a quarter.
	r.siftAbove = max(r.settings.SiftAbove, 2*largest)
	if after > before*3/4 {
		r.siftAbove *= 2
	}
	for x := range r.vars {
		r.agenda.touch(Lit(x))
	}
}

// largeDiagrams returns the live gates whose diagrams are not much smaller than the largest.
func (r *run) largeDiagrams() (refs []plan.Ref) {
	r.Spend(len(r.Factors) + len(r.nodeUses) + 4*len(r.vars))
	add := func(ref plan.Ref) {
		if d := r.Peek(ref); d != nil && len(d.Levels) > 0 {
			refs = append(refs, ref&^1)
		}
	}
	for _, f := range r.Factors {
		if f.Live {
			add(f.Ref)
		}
	}
	for n, uses := range r.nodeUses {
		if uses > 0 {
			add(r.Node(Lit(r.problem.Variables + 1 + n)))
		}
	}
	slices.SortFunc(refs, func(a, b plan.Ref) int { return cmp.Or(r.Peek(b).Size()-r.Peek(a).Size(), int(a-b)) })
	refs = slices.Compact(refs)
	n := 0
	for n < min(len(refs), mostSifted) && r.Peek(refs[n]).Size()*siftedSizeRatio >= r.Peek(refs[0]).Size() {
		n++
	}
	return refs[:n]
}

// extend places the variables that were not sifted among those that were.
// Each stays below the sifted variable that it was below.
func (r *run) extend(sifted []Lit) []Lit {
	const unsifted = -1
	place := slices.Repeat([]int{unsifted}, len(r.vars))
	for i, x := range sifted {
		place[x] = i + 1
	}
	var order []Lit
	for x := Lit(1); int(x) < len(r.vars); x++ {
		if place[x] != unsifted || r.Occurs(x) || len(r.problem.Nodes) > 0 {
			order = append(order, x)
		}
	}
	slices.SortFunc(order, func(x, y Lit) int { return cmp.Compare(r.Engine.Order[x], r.Engine.Order[y]) })
	above := 0
	for _, x := range order {
		switch {
		case place[x] != unsifted:
			above = place[x]
		case r.settings.Definitions == Forward && r.isDefined(x):
			place[x] = len(sifted) + 1
		default:
			place[x] = above
		}
	}
	slices.SortStableFunc(order, func(x, y Lit) int { return place[x] - place[y] })
	return order
}
