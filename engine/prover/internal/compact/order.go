package compact

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
)

// mergeOrders returns one order, top down, for gates that were made in several.
// It takes the last of those, which sifting has improved the most. A variable
// that was gone by then comes right below the one that it was last below.
func (s *chooser) mergeOrders(computed []bool) (order []plan.Lit) {
	next, placed := make([]plan.Lit, s.variables+1), make([]bool, s.variables+1) // a list, from 0 to 0
	seenAt := make([]int32, s.variables+1)                                       // a clock, and none is 0
	var vars []plan.Lit
	for k, i := range slices.Backward(s.inner) {
		g := &s.Gates[i]
		for _, r := range g.Operands() {
			if !computed[i] || s.Gate(r).Clock == g.Clock && !s.Gate(r).IsLeaf() {
				continue // the operand's own operands bring its variables
			}
			for _, x := range s.Gate(r).Vars {
				if seenAt[x] != g.Clock {
					seenAt[x], vars = g.Clock, append(vars, x)
				}
			}
		}
		if k > 0 && s.Gates[s.inner[k-1]].Clock == g.Clock {
			continue
		}
		var above plan.Lit
		for _, x := range slices.Backward(s.BottomUp(g, vars)) {
			if !placed[x] {
				placed[x], next[x], next[above] = true, next[above], x
			}
			above = x
		}
		vars = vars[:0]
	}
	for x := next[0]; x != 0; x = next[x] {
		order = append(order, x)
	}
	return order
}

// movesTo returns the literals of a compute step that turn the plan's last
// order into the given one, as far as the computed gates can tell.
func (s *chooser) movesTo(order []plan.Lit, computed []bool) []plan.Lit {
	matters := make([]bool, s.variables+1)
	for _, i := range s.inner {
		for _, r := range s.Gates[i].Operands() {
			if computed[i] && s.Gate(r).IsLeaf() {
				for _, x := range s.Gate(r).Vars {
					matters[x] = true
				}
			}
		}
	}
	order = slices.DeleteFunc(slices.Clone(order), func(x plan.Lit) bool { return !matters[x] })
	// The longest start that is in the last order already need not move.
	for _, x := range slices.Backward(s.BottomUp(&plan.Gate{Clock: lastClock}, order)) {
		if len(order) > 0 && order[0] == x {
			order = order[1:]
		}
	}
	return order
}

const lastClock = 1<<31 - 2
