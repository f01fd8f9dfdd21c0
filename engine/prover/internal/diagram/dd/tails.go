package dd

// A tail is a pair of a product in which one node is 1. Its children are tails
// again, so tails have the shape of the other operand and need no search: they
// are marked among that operand's nodes, and numbered after them. Where one
// operand is small, as a clause is, nearly all pairs are stem or tails.
//
// Below a split both operands are one diagram, and side 0 has the tails of both.
type tails struct {
	base     uint32   // added to a node's number, it gives the pair's
	ids      []uint32 // the nodes, by level from the top down, and then the terminals
	children []Node   // of those nodes
}

// A span is some of a list.
type span struct{ from, to uint32 }

// startTails gives the tails their numbers, and returns the next free one.
func (e *Engine) startTails(g *graph, p *pairing) (next uint32) {
	sizes := [2]int{p.a.Size(), p.b.Size()}
	if len(g.stem) > 0 {
		sizes[0] = int(g.stem[0].Start)
	}
	if p.split != 0 {
		sizes[1] = 0
	}
	if !p.hasTails() {
		sizes = [2]int{}
	}
	next = 1
	for side, size := range sizes {
		t := &g.tails[side]
		t.base, t.ids, t.children = next, t.ids[:0], t.children[:0]
		e.reached[side], e.hasTails[side] = resize(e.reached[side], size), false
		next += uint32(size)
	}
	return next
}

func (p *pairing) hasTails() bool { return p.absorbing && p.given == nil }

// answerTails empties the queues that belong to no level.
func (e *Engine) answerTails(g *graph, p *pairing) {
	e.queues.empty(cutQueue)
	for side, one := range [2]uint32{p.b.one(), p.a.one()} {
		if len(e.queues.open[tailQueue+side]) == 0 {
			continue
		}
		reached, answers, base := e.reached[side], flat(g.children), g.tails[side].base
		if !e.hasTails[side] {
			clear(reached)
			e.hasTails[side] = true
		}
		e.queues.drain(tailQueue+side, func(block []request) {
			for _, r := range block {
				id := r.pair.Lo ^ r.pair.Hi ^ one
				reached[id], answers[r.answer] = 1, base+id
			}
		})
	}
}

// followTails lists the tails of a level, marks their children, and returns how many there are.
func (e *Engine) followTails(g *graph, p *pairing, l *pairLevel) (count int) {
	for side, o := range [2]*Diagram{p.a.Diagram, p.b.Diagram} {
		if !e.hasTails[side] || l.nodes[side].from == none {
			continue
		}
		t, reached := &g.tails[side], e.reached[side]
		from := len(t.ids)
		t.ids = appendMarked(t.ids, reached, l.nodes[side])
		t.children = extend(t.children, len(t.ids))
		markChildren(t.children[from:], t.ids[from:], o.Nodes, o.Terminals(), reached)
		l.tails[side], count = span{uint32(from), uint32(len(t.ids))}, count+len(t.ids)-from
	}
	return count
}

// appendMarked appends the numbers in a span that have a mark.
func appendMarked(ids []uint32, marks []byte, s span) []uint32 {
	n := len(ids)
	ids = extend(ids, n+int(s.to-s.from))
	for i, mark := range marks[s.from:s.to] {
		ids[n] = s.from + uint32(i)
		n += int(mark)
	}
	return ids[:n]
}

func markChildren(out []Node, ids []uint32, nodes []Node, terminals uint32, marks []byte) {
	out = out[:len(ids)]
	for i, id := range ids {
		n := nodes[id-terminals]
		out[i], marks[n.Lo], marks[n.Hi] = n, 1, 1
	}
}

// endTails adds the tails that are terminals, other than 0, to e.pairs.
func (e *Engine) endTails(g *graph, p *pairing) {
	for side, o := range [2]Operand{p.a, p.b} {
		if !e.hasTails[side] {
			continue
		}
		t := &g.tails[side]
		e.reached[side][o.zero()] = 0
		t.ids = appendMarked(t.ids, e.reached[side], span{0, o.Terminals()})
		ends, from := t.ids[len(t.children):], len(e.pairs)
		e.pairs = extend(e.pairs, from+len(ends))
		for i, id := range ends {
			e.pairs[from+i] = (Node{Lo: id, Hi: p.b.one()})
			if side == 1 {
				e.pairs[from+i] = Node{Lo: p.a.one(), Hi: id}
			}
		}
	}
}

// resolveTails gives the tails that are terminals the results of their pairs, which come last.
func (e *Engine) resolveTails() {
	last := e.results
	for side := 1; side >= 0; side-- {
		if t := &e.graph.tails[side]; e.hasTails[side] {
			ends := t.ids[len(t.children):]
			last = last[:len(last)-len(ends)]
			clear(e.results[t.base:][:2])
			scatter(e.results[t.base:], ends, e.results[len(last):])
		}
	}
}

func scatter(out, ids, values []uint32) {
	values = values[:len(ids)]
	for i, id := range ids {
		out[id] = values[i]
	}
}
