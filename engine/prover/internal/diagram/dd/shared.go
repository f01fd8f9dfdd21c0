package dd

import (
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd/kernel"
	"github.com/sumcert/sumcert/engine/prover/internal/system/team"
)

// sharedLoops runs the field's loops, and divides wide levels among a team.
// Sums in a field are exact, so the division does not show in any result.
type sharedLoops struct {
	*kernel.Loops
	team *team.Team
	sums [][2]field.Elem // by part
}

// The least nodes that repay the trip to another core, which can take half a
// microsecond: for a loop with one product a node, and for a round.
const (
	leastShared      = 4096
	leastSharedRound = 1024
)

func (k *sharedLoops) eval(out []field.Elem, nodes []Node, values []field.Elem, r field.Elem) {
	if k.team.Parts(len(nodes), leastShared) == 1 {
		k.Eval(out, nodes, values, r)
		return
	}
	k.team.Range(len(nodes), leastShared, func(from, to int) { k.Eval(out[from:to], nodes[from:to], values, r) })
}

func (k *sharedLoops) slope(weights []field.Elem, nodes []Node, values []field.Elem) field.Elem {
	parts := k.team.Parts(len(nodes), leastShared)
	if parts == 1 {
		return k.Slope(weights, nodes, values)
	}
	slope, _ := k.sum(len(nodes), parts, func(from, to int) (_, _ field.Elem) {
		return k.Slope(weights[from:to], nodes[from:to], values), field.Elem{}
	})
	return slope
}

func (k *sharedLoops) round(weights []field.Elem, a, b []Node, aValues, bValues []field.Elem) (slope, curvature field.Elem) {
	parts := k.team.Parts(len(weights), leastSharedRound)
	if parts == 1 {
		return k.Round(weights, a, b, aValues, bValues)
	}
	return k.sum(len(weights), parts, func(from, to int) (_, _ field.Elem) {
		return k.Round(weights[from:to], a[from:to], b[from:to], aValues, bValues)
	})
}

func (k *sharedLoops) sum(n, parts int, terms func(from, to int) (_, _ field.Elem)) (first, second field.Elem) {
	if len(k.sums) < parts {
		k.sums = make([][2]field.Elem, parts)
	}
	sums := k.sums[:parts]
	k.team.Run(parts, func(part int) { sums[part][0], sums[part][1] = terms(team.Bounds(n, parts, part)) })
	for _, sum := range sums {
		first, second = k.Add(first, sum[0]), k.Add(second, sum[1])
	}
	return first, second
}
