package planner

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/decompose"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/order"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
)

// structure returns the problem as the static orders see it: a hypergraph on
// the variables and the circuit's nodes, with an edge for each factor and node.
func (r *run) structure(definitions []detect.Definition) *order.Graph {
	p := r.problem
	edges := make([]order.Edge, 0, len(p.Nodes)+len(r.factors))
	for i, node := range p.Nodes {
		edge := order.Edge{Output: Lit(1 + p.Variables + i)}
		for _, l := range node.Operands {
			edge.Inputs = append(edge.Inputs, l.Var())
		}
		edge.Vertices = model.VarsOf(edge.Inputs, []Lit{edge.Output})
		edges = append(edges, edge)
	}
	byFactor := make([]order.Edge, len(r.factors))
	for _, d := range definitions {
		byFactor[d.Factors[0]] = order.Edge{Output: d.Output, Inputs: d.Inputs}
	}
	for id, edge := range byFactor {
		if !r.Factors[id].Live {
			continue
		}
		edge.Vertices = r.factors[id].vars
		if g := r.gate(int32(id)); g.Kind == plan.UnbuiltGate {
			edge.Vertices = model.VarsOf(g.Lits)
		}
		edges = append(edges, edge)
	}
	return order.New(p.Variables+len(p.Nodes), edges, r.spend)
}

// scopes returns the variables of each factor.
func (r *run) scopes() [][]Lit {
	scopes := make([][]Lit, len(r.factors))
	for id, f := range r.factors {
		scopes[id] = f.vars
	}
	return scopes
}

// chooseOrders sets the order of the diagrams and that of elimination.
func (r *run) chooseOrders(definitions []detect.Definition) {
	var eliminated []Lit
	if r.Schedule == portfolio.MinFill || r.Order == portfolio.EliminationOrder {
		find := decompose.MinFill
		if r.Anneal {
			find = decompose.Find
		}
		tree := find(r.scopes(), r.Ranks, r.spend)
		if eliminated = tree.Order; r.Anneal {
			r.handicap = handicapOf(tree)
		}
		for turn, x := range eliminated {
			r.vars[x].turn = int32(turn)
		}
	}
	var vars []Lit
	switch r.Order {
	case portfolio.GivenOrder:
		vars = r.completed(r.given)
	case portfolio.EliminationOrder:
		vars = eliminated
		slices.Reverse(vars)
	default:
		vars = r.structuralOrder(r.structure(definitions))
	}
	vars = slices.DeleteFunc(vars, func(v Lit) bool { return int(v) > r.problem.Variables })
	if r.Definitions == portfolio.Forward {
		// At the bottom, a definition's diagram is its function's with other terminals.
		slices.SortStableFunc(vars, func(x, y Lit) int { return r.isDefined(x) - r.isDefined(y) })
	}
	if len(vars) > 0 {
		r.do(plan.Order, vars)
	}
}

// handicapOf favours a narrow tree, whose run is sure to end. On the corpus,
// diagrams take about a hundredth of what its tables would. A wide one may still
// suit a formula with few models, so it is not given up.
func handicapOf(tree *decompose.Tree) int {
	const neutral, bitsPerStep, best, worst = 46, 3, -4, 1
	return min(max((bits.Len64(uint64(tree.Cost))-neutral)/bitsPerStep, best), worst)
}

func (r *run) isDefined(x Lit) int {
	if r.vars[x].definition == noFactor {
		return 0
	}
	return 1
}

func (r *run) structuralOrder(g *order.Graph) (vars []Lit) {
	switch r.Order {
	case portfolio.DepthFirstOrder, portfolio.InterleavedOrder:
		vars = g.DepthFirst(r.Order == portfolio.InterleavedOrder)
	case portfolio.GreedyOrder:
		vars = g.Greedy()
	default:
		vars = slices.DeleteFunc(g.Vertices(), func(v Lit) bool { return int(v) > r.problem.Variables })
		slices.SortStableFunc(vars, func(x, y Lit) int { return cmp.Compare(r.Ranks[x], r.Ranks[y]) })
		return vars
	}
	if r.Force {
		vars = g.Force(vars)
	}
	return vars
}

// completed adds to a partial order the variables that it lacks.
func (r *run) completed(partial []Lit) []Lit {
	listed := make([]bool, len(r.vars))
	for _, x := range partial {
		listed[x] = true
	}
	for x := Lit(1); int(x) < len(r.vars); x++ {
		if !listed[x] && r.Occurs(x) {
			return r.structure(nil).Around(partial)
		}
	}
	return slices.Clone(partial)
}
