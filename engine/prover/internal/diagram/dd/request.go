package dd

import "slices"

// request asks for the children of a level's pairs, which are in e.pairs.
func (e *Engine) request(g *graph, p *pairing, l *pairLevel, keep bool) {
	g.children = extend(g.children, int(l.End))
	clear(g.children[l.Start:])
	given := Lit(0)
	if p.given != nil {
		if i, found := slices.BinarySearchFunc(p.given, l.Var, func(m, x Lit) int { return int(m.Var() - x) }); found {
			given = p.given[i]
		}
	}
	if keep {
		g.left, g.right = extend(g.left, l.kept+len(e.pairs)), extend(g.right, l.kept+len(e.pairs))
	}
	e.block = resize(e.block, 2*min(len(e.pairs), blockSize))
	d := descent{&e.queues, sideOf(p.a, l.nodes[0].from), sideOf(p.b, l.nodes[1].from), &e.rank}
	for from := 0; from < len(e.pairs); from += blockSize {
		pairs, first := e.pairs[from:min(from+blockSize, len(e.pairs))], 2*(l.Start+uint32(from))
		left, right := e.block[:len(pairs)], e.block[len(pairs):][:len(pairs)]
		if keep {
			left, right = g.left[l.kept+from:][:len(pairs)], g.right[l.kept+from:][:len(pairs)]
		}
		if given == 0 {
			d.descend(pairs, left, right, first)
		} else {
			// The variable is gone from the result, so both children are the same pair.
			for i, pair := range pairs {
				n := d.a.children(pair.Lo)
				if given > 0 {
					n.Lo = n.Hi
				}
				left[i], right[i] = Node{Lo: n.Lo, Hi: n.Lo}, d.b.children(pair.Hi)
			}
			d.enqueue(flat(left), flat(right), first)
		}
		e.answerTails(g, p)
	}
}

// A descent leads from the pairs of one level to their children.
type descent struct {
	queues *queues
	a, b   side
	rank   *[2][]uint32
}

// descendInGo puts the children of the pairs' nodes in left and right, and asks for them.
func (d *descent) descendInGo(pairs, left, right []Node, first uint32) {
	childrenOf(left, flat(pairs), d.a)
	childrenOf(right, flat(pairs)[1:], d.b)
	d.enqueue(flat(left), flat(right), first)
}

// enqueue asks for the pairs (a[i], b[i]), to be answered at first + i.
func (d *descent) enqueue(a, b []uint32, first uint32) {
	queues, rankA, rankB, b := d.queues, d.rank[0], d.rank[1], b[:len(a)]
	for i, u := range a {
		v := b[i]
		rank := rankB[v]
		difference := rankA[u] - rank
		queue := rank + difference&negative(difference)
		open := &queues.open[queue]
		if len(*open) == cap(*open) {
			queues.openBlock(queue)
		}
		*open = append(*open, request{Node{Lo: u, Hi: v}, first + uint32(i)})
	}
}

// A side is one operand as a level of pairs sees it.
type side struct {
	nodes     []Node
	terminals uint32
	first     uint32
}

func sideOf(o Operand, first uint32) side { return side{o.Nodes, o.Terminals(), first} }

// children returns those of a node at the level. One further down is its own.
func (s side) children(id uint32) Node {
	if id >= s.first {
		return s.nodes[id-s.terminals]
	}
	return Node{Lo: id, Hi: id}
}

// childrenOf is children for every second one of ids, without a branch.
func childrenOf(out []Node, ids []uint32, s side) {
	if s.first == none {
		for i := range out {
			out[i] = Node{Lo: ids[2*i], Hi: ids[2*i]}
		}
		return
	}
	level := s.nodes[s.first-s.terminals:]
	for i := range out {
		id := uint64(ids[2*i])
		place := int64(id) - int64(s.first)
		below := place >> 63
		children := keyOf(level[place&^below])
		out[i] = nodeOf(children ^ (children^(id|id<<32))&uint64(below))
	}
}
