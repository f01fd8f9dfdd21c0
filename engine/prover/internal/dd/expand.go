package dd

import (
	"math/bits"
	"slices"
)

// A graph is the pairs of nodes that meet in an operation: the paper's product
// nodes. They are numbered from the top level down, and the pairs of terminals
// come last. Pair 0 stands for all that are cut off because their result is 0.
type graph struct {
	levels   []pairLevel
	pairs    []Node // a node of each operand
	children []Node // for each pair before inner
	inner    uint32
	root     uint32
}

type pairLevel struct {
	Level
	first [2]uint32 // for each operand, its nodes from this number up are at this level
}

// A pairing says which pairs to find.
type pairing struct {
	a, b      Operand
	absorbing bool  // a pair in which one node is 0 is cut off
	split     Lit   // a is taken at split = 0, and b, the same diagram, at split = 1
	given     []Lit // literals that are true, sorted by variable
	last      Lit   // if not 0, the pairs below this variable are not wanted
}

// A request asks for a pair's number to be stored in a child of its parent.
type request struct {
	pair Node
	slot uint32 // twice the parent, plus 1 for its high child
}

const none = ^uint32(0)

// expand finds the pairs, top down. Requests wait in the queue of the higher
// of their two nodes' levels, and are numbered when that level's turn comes.
func (e *Engine) expand(g *graph, p pairing) {
	e.mergeLevels(g, p)
	queues := e.emptyQueues(len(g.levels))
	g.pairs, g.children = append(g.pairs[:0], Node{}), append(g.children[:0], Node{})
	q := min(e.rank[0][p.a.Root], e.rank[1][p.b.Root])
	queues[q] = append(queues[q], request{Node{Lo: p.a.Root, Hi: p.b.Root}, 0})

	for i := range g.levels {
		l := &g.levels[i]
		if p.last != 0 && e.Order[l.Var] > e.Order[p.last] {
			g.levels = g.levels[:i]
			break
		}
		l.Start, l.End = e.number(g, queues[i+1])
		e.retire(queues, i)
		e.Meter.Spend(workOf(int(l.End-l.Start)), int(l.End))
		e.request(g, p, l, queues)
		queues[0] = queues[0][:0]
	}
	if g.inner = uint32(len(g.pairs)); p.last == 0 {
		e.number(g, queues[len(queues)-1])
	}
	if g.root = g.children[0].Lo; e.Expanded != nil {
		e.Expanded(len(g.pairs))
	}
}

// emptyQueues returns a queue for what is cut off, one for each level, and one
// for the terminals.
func (e *Engine) emptyQueues(levels int) [][]request {
	for len(e.queues) < levels+2 {
		e.queues = append(e.queues, nil)
	}
	queues := e.queues[:levels+2]
	for i := range queues {
		queues[i] = queues[i][:0]
	}
	return queues
}

// levelWork is what it costs to go through a level at all, in pairs.
const levelWork = 4

// workOf returns the cost of a level. Each pair costs more once the level's
// table has outgrown the caches.
func workOf(pairs int) int { return levelWork + pairs*max(1, bits.Len(uint(pairs))-14) }

// retire hands a level's used queue to a later level, so that the queues take
// the memory of a few levels and stay in the cache.
func (e *Engine) retire(queues [][]request, level int) {
	used := &queues[level+1]
	if *used = (*used)[:0]; level+3 < len(queues) && cap(*used) > cap(queues[level+3]) {
		*used, queues[level+3] = queues[level+3], append(*used, queues[level+3]...)
	}
}

// mergeLevels lists the levels of both operands, top down, and ranks their nodes.
func (e *Engine) mergeLevels(g *graph, p pairing) {
	g.levels = g.levels[:0]
	e.rank[0], e.rank[1] = resize(e.rank[0], p.a.Size()), resize(e.rank[1], p.b.Size())
	rest := [2][]Level{p.a.Levels, p.b.Levels}
	for len(rest[0])+len(rest[1]) > 0 {
		var x Lit
		for _, levels := range rest {
			if n := len(levels); n > 0 && (x == 0 || e.Order[levels[n-1].Var] < e.Order[x]) {
				x = levels[n-1].Var
			}
		}
		merged := pairLevel{Level{Var: x}, [2]uint32{none, none}}
		for side, levels := range rest {
			if n := len(levels); n > 0 && levels[n-1].Var == x {
				merged.first[side], rest[side] = levels[n-1].Start, levels[:n-1]
				fill(e.rank[side][levels[n-1].Start:levels[n-1].End], int32(len(g.levels)+1))
			}
		}
		g.levels = append(g.levels, merged)
	}
	for side, o := range [2]Operand{p.a, p.b} {
		fill(e.rank[side][:o.Terminals()], int32(len(g.levels)+1))
		if p.absorbing {
			e.rank[side][o.zero()] = 0
		}
	}
}

func fill(s []int32, value int32) {
	const seed = 16
	for i := range s[:min(len(s), seed)] {
		s[i] = value
	}
	for done := seed; done < len(s); done *= 2 {
		copy(s[done:], s[:done])
	}
}

// number makes a pair of each distinct request, and returns their range.
func (e *Engine) number(g *graph, queue []request) (start, end uint32) {
	start = uint32(len(g.pairs))
	e.table.reset(len(queue))
	pairs := slices.Grow(g.pairs, len(queue)+1)
	end = numberAll(view(e.table), queue, pairs[:cap(pairs)], flat(g.children), start)
	g.pairs = pairs[:end]
	return start, end
}

func numberAll(t view, queue []request, pairs []Node, slots []uint32, next uint32) uint32 {
	for _, r := range queue {
		id, isNew := t.number(keyOf(r.pair), next)
		pairs[next], slots[r.slot] = r.pair, id
		next += isNew
	}
	return next
}

// request asks for the children of a level's pairs.
func (e *Engine) request(g *graph, p pairing, l *pairLevel, queues [][]request) {
	g.children = slices.Grow(g.children, int(l.End-l.Start))[:l.End]
	clear(g.children[l.Start:])
	given := Lit(0)
	if p.given != nil {
		if i, found := slices.BinarySearchFunc(p.given, l.Var, func(m, x Lit) int { return int(m.Var() - x) }); found {
			given = p.given[i]
		}
	}
	a, b := side{p.a.Nodes, p.a.Terminals(), l.first[0]}, side{p.b.Nodes, p.b.Terminals(), l.first[1]}
	rankA, rankB, special := e.rank[0], e.rank[1], l.Var == p.split || given != 0
	slot := 2 * l.Start
	for _, pair := range g.pairs[l.Start:l.End] {
		u, v := a.children(pair.Lo), b.children(pair.Hi)
		if special {
			// The variable is gone from the result, so both children are the same pair.
			if given > 0 {
				u.Lo = u.Hi
			}
			u.Hi, v.Lo = u.Lo, v.Hi
		}
		q := &queues[min(rankA[u.Lo], rankB[v.Lo])]
		*q = append(*q, request{Node{Lo: u.Lo, Hi: v.Lo}, slot})
		q = &queues[min(rankA[u.Hi], rankB[v.Hi])]
		*q = append(*q, request{Node{Lo: u.Hi, Hi: v.Hi}, slot + 1})
		slot += 2
	}
}

// A side is one operand as a level of pairs sees it.
type side struct {
	nodes     []Node
	terminals uint32
	first     uint32
}

// children returns those of a node at the level. One further down is its own.
func (s *side) children(id uint32) Node {
	if id >= s.first {
		return s.nodes[id-s.terminals]
	}
	return Node{Lo: id, Hi: id}
}
