package compact

import (
	"context"
	"errors"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/order"
)

// Quicker returns the steps of a plan whose gates are all computed, in another
// variable order if that spares a slow checker a third of its work. The order
// that won the race may be only the first that sufficed, and with no rounds
// left, nothing else depends on it. lower gives the circuit of some steps.
func Quicker(ctx context.Context, p *model.Problem, steps []plan.Step, choice *Choice, lower func([]plan.Step) (*plan.Circuit, error)) ([]plan.Step, error) {
	const leastCost = 1 << 20
	if len(p.Nodes) == 0 || len(choice.Step.Numbers) > 0 || choice.Cost < max(leastCost, 2*choice.Time) {
		return steps, nil
	}
	isOrder := func(step plan.Step) bool { return step.Kind == plan.Order }
	graph := circuitGraph(p)
	for _, interleave := range []bool{false, true} {
		vars := slices.DeleteFunc(graph.DepthFirst(interleave), func(v plan.Lit) bool { return p.NodeIndex(v) >= 0 })
		if slices.ContainsFunc(steps, func(step plan.Step) bool { return isOrder(step) && slices.Equal(step.Lits, vars) }) {
			continue
		}
		other := slices.Insert(slices.DeleteFunc(slices.Clone(steps), isOrder), 0, plan.Step{Kind: plan.Order, Lits: vars})
		c, err := lower(other)
		if errors.Is(err, plan.ErrIllegal) { // an order step may have ended a run of lemmas
			continue
		} else if err != nil {
			return nil, err
		}
		s := newChooser(c)
		for _, i := range s.inner {
			s.gates[i].cost = mostInOne / 2
		}
		if err := s.measure(ctx, choice.Computed, choice.Cost*2/3); err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(s.inner, func(i int32) bool { return s.gates[i].cost >= never }) && s.price(choice.Computed).fits {
			return other, nil
		}
	}
	return steps, nil
}

func circuitGraph(p *model.Problem) *order.Graph {
	var edges []order.Edge
	for i, node := range p.Nodes {
		edge := order.Edge{Output: plan.Lit(1 + p.Variables + i)}
		for _, l := range node.Operands {
			edge.Inputs = append(edge.Inputs, l.Var())
		}
		edge.Vertices = model.VarsOf(edge.Inputs, []plan.Lit{edge.Output})
		edges = append(edges, edge)
	}
	for _, clause := range p.Clauses {
		edges = append(edges, order.Edge{Vertices: model.VarsOf(clause)})
	}
	for _, root := range p.Roots {
		edges = append(edges, order.Edge{Vertices: []plan.Lit{root.Var()}})
	}
	return order.New(p.Variables+len(p.Nodes), edges, func(int) {})
}
