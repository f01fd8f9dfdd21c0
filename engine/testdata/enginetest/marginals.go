package enginetest

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
)

// A marginalProver answers the rounds on the marginals from a list of all
// models, and leaves the walk to another prover. It serves for one run.
type marginalProver struct {
	protocol.Prover
	order  []plan.Lit              // the counted variables, in the sequence of their rounds
	models map[assignment]*big.Int // of the counted variables, with their integer weights
	wrong  plan.Lit                // if not 0, the variable whose marginal is claimed 1 too high
}

func newMarginalProver(r *rand.Rand, p *model.Problem, walk protocol.Prover) *marginalProver {
	m := &marginalProver{Prover: walk, models: map[assignment]*big.Int{}}
	var inner []plan.Lit
	for _, i := range r.Perm(p.Variables) {
		if x := plan.Lit(i + 1); p.Ranks[x] == model.Counted {
			m.order = append(m.order, x)
		} else {
			inner = append(inner, x)
		}
	}
	slices.SortFunc(inner, func(x, y plan.Lit) int { return int(p.Ranks[x] - p.Ranks[y]) })
	weights := p.Scale()
	for i := range 1 << len(m.order) {
		a, weight := spread(i, m.order), big.NewInt(1)
		for _, x := range m.order {
			w, whenTrue := weights.Of(x)
			if a.has(x) {
				w = whenTrue
			}
			weight.Mul(weight, w)
		}
		if holds(p, inner, a) {
			m.models[a] = weight
		}
	}
	return m
}

func (a assignment) has(l plan.Lit) bool { return a.with(Lit(l)) == a }

// holds reports whether p is true once some variables, outermost first, are quantified.
func holds(p *model.Problem, quantified []plan.Lit, a assignment) bool {
	if len(quantified) > 0 {
		x := quantified[0]
		low, high := holds(p, quantified[1:], a.with(Lit(-x))), holds(p, quantified[1:], a.with(Lit(x)))
		return low && high || p.Ranks[x].Existential() && (low || high)
	}
	for _, clause := range p.Clauses {
		if trueAmong(p, clause, a) == 0 {
			return false
		}
	}
	for _, parity := range p.Parities {
		if trueAmong(p, parity.Vars, a)%2 == 1 != parity.Odd {
			return false
		}
	}
	return trueAmong(p, p.Roots, a) == len(p.Roots)
}

// trueAmong counts the literals and signed nodes that are true.
func trueAmong(p *model.Problem, lits []plan.Lit, a assignment) (count int) {
	for _, l := range lits {
		if n := p.NodeIndex(l); n < 0 && a.has(l) || n >= 0 && nodeHolds(p, p.Nodes[n], a) == (l > 0) {
			count++
		}
	}
	return count
}

func nodeHolds(p *model.Problem, node model.Node, a assignment) bool {
	if len(node.Bound) > 0 {
		l := Lit(node.Bound[0])
		node.Bound = node.Bound[1:]
		return nodeHolds(p, node, a.with(l)) && (node.Op == model.Restrict || nodeHolds(p, node, a.with(-l)))
	}
	if node.Op == model.Xor {
		return trueAmong(p, node.Operands, a)%2 == 1
	}
	return trueAmong(p, node.Operands, a) == len(node.Operands)
}

// claims returns what comes before the plan.
func (m *marginalProver) claims(r *rand.Rand) []byte {
	totals, common := make([]*big.Int, len(m.order)), new(big.Int)
	for i, x := range m.order {
		totals[i] = new(big.Int)
		if x == m.wrong {
			totals[i].SetInt64(1)
		}
		for a, weight := range m.models {
			if a.has(x) {
				totals[i].Add(totals[i], weight)
			}
		}
		common.GCD(nil, nil, common, totals[i])
	}
	if r.IntN(2) == 0 {
		common.SetInt64(1 - 2*r.Int64N(2))
	}
	step, magnitudes := plan.Step{Kind: plan.Marginals, Lits: m.order}, []byte(nil)
	add := func(n *big.Int) {
		step.Numbers = append(step.Numbers, int32(n.Sign()*len(n.Bytes())))
		magnitudes = append(magnitudes, n.Bytes()...)
	}
	add(common)
	for _, total := range totals {
		if common.Sign() != 0 {
			total.Quo(total, common)
		}
		add(total)
	}
	return append(plan.Encode([]plan.Step{step}), magnitudes...)
}

// Reply implements protocol.Prover. A wrong marginal is hidden in the first
// round, which leaves the walk with a false total.
func (m *marginalProver) Reply(q *protocol.Query, message []byte) error {
	if q.Topic != protocol.Scale {
		return m.Prover.Reply(q, message)
	}
	f, x := q.Field, m.order[q.Done]
	var zSlope, dSlope field.Elem
	for a, weight := range m.models {
		if !a.has(x) {
			continue
		}
		scaled, later := f.FromInt(weight), field.Elem{}
		for i, y := range m.order {
			switch {
			case a.has(y) && i < q.Done:
				scaled = f.Mul(scaled, q.Point[y])
			case a.has(y) && i > q.Done:
				later = f.Add(later, q.Point[y])
			}
		}
		zSlope = f.Add(zSlope, scaled)
		dSlope = f.Add(dSlope, f.Mul(scaled, later))
	}
	if m.wrong != 0 && q.Done == 0 {
		zSlope = f.Add(zSlope, f.Mul(q.Point[m.wrong], f.Inverse(q.Point[x])))
	}
	encode(f, message, []field.Elem{zSlope, dSlope})
	return nil
}
