package dd

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// reduce makes the diagram of e.graph, bottom up, once the pairs of terminals
// have their results. At the levels of the set chosen, a node with one child 0
// gives way to the other child.
func (e *Engine) reduce(values *Values, chosen []Lit) *Diagram {
	g, d := &e.graph, &Diagram{Values: values}
	terminals := d.Terminals()
	e.results[0] = 0
	e.nodes, e.levels = resize(e.nodes, int(g.inner)), e.levels[:0]
	next := terminals
	for _, l := range slices.Backward(g.levels) {
		if l.Start == l.End {
			continue
		}
		children, start := g.children[l.Start:l.End], next
		if chosen != nil && model.Has(chosen, l.Var) {
			bypassZero(children, e.results)
		}
		e.table.reset(len(children))
		next = reduceLevel(view(e.table), children, e.results[l.Start:l.End], e.results, e.nodes[start-terminals:], start)
		if next > start {
			e.levels = append(e.levels, Level{l.Var, start, next})
		}
	}
	d.Levels, d.Nodes, d.Root = slices.Clone(e.levels), slices.Clone(e.nodes[:next-terminals]), e.results[g.root]
	return d
}

func bypassZero(children []Node, results []uint32) {
	for i, c := range children {
		if results[c.Lo] == 0 {
			children[i].Lo = c.Hi
		} else if results[c.Hi] == 0 {
			children[i].Hi = c.Lo
		}
	}
}

// reduceLevel gives each pair of a level its node, and returns the next free number.
func reduceLevel(t view, children []Node, out, results []uint32, nodes []Node, start uint32) uint32 {
	next := start
	out = out[:len(children)]
	for i, c := range children {
		n := Node{Lo: results[c.Lo], Hi: results[c.Hi]}
		// A node with equal children is entered under its child's number, which spares a branch.
		redundant := bit(n.Lo == n.Hi)
		id, isNew := t.number(keyOf(n), next^(next^n.Lo)&-redundant)
		nodes[next-start], out[i] = n, id
		next += isNew &^ redundant
	}
	return next
}
