package dd

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// sets holds the buffers of union.
type sets struct {
	members []uint32 // all sets, each descending; a set is a Node that gives its range
	lo, hi  []uint32
}

// union returns the function that is nonzero where one of the roots is for
// some values of the set hidden, with that value. The roots must not take
// different nonzero values at one point. This is the subset construction: a
// node of the result stands for the set of nodes that its paths reach. So any
// number of variables goes in one pass.
func (e *Engine) union(d *Diagram, roots []uint32, hidden []Lit) *Diagram {
	g, s := &e.graph, &e.sets
	p := pairing{a: Operand{Diagram: d}, b: Operand{Diagram: Constant(true)}}
	g.isTree, g.stem, g.exits = false, nil, append(g.exits[:0], d.Root)
	g.base = e.startTails(g, &p)
	e.mergeLevels(g, &p)
	e.queues.reset(levelQueue + len(g.levels) + 1)
	g.children, s.members = append(g.children[:0], Node{}), s.members[:0]
	terminals := d.Terminals()
	ask := func(set []uint32, slot uint32) {
		set = normalSet(set, terminals)
		if len(set) > 0 {
			start := uint32(len(s.members))
			s.members = append(memory.Grow(s.members, len(set)), set...)
			e.queues.push(e.rank[0][set[0]], request{Node{Lo: start, Hi: uint32(len(s.members))}, slot})
		}
	}
	ask(append(s.lo[:0], roots...), 0)

	for i := range g.levels {
		l, before := &g.levels[i], len(s.members)
		l.Start, l.End = e.numberSets(levelQueue + i)
		g.children = extend(g.children, int(l.End))
		clear(g.children[l.Start:])
		operand, isHidden := side{d.Nodes, terminals, l.nodes[0].from}, model.Has(hidden, l.Var)
		for i, set := range e.pairs {
			s.lo, s.hi = s.lo[:0], s.hi[:0]
			for _, member := range s.members[set.Lo:set.Hi] {
				n := operand.children(member)
				s.lo, s.hi = append(s.lo, n.Lo), append(s.hi, n.Hi)
			}
			if isHidden {
				s.lo = append(s.lo, s.hi...)
				s.hi = append(s.hi[:0], s.lo...)
			}
			id := l.Start + uint32(i)
			ask(s.lo, 2*id)
			ask(s.hi, 2*id+1)
		}
		e.owe(workOf(3*int(l.End-l.Start))+(len(s.members)-before)/2, int(l.End)+len(s.members)/8)
	}
	e.numberSets(levelQueue + len(g.levels))
	e.pay(len(g.children))
	results := e.terminalResults()
	for i, set := range e.pairs {
		results[i] = s.members[set.Lo]
	}
	return e.reduce(d, d.Values, nil)
}

// normalSet sorts a set downward and takes out repeats and 0. A terminal that
// is not 0 decides the union, so it stands alone.
func normalSet(set []uint32, terminals uint32) []uint32 {
	const short = 16
	n := 0
	if len(set) > short {
		slices.Sort(set)
		slices.Reverse(set)
	}
	for _, member := range set {
		if member == 0 {
			continue
		}
		if member < terminals {
			return append(set[:0], member)
		}
		i := n
		for i > 0 && set[i-1] < member {
			i--
		}
		if i == 0 || set[i-1] != member {
			for j := n; j > i; j-- {
				set[j] = set[j-1]
			}
			set[i] = member
			n++
		}
	}
	return set[:n]
}

// numberSets is number for requests that hold sets.
func (e *Engine) numberSets(queue int) (start, end uint32) {
	start, e.pairs = uint32(len(e.graph.children)), e.pairs[:0]
	e.table.reset(e.queues.length(queue))
	e.queues.drain(queue, e.numberBlockOfSets)
	return start, start + uint32(len(e.pairs))
}

func (e *Engine) numberBlockOfSets(block []request) {
	t, members, answers, start := &e.table, e.sets.members, flat(e.graph.children), uint32(e.graph.size())
	for _, r := range block {
		set, count := members[r.pair.Lo:r.pair.Hi], uint32(len(e.pairs))
		var key uint64
		for _, member := range set {
			key = (key^key>>29)*0xff51afd7ed558ccd + uint64(member)
		}
		for offset := uint64(0); ; offset++ {
			slot := t.slot(key, offset)
			n := numberIn(*slot, t.base, count)
			if n == count {
				e.pairs = append(memory.Grow(e.pairs, 1), r.pair)
			} else if !slices.Equal(set, members[e.pairs[n].Lo:e.pairs[n].Hi]) {
				continue
			}
			*slot, answers[r.answer] = t.base+n, start+n
			break
		}
	}
}
