// Package order finds variable orders for diagrams from a problem's structure
// alone. It is untrusted, and uses only integers, so that every machine finds
// the same orders.
package order

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// A Lit names a vertex here: a variable, or a node of the circuit.
type Lit = model.Lit

// An Edge ties the vertices of one factor or gate together.
type Edge struct {
	Vertices []Lit
	Output   Lit   // the vertex that the edge computes, or 0 if it is a constraint
	Inputs   []Lit // of the output
}

// A Graph is a hypergraph in which some edges are gates.
type Graph struct {
	edges    [][]Lit
	incident [][]int32 // by vertex
	inputs   [][]Lit   // by vertex, for a gate
	roots    [][]Lit   // the edges that are not gates
	vertices []Lit     // those on an edge, ascending
	spend    func(work int)
}

// New returns a graph on vertices from 1 to last. It and its methods report their work to spend.
func New(last int, edges []Edge, spend func(work int)) *Graph {
	g := &Graph{incident: make([][]int32, 1+last), inputs: make([][]Lit, 1+last), spend: spend}
	g.edges, g.roots = make([][]Lit, 0, len(edges)), make([][]Lit, 0, len(edges))
	for i, edge := range edges {
		spend(len(edge.Vertices))
		for _, v := range edge.Vertices {
			g.incident[v] = append(g.incident[v], int32(i))
		}
		g.edges = append(g.edges, edge.Vertices)
		if edge.Output == 0 {
			g.roots = append(g.roots, edge.Vertices)
		} else {
			g.inputs[edge.Output] = edge.Inputs
		}
	}
	for v, edges := range g.incident {
		if edges != nil {
			g.vertices = append(g.vertices, Lit(v))
		}
	}
	return g
}

// Vertices returns those that are on an edge, ascending.
func (g *Graph) Vertices() []Lit { return slices.Clone(g.vertices) }
