package planner

import (
	"cmp"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// A structure is the problem as the static orders see it: a hypergraph on the
// variables and the circuit's nodes, with an edge for each factor and node.
type structure struct {
	edges    [][]Lit
	incident [][]int32 // by vertex
	inputs   [][]Lit   // by vertex, for a gate
	roots    [][]Lit   // the edges that are not gates
	vertices []Lit     // those on an edge, ascending
	spend    func(work int)
}

func (r *run) structure(definitions []definition) *structure {
	p := r.problem
	n := 1 + p.Variables + len(p.Nodes)
	s := &structure{incident: make([][]int32, n), inputs: make([][]Lit, n), spend: r.spend}
	isGate := make([]bool, len(r.factors))
	for _, d := range definitions {
		if r.Factors[d.factors[0]].Live {
			s.inputs[d.output], isGate[d.factors[0]] = d.inputs, true
		}
	}
	for i, node := range p.Nodes {
		self := Lit(1 + p.Variables + i)
		for _, l := range node.Operands {
			s.inputs[self] = append(s.inputs[self], l.Var())
		}
		s.addEdge(model.VarsOf(s.inputs[self], []Lit{self}))
	}
	for id, f := range r.factors {
		edge := f.vars
		if !r.Factors[id].Live {
			continue
		}
		if g := r.gate(int32(id)); g.Kind == plan.UnbuiltGate {
			edge = model.VarsOf(g.Lits)
		}
		if s.addEdge(edge); !isGate[id] {
			s.roots = append(s.roots, edge)
		}
	}
	for v, edges := range s.incident {
		if edges != nil {
			s.vertices = append(s.vertices, Lit(v))
		}
	}
	return s
}

func (s *structure) addEdge(edge []Lit) {
	s.spend(len(edge))
	for _, v := range edge {
		s.incident[v] = append(s.incident[v], int32(len(s.edges)))
	}
	s.edges = append(s.edges, edge)
}

// chooseOrders sets the order of the diagrams and that of elimination.
func (r *run) chooseOrders(definitions []definition) {
	var eliminated []Lit
	if r.Schedule == minFill || r.Order == eliminationOrder {
		eliminated = r.minFillOrder()
		for turn, x := range eliminated {
			r.vars[x].turn = int32(turn)
		}
	}
	var order []Lit
	switch r.Order {
	case givenOrder:
		order = r.completed(r.given)
	case eliminationOrder:
		order = eliminated
		slices.Reverse(order)
	default:
		order = r.structuralOrder(r.structure(definitions))
	}
	order = slices.DeleteFunc(order, func(v Lit) bool { return int(v) > r.problem.Variables })
	if r.Definitions == forward {
		// At the bottom, a definition's diagram is its function's with other terminals.
		slices.SortStableFunc(order, func(x, y Lit) int { return r.isDefined(x) - r.isDefined(y) })
	}
	if len(order) > 0 {
		r.do(plan.Order, order)
	}
}

func (r *run) isDefined(x Lit) int {
	if r.vars[x].definition == noFactor {
		return 0
	}
	return 1
}

func (r *run) structuralOrder(s *structure) (order []Lit) {
	switch r.Order {
	case depthFirstOrder, interleavedOrder:
		order = s.depthFirst(r.Order == interleavedOrder)
	case greedyOrder:
		order = s.greedy()
	default:
		order = slices.DeleteFunc(s.vertices, func(v Lit) bool { return int(v) > r.problem.Variables })
		slices.SortStableFunc(order, func(x, y Lit) int { return cmp.Compare(r.Ranks[x], r.Ranks[y]) })
		return order
	}
	if r.Force {
		order = s.force(order)
	}
	return order
}

// completed adds to a partial order the variables that it lacks.
func (r *run) completed(partial []Lit) []Lit {
	listed := make([]bool, len(r.vars))
	for _, x := range partial {
		listed[x] = true
	}
	for x := Lit(1); int(x) < len(r.vars); x++ {
		if !listed[x] && r.Occurs(x) {
			return r.structure(nil).around(partial)
		}
	}
	return slices.Clone(partial)
}
