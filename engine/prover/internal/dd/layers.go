package dd

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/memory"
)

// layers is a diagram in which no edge skips a level, so that two neighbouring
// levels can be swapped without a look at any other. Children are places in the
// next layer, or below the last one, terminals.
type layers struct {
	vars   []Lit // top down
	nodes  [][]Node
	proper []int // by layer, the nodes whose children differ: the reduced diagram's
	values *Values
	spare  []Node
}

func (e *Engine) layersOf(d *Diagram) *layers {
	t := &layers{values: d.Values}
	place := resize(e.results, d.Size())
	e.results = place
	current, total := []uint32{d.Root}, 0
	for i, l := range slices.Backward(d.Levels) {
		var next []uint32
		placeOf := func(id uint32) uint32 {
			if i == 0 {
				return id
			}
			if p := place[id]; int(p) >= len(next) || next[p] != id {
				place[id], next = uint32(len(next)), append(memory.Grow(next, 1), id)
			}
			return place[id]
		}
		operand, nodes := side{d.Nodes, d.Terminals(), l.Start}, memory.Make[Node](len(current), len(current))
		for j, id := range current {
			n := operand.children(id)
			nodes[j] = Node{Lo: placeOf(n.Lo), Hi: placeOf(n.Hi)}
		}
		t.vars, t.nodes, t.proper = append(t.vars, l.Var), append(t.nodes, nodes), append(t.proper, int(l.End-l.Start))
		current, total = next, total+len(nodes)
		e.Meter.Spend(len(nodes)/2+levelWork, total/4)
	}
	return t
}

// swap exchanges layers i and i+1, and returns the change in the reduced size.
func (e *Engine) swap(t *layers, i int) int {
	upper, lower := t.nodes[i], t.nodes[i+1]
	e.Meter.Spend(len(upper)/2+2, len(upper))
	e.table.reset(2 * len(upper))
	middle := resize(t.spare, 2*len(upper))
	size := uint32(0)
	for from := 0; from < len(upper); from += blockSize {
		nodes := upper[from:min(from+blockSize, len(upper))]
		block := middle[size:][:2*len(nodes)]
		transpose(block, nodes, lower)
		warm(&e.table, block, func(n *Node) uint64 { return keyOf(*n) })
		size = e.table.numberKeys(block, middle, size, flat(nodes))
	}
	properUpper, properMiddle := countProper(upper), countProper(middle[:size])
	change := properUpper + properMiddle - t.proper[i] - t.proper[i+1]
	t.nodes[i+1], t.spare = middle[:size], lower
	t.vars[i], t.vars[i+1] = t.vars[i+1], t.vars[i]
	t.proper[i], t.proper[i+1] = properUpper, properMiddle
	return change
}

// transpose gives each upper node the two children that it has after a swap.
func transpose(out, upper, lower []Node) {
	for i, n := range upper {
		lo, hi := lower[n.Lo], lower[n.Hi]
		out[2*i], out[2*i+1] = Node{Lo: lo.Lo, Hi: hi.Lo}, Node{Lo: lo.Hi, Hi: hi.Hi}
	}
}

func countProper(nodes []Node) (proper int) {
	for _, n := range nodes {
		proper += int(bit(n.Lo != n.Hi))
	}
	return proper
}

// diagram returns the reduced form of layers that have a variable.
func (t *layers) diagram() *Diagram {
	d := &Diagram{Values: t.values}
	size := 0
	for _, proper := range t.proper {
		size += proper
	}
	d.Nodes = memory.Make[Node](0, size)
	var below []uint32
	for i, nodes := range slices.Backward(t.nodes) {
		start, ids := uint32(d.Size()), memory.Make[uint32](len(nodes), len(nodes))
		for j, n := range nodes {
			if below != nil {
				n = Node{Lo: below[n.Lo], Hi: below[n.Hi]}
			}
			if ids[j] = n.Lo; n.Lo != n.Hi {
				ids[j], d.Nodes = uint32(d.Size()), append(d.Nodes, n)
			}
		}
		below, d.Levels = ids, append(d.Levels, Level{t.vars[i], start, uint32(d.Size())})
	}
	d.Root = below[0]
	return d
}

// Reorder returns d in e's order.
func (e *Engine) Reorder(d *Diagram) *Diagram {
	if d.Follows(e.Order) {
		return d
	}
	t := e.layersOf(d)
	for i := range t.vars {
		for j := i; j > 0 && e.Order[t.vars[j]] < e.Order[t.vars[j-1]]; j-- {
			e.swap(t, j-1)
		}
	}
	return t.diagram()
}
