package game

import "github.com/sumcert/sumcert/engine/internal/plan"

// Leaf returns the function of some clauses, or of a parity, whose variables
// are given by number. A fixed variable must be a constant among them.
func (g *Game) Leaf(c *plan.Circuit, r plan.Ref, vars []Ref) Ref {
	gate, value := c.Gate(r), True
	if gate.Kind == plan.RestrictGate {
		value = g.Leaf(c, gate.A, vars)
	}
	if gate.Kind == plan.ParityGate {
		value = False
		for _, x := range gate.Vars {
			value = g.Xor(value, vars[x])
		}
	}
	for _, clause := range gate.Clauses {
		allFalse := True
		for _, l := range clause {
			isFalse := vars[l.Var()]
			if l > 0 {
				isFalse = isFalse.Not()
			}
			allFalse = g.And(allFalse, isFalse)
		}
		value = g.And(value, allFalse.Not())
	}
	if r.Negated() {
		return value.Not()
	}
	return value
}
