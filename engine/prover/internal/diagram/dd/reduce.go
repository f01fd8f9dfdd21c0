package dd

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// reduce makes the diagram of e.graph, bottom up, once the pairs of terminals
// have their results. The stem is that of a. At the levels of the set chosen, a
// node with one child 0 gives way to the other child.
func (e *Engine) reduce(a *Diagram, values *Values, chosen []Lit) *Diagram {
	g, d := &e.graph, &Diagram{Values: values}
	terminals := d.Terminals()
	e.results[0] = 0
	e.resolveTails()
	most := len(g.children) + len(g.tails[0].ids) + len(g.tails[1].ids)
	if len(g.stem) > 0 {
		most += a.Size() - int(g.stem[0].Start)
	}
	e.nodes, e.levels = resize(e.nodes, most)[:0], e.levels[:0]
	r := reduction{Engine: e, terminals: terminals, chosen: chosen}
	// While there are only the tails of one side, no two nodes can be equal.
	canMerge := chosen != nil || e.hasTails[0] == e.hasTails[1] ||
		len(e.pairs) > len(g.tails[0].ids)-len(g.tails[0].children)+len(g.tails[1].ids)-len(g.tails[1].children)
	// Nor can they in a tree whose terminals are all distinct.
	isDense := g.isTree && chosen == nil && int(terminals) == len(e.pairs)+2
	for i := len(g.levels) - 1; i >= 0; i-- {
		l := &g.levels[i]
		canMerge = !isDense && (canMerge || l.Start < l.End)
		r.open(l.Var, int(l.End-l.Start+l.tails[0].to-l.tails[0].from+l.tails[1].to-l.tails[1].from), canMerge)
		for side, s := range l.tails {
			if t := &g.tails[side]; s.from < s.to {
				e.numbers = resize(e.numbers, int(s.to-s.from))
				r.add(t.children[s.from:s.to], e.results[t.base:], e.numbers)
				scatter(e.results[t.base:], t.ids[s.from:s.to], e.numbers)
			}
		}
		r.add(g.children[l.Start:l.End], e.results, e.results[g.base+l.Start:])
		r.close()
	}

	results := e.rank[0][:a.Size()] // by node of a; the ranks are no longer needed
	for i, exit := range g.exits {
		results[exit] = e.results[g.children[i].Lo]
	}
	canMerge = len(g.stem) == 0 || chosen != nil || !e.areDistinct(results, int(terminals)+len(e.nodes))
	for _, l := range g.stem {
		r.open(l.Var, int(l.End-l.Start), canMerge)
		r.add(a.nodesOf(l), results, results[l.Start:])
		r.close()
	}
	d.Levels, d.Nodes, d.Root = slices.Clone(e.levels), e.copyOf(e.nodes), results[a.Root]
	return d
}

// A reduction adds one level at a time to e.nodes.
type reduction struct {
	*Engine
	terminals uint32
	chosen    []Lit

	x        Lit
	canMerge bool
	list     []Node // has room for the level
	count    uint32 // its nodes so far
}

func (r *reduction) open(x Lit, most int, canMerge bool) {
	r.x, r.canMerge, r.list, r.count = x, canMerge, r.nodes[len(r.nodes):][:most], 0
	if canMerge {
		r.table.reset(most)
	}
}

// add gives out the results of some pairs, from those of their children.
func (r *reduction) add(children []Node, results, out []uint32) {
	start := r.terminals + uint32(len(r.nodes))
	if !r.canMerge {
		r.count = listAll(children, results, r.list, r.count, out, start)
		return
	}
	for from := 0; from < len(children); from += blockSize {
		block := r.list[r.count:][:min(blockSize, len(children)-from)]
		lookUp(block, children[from:], results)
		if r.chosen != nil && model.Has(r.chosen, r.x) {
			bypassZero(block)
		}
		warm(&r.table, block, func(n *Node) uint64 { return keyOf(*n) })
		r.count = r.table.numberNodes(block, r.list, r.count, out[from:], start)
	}
}

func (r *reduction) close() {
	if start := r.terminals + uint32(len(r.nodes)); r.count > 0 {
		r.nodes, r.levels = r.nodes[:len(r.nodes)+int(r.count)], append(r.levels, Level{r.x, start, start + r.count})
	}
}

// listAll lists the nodes of pairs that cannot merge. Only one that is 0 on both sides goes.
func listAll(children []Node, results []uint32, list []Node, count uint32, out []uint32, start uint32) uint32 {
	out = out[:len(children)]
	for i, c := range children {
		n := Node{Lo: results[c.Lo], Hi: results[c.Hi]}
		stays := negative(-(n.Lo | n.Hi))
		list[count], out[i] = n, (start+count)&stays
		count -= stays
	}
	return count
}

func lookUp(out, children []Node, results []uint32) {
	children = children[:len(out)]
	for i, c := range children {
		out[i] = Node{Lo: results[c.Lo], Hi: results[c.Hi]}
	}
}

func bypassZero(nodes []Node) {
	for i, n := range nodes {
		nodes[i] = Node{Lo: n.Lo | n.Hi&negative(n.Lo-1), Hi: n.Hi | n.Lo&negative(n.Hi-1)}
	}
}

// areDistinct reports whether no two exits have the same result.
func (e *Engine) areDistinct(results []uint32, bound int) bool {
	if len(e.graph.exits) > bound {
		return false
	}
	e.marks = resize(e.marks, bound)
	clear(e.marks)
	for _, exit := range e.graph.exits {
		if e.marks[results[exit]] != 0 {
			return false
		}
		e.marks[results[exit]] = 1
	}
	return true
}
