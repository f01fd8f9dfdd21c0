package dd

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/memory"
)

// reduce makes the diagram of e.graph, bottom up, once the pairs of terminals
// have their results. The stem is that of a. At the levels of the set chosen, a
// node with one child 0 gives way to the other child.
func (e *Engine) reduce(a *Diagram, values *Values, chosen []Lit) *Diagram {
	g, d := &e.graph, &Diagram{Values: values}
	terminals := d.Terminals()
	e.results[0] = 0
	e.nodes, e.levels = resize(e.nodes, len(g.children)+len(a.Nodes))[:0], e.levels[:0]
	for i := len(g.levels) - 1; i >= 0; i-- {
		if l := &g.levels[i]; l.Start < l.End {
			e.reduceLevel(l.Level, g.children[l.Start:l.End], e.results, terminals, chosen)
		}
	}

	results := resize(e.rank[0], a.Size()) // by node of a; the ranks are no longer needed
	for i, exit := range g.exits {
		results[exit] = e.results[g.children[i+1].Lo]
	}
	if len(g.stem) > 0 && chosen == nil && e.areDistinct(results, int(terminals)+len(e.nodes)) {
		e.copyStem(a, results, terminals)
	} else {
		for _, l := range g.stem {
			e.reduceLevel(l, a.nodesOf(l), results, terminals, chosen)
		}
	}
	d.Levels, d.Nodes, d.Root = slices.Clone(e.levels), memory.Clone(e.nodes), results[a.Root]
	return d
}

// reduceLevel gives each pair of a level its result, from those of its children.
func (e *Engine) reduceLevel(l Level, children []Node, results []uint32, terminals uint32, chosen []Lit) {
	start, count := terminals+uint32(len(e.nodes)), uint32(0)
	list, out := e.nodes[len(e.nodes):][:len(children)], results[l.Start:l.End]
	isChosen := chosen != nil && model.Has(chosen, l.Var)
	e.table.reset(len(children))
	for from := 0; from < len(children); from += blockSize {
		block := list[count:][:min(blockSize, len(children)-from)]
		if lookUp(block, children[from:], results); isChosen {
			bypassZero(block)
		}
		warm(&e.table, block, func(n *Node) uint64 { return keyOf(*n) })
		count = e.table.numberNodes(block, list, count, out[from:], start)
	}
	if count > 0 {
		e.nodes, e.levels = e.nodes[:len(e.nodes)+int(count)], append(e.levels, Level{l.Var, start, start + count})
	}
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

// copyStem is reduceLevel for a stem with distinct exits, in which nothing can merge.
func (e *Engine) copyStem(a *Diagram, results []uint32, terminals uint32) {
	stem, used := e.graph.stem, len(e.nodes)
	first := stem[0].Start
	shift := terminals + uint32(used) - first
	for _, l := range stem {
		e.levels = append(e.levels, Level{l.Var, l.Start + shift, l.End + shift})
	}
	for id := first; int(id) < len(results); id++ {
		results[id] = id + shift
	}
	nodes := a.Nodes[first-a.Terminals():]
	e.nodes = e.nodes[:used+len(nodes)]
	lookUp(e.nodes[used:], nodes, results)
}
