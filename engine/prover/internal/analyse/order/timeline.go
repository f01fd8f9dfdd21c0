package order

import (
	"cmp"
	"math"
	"slices"
)

// Timeline keeps some inputs in their sequence, as the moves of a game, and puts
// each other input where a gate or a constraint first ties it to those. What all
// moves are compared with then comes on top, and a state right after the move
// that gives it. So a level of a diagram has about one node for each position.
func (g *Graph) Timeline(moves []Lit) []Lit {
	const never = math.MaxInt32
	// latest has the last move that a vertex depends on, counted from 1.
	latest, needed := make([]int32, len(g.inputs)), slices.Repeat([]int32{never}, len(g.inputs))
	for i, v := range moves {
		latest[v] = int32(i + 1)
	}
	latestOf := func(vs []Lit) (time int32) {
		for _, v := range vs {
			time = max(time, latest[v])
		}
		return time
	}
	need := func(vs []Lit, otherwise int32) {
		g.spend(1 + len(vs))
		time := cmp.Or(latestOf(vs), otherwise)
		for _, v := range vs {
			needed[v] = min(needed[v], time)
		}
	}
	upward := g.inputsFirst()
	for _, v := range upward {
		latest[v] = max(latest[v], latestOf(g.inputs[v]))
	}
	for _, root := range g.roots {
		need(root, never)
	}
	for _, v := range slices.Backward(upward) {
		need(g.inputs[v], needed[v])
	}
	anchors := slices.Clone(moves)
	for _, v := range g.vertices {
		if g.inputs[v] == nil && latest[v] == 0 && needed[v] != never {
			anchors = append(anchors, v)
		}
	}
	timeOf := func(v Lit) int32 { return cmp.Or(latest[v], needed[v]) }
	slices.SortStableFunc(anchors, func(a, b Lit) int { return cmp.Compare(timeOf(a), timeOf(b)) })
	return g.Around(anchors)
}

// inputsFirst lists the vertices, each gate after its inputs.
func (g *Graph) inputsFirst() (list []Lit) {
	isListed := make([]bool, len(g.inputs))
	g.search(g.vertices, func(vs []Lit) []Lit { return vs }, func(v Lit) {
		if !isListed[v] {
			isListed[v], list = true, append(list, v)
		}
	})
	return list
}
