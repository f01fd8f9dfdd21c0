package eliminate

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/decompose"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/order"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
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
		edge.Vertices = r.Scope(int32(id))
		if g := r.GateOf(int32(id)); g.Kind == plan.UnbuiltGate {
			edge.Vertices = model.VarsOf(g.Lits)
		}
		edges = append(edges, edge)
	}
	return order.New(p.Variables+len(p.Nodes), edges, r.Spend)
}

// chooseOrders sets the order of the diagrams and that of elimination.
func (r *run) chooseOrders(definitions []detect.Definition) {
	var eliminated []Lit
	if r.settings.Schedule == MinFill || r.settings.Order == EliminationOrder {
		find := decompose.MinFill
		if r.settings.Anneal {
			find = decompose.Find
		}
		tree := find(r.Scopes(), r.Ranks, r.Spend)
		eliminated = tree.Order
		if r.settings.Anneal {
			r.Meter.Priority = priorityOf(tree)
		}
		for turn, x := range eliminated {
			r.vars[x].turn = int32(turn)
		}
	}
	var vars []Lit
	switch r.settings.Order {
	case GivenOrder:
		vars = r.completed(r.Task.Order)
	case EliminationOrder:
		vars = eliminated
		slices.Reverse(vars)
	default:
		vars = r.structuralOrder(r.structure(definitions))
	}
	vars = slices.DeleteFunc(vars, func(v Lit) bool { return int(v) > r.problem.Variables })
	if r.settings.Definitions == Forward {
		// At the bottom, a definition's diagram is its function's with other terminals.
		defined := slices.DeleteFunc(slices.Clone(vars), func(x Lit) bool { return !r.isDefined(x) })
		vars = append(slices.DeleteFunc(vars, r.isDefined), defined...)
	}
	if len(vars) > 0 {
		r.Do(plan.Order, vars)
	}
}

// priorityOf favours a narrow tree.
func priorityOf(tree *decompose.Tree) method.Priority {
	steps := (neutralTreeBits - bits.Len64(uint64(tree.Cost))) / bitsPerPriority
	return method.Priority(min(max(steps, lowestPriority), highestPriority))
}

func (r *run) structuralOrder(g *order.Graph) (vars []Lit) {
	switch r.settings.Order {
	case DepthFirstOrder, InterleavedOrder:
		vars = g.DepthFirst(r.settings.Order == InterleavedOrder)
	case GreedyOrder:
		vars = g.Greedy()
	case PlayersOrder:
		vars = g.Around(r.movesByPlayer(g))
	case TimelineOrder:
		vars = g.Timeline(r.outerMoves(g))
	default:
		vars = slices.DeleteFunc(g.Vertices(), func(v Lit) bool { return int(v) > r.problem.Variables })
		slices.SortStableFunc(vars, func(x, y Lit) int { return cmp.Compare(r.Ranks[x], r.Ranks[y]) })
		return vars
	}
	if r.settings.Force {
		vars = g.Force(vars)
	}
	return vars
}

// moves returns, by rank, the variables that no gate defines.
func (r *run) moves(g *order.Graph) []Lit {
	moves := slices.DeleteFunc(g.Vertices(), func(v Lit) bool { return int(v) > r.problem.Variables || r.isDefined(v) })
	slices.SortStableFunc(moves, func(x, y Lit) int { return cmp.Compare(r.Ranks[x], r.Ranks[y]) })
	return moves
}

// movesByPlayer suits a game whose last move is a witness that the earlier ones have won.
// Below the witness, each of those is only compared with a few values.
func (r *run) movesByPlayer(g *order.Graph) []Lit {
	moves := r.moves(g)
	var witness, existential, universal []Lit
	for _, x := range moves {
		switch rank := r.Ranks[x]; {
		case rank.Universal():
			universal = append(universal, x)
		case rank == r.Ranks[moves[len(moves)-1]]:
			witness = append(witness, x)
		default:
			existential = append(existential, x)
		}
	}
	return slices.Concat(witness, existential, universal)
}

// outerMoves returns the moves before the last universal block.
func (r *run) outerMoves(g *order.Graph) []Lit {
	moves := r.moves(g)
	for _, x := range slices.Backward(moves) {
		if last := r.Ranks[x]; last.Universal() {
			return slices.DeleteFunc(moves, func(y Lit) bool { return r.Ranks[y] >= last })
		}
	}
	return moves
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
