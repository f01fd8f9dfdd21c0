package dd

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// layers is a diagram in which no edge skips a level, so that two neighbouring
// levels can be swapped without a look at any other. Children are places in the
// next layer, or below the last one, terminals.
type layers struct {
	vars   []Lit // top down
	nodes  [][]Node
	proper []int // by layer, the nodes whose children differ: the reduced diagram's
	values *Values
	spare  [2][]Node
}

func (e *Engine) layersOf(d *Diagram) *layers {
	t := &layers{values: d.Values}
	place := resize(e.results, d.Size())
	e.results = place
	current, spare, total := []uint32{d.Root}, []uint32(nil), 0
	for i, l := range slices.Backward(d.Levels) {
		next := spare[:0]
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
		current, spare, total = next, current, total+len(nodes)
		e.Meter.Spend(len(nodes)/2+levelWork, total/4)
	}
	return t
}

// swap exchanges layers i and i+1.
func (e *Engine) swap(t *layers, i int) {
	upper, lower := t.nodes[i], t.nodes[i+1]
	middle := e.exchange(upper, lower, upper, t.spare[0])
	t.nodes[i+1], t.spare[0] = middle, lower
	t.vars[i], t.vars[i+1] = t.vars[i+1], t.vars[i]
	t.proper[i], t.proper[i+1] = countProper(upper), countProper(middle)
}

// exchange gives what two neighbouring layers become in a swap: the upper one in
// out, and the lower one as its result, in the buffer if that is large enough.
func (e *Engine) exchange(upper, lower, out, buffer []Node) []Node {
	e.owe(len(upper)/2+2, len(upper))
	e.table.reset(2 * len(upper))
	middle, size := resize(buffer, 2*len(upper)), uint32(0)
	for from := 0; from < len(upper); from += blockSize {
		nodes := upper[from:min(from+blockSize, len(upper))]
		block := middle[size:][:2*len(nodes)]
		transpose(block, nodes, lower)
		warm(&e.table, block, func(n *Node) uint64 { return keyOf(*n) })
		size = e.table.numberKeys(block, middle, size, flat(out[from:]))
	}
	return middle[:size]
}

// A probe finds out what moving one variable would do to some layers, and leaves
// them as they are. It needs only the variable's own layer as it would be, so
// there is no way back to pay for.
type probe struct {
	*layers
	place  int
	moving []Node
	proper int // of moving
}

func (t *layers) probe(x Lit) probe {
	place := slices.Index(t.vars, x)
	return probe{t, place, t.nodes[place], t.proper[place]}
}

// pass moves the variable by a step of 1 or -1, always the same, and returns the
// change in the reduced size.
func (e *Engine) pass(p *probe, step int) int {
	p.place += step
	passed, before := p.nodes[p.place], p.proper+p.layers.proper[p.place]
	if step > 0 {
		e.block = resize(e.block, len(p.moving))
		p.spare[0] = e.exchange(p.moving, passed, e.block, p.spare[0])
	} else {
		p.spare[0] = resize(p.spare[0], len(passed))
		e.block = e.exchange(passed, p.moving, p.spare[0], e.block)
	}
	p.moving, p.spare[0], p.spare[1] = p.spare[0], p.spare[1], p.spare[0]
	p.proper = countProper(p.moving)
	return p.proper + countProper(e.block) - before
}

// transpose gives each upper node the two children that it has after a swap.
func transpose(out, upper, lower []Node) {
	for i, n := range upper {
		lo, hi := lower[n.Lo], lower[n.Hi]
		out[2*i], out[2*i+1] = Node{Lo: lo.Lo, Hi: hi.Lo}, Node{Lo: lo.Hi, Hi: hi.Hi}
	}
}

func countProper(nodes []Node) int {
	var sum uint32
	for _, n := range nodes {
		sum += -(n.Lo ^ n.Hi) >> 31
	}
	return int(sum)
}

// diagram returns the reduced form of layers that have a variable.
func (t *layers) diagram() *Diagram {
	d := &Diagram{Values: t.values}
	size := 0
	for _, proper := range t.proper {
		size += proper
	}
	d.Nodes = memory.Make[Node](0, size)
	var below, ids []uint32
	for i, nodes := range slices.Backward(t.nodes) {
		start := uint32(d.Size())
		ids = resize(ids, len(nodes))
		for j, n := range nodes {
			if below != nil {
				n = Node{Lo: below[n.Lo], Hi: below[n.Hi]}
			}
			ids[j] = n.Lo
			if n.Lo != n.Hi {
				ids[j], d.Nodes = uint32(d.Size()), append(d.Nodes, n)
			}
		}
		below, ids, d.Levels = ids, below, append(d.Levels, Level{t.vars[i], start, uint32(d.Size())})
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
	e.pay(0)
	return t.diagram()
}
