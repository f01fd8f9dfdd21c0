package game

import "slices"

// A Ref is twice a node's number, plus 1 if it is negated.
type Ref uint32

// The constants are node 0.
const (
	False Ref = 0
	True  Ref = 1
)

// Not returns the opposite of r.
func (r Ref) Not() Ref { return r ^ 1 }

func (r Ref) node() int { return int(r >> 1) }

func (r Ref) negated() bool { return r&1 == 1 }

func constant(value bool) Ref {
	if value {
		return True
	}
	return False
}

// A node is an input, or the conjunction of two earlier nodes.
type node struct {
	a, b    Ref
	turn    int32
	isInput bool
}

type graph struct {
	meter    Meter
	nodes    []node
	known    map[node]Ref
	lastTurn int32
}

// Input returns a new input, which is chosen in the given turn.
func (g *graph) Input(turn int32) Ref {
	g.nodes, g.lastTurn = append(g.nodes, node{turn: turn, isInput: true}), max(g.lastTurn, turn)
	return Ref(2*len(g.nodes) - 2)
}

// And returns the conjunction of a and b.
func (g *graph) And(a, b Ref) Ref {
	n := node{a: min(a, b), b: max(a, b)}
	switch {
	case n.a == False || a == b.Not():
		return False
	case n.a == True || a == b:
		return n.b
	}
	g.meter(6, 0)
	r, found := g.known[n]
	if !found {
		r = Ref(2 * len(g.nodes))
		g.nodes, g.known[n] = append(g.nodes, n), r
	}
	return r
}

// Xor returns the exclusive or of a and b.
func (g *graph) Xor(a, b Ref) Ref { return g.And(g.And(a, b).Not(), g.And(a.Not(), b.Not()).Not()) }

// A mapping gives, by node, its copy in another graph.
type mapping []Ref

func (m mapping) of(r Ref) Ref { return m[r.node()] ^ r&1 }

// copyTo copies what some roots depend on, with replacements for the inputs.
func (g *graph) copyTo(to *graph, roots []Ref, replace func(input Ref, turn int32) Ref) mapping {
	g.meter(1+(len(g.nodes)+len(roots))/4, 0)
	needed := make([]bool, len(g.nodes))
	for _, r := range roots {
		needed[r.node()] = true
	}
	for i, n := range slices.Backward(g.nodes) {
		if needed[i] {
			needed[n.a.node()], needed[n.b.node()] = true, true
		}
	}
	m := make(mapping, len(g.nodes))
	for i, n := range g.nodes {
		switch {
		case !needed[i]:
		case n.isInput:
			m[i] = replace(Ref(2*i), n.turn)
		default:
			m[i] = to.And(m.of(n.a), m.of(n.b))
		}
	}
	return m
}
