package dd

import "math/bits"

// A graph is the pairs of nodes that meet in an operation: the paper's product
// nodes. Pair 0 stands for all that are cut off because their result is 0.
//
// Above the first level at which the operands differ, the pairs have the shape
// of the first operand. That part is the stem, and it is not listed. The nodes
// at which edges leave the stem are its exits. The tails have the numbers after
// 0, the other pairs follow from the top level down, and those of terminals come last.
type graph struct {
	stem   []Level // bottom up
	isTree bool    // no pair has two parents
	exits  []uint32
	tails  [2]tails
	levels []pairLevel

	// The pair to which each exit leads, as a low child, and then the children of
	// the pairs at the levels. A pair's number is its place here plus base.
	children []Node
	base     uint32

	// The children of the two nodes of each pair, at the levels with a round.
	left, right []Node
}

// size returns the number after those of the pairs at the levels.
func (g *graph) size() int { return int(g.base) + len(g.children) }

type pairLevel struct {
	Level         // of the pairs that are not tails, by their places in children
	nodes [2]span // of each operand; from is none if it lacks the level
	tails [2]span
	kept  int // where it starts in left and right
}

// A pairing says which pairs to find.
type pairing struct {
	a, b      Operand
	absorbing bool  // a pair in which one node is 0 is cut off
	split     Lit   // a is taken at split = 0, and b, the same diagram, at split = 1
	given     []Lit // literals that are true, sorted by variable
	rounds    []Lit // bottom up; if there are any, the pairs below the first are not wanted
}

// none is above the number of every node.
const none = 1<<31 - 1

// expand finds the pairs, top down, and leaves those of terminals in e.pairs.
// Requests wait in the queue of the higher of their two nodes' levels, and are
// numbered when that level's turn comes.
func (e *Engine) expand(g *graph, p *pairing) {
	g.isTree = e.areTrees(p)
	e.findStem(g, p)
	e.mergeLevels(g, p)
	g.base = e.startTails(g, p)
	e.queues.reset(levelQueue + len(g.levels) + 1)
	e.requestExits(g, p)
	g.left, g.right = g.left[:0], g.right[:0]

	rounds, tails := p.rounds, 0
	for i := range g.levels {
		l := &g.levels[i]
		for len(rounds) > 0 && e.Order[rounds[len(rounds)-1]] < e.Order[l.Var] {
			rounds = rounds[:len(rounds)-1]
		}
		if p.rounds != nil && len(rounds) == 0 {
			g.levels = g.levels[:i]
			break
		}
		l.Start, l.kept = uint32(len(g.children)), len(g.left)
		l.End = l.Start + e.number(g, levelQueue+i, i == 0 || g.isTree)
		followed := e.followTails(g, p, l)
		tails += followed
		e.owe(workOf(len(e.pairs))+followed/2, int(l.End)+tails)
		if len(e.pairs) > 0 {
			e.request(g, p, l, len(rounds) > 0 && rounds[len(rounds)-1] == l.Var)
		}
	}
	if p.rounds == nil {
		e.number(g, levelQueue+len(g.levels), len(g.levels) == 0 || g.isTree)
		e.endTails(g, p)
	}
	e.pay(len(g.children) + tails + len(e.pairs))
}

// levelWork is what it costs to go through a level at all, in pairs.
const levelWork = 4

// workOf returns the cost of a level. Each pair costs more once the level's
// table has outgrown the caches.
func workOf(pairs int) int { return levelWork + pairs*max(4, bits.Len(uint(pairs))-11)/4 }

// findStem finds the stem and its exits. A node at the level of a split is an exit.
func (e *Engine) findStem(g *graph, p *pairing) {
	depth := e.depthOf(p.b)
	if p.split != 0 {
		depth = e.Order[p.split]
	}
	for _, l := range p.given {
		depth = min(depth, e.Order[l.Var()])
	}
	below := len(p.a.Levels)
	for below > 0 && e.Order[p.a.Levels[below-1].Var] < depth {
		below--
	}
	g.stem = p.a.Levels[below:]
	if len(g.stem) == 0 {
		g.exits = append(g.exits[:0], p.a.Root)
		return
	}
	start := g.stem[0].Start
	nodes := p.a.Nodes[start-p.a.Terminals():]
	e.owe(len(nodes)/2+len(g.stem)*levelWork/2, len(nodes))
	marks := resize(e.marks, p.a.Size())
	clear(marks[:start])
	for _, n := range nodes {
		marks[n.Lo], marks[n.Hi] = 1, 1
	}
	e.marks, g.exits = marks, appendMarked(g.exits[:0], marks, span{0, start})
}

// depthOf returns the depth of an operand's root.
func (e *Engine) depthOf(o Operand) int32 {
	if len(o.Levels) == 0 {
		return none
	}
	return e.Order[o.Levels[len(o.Levels)-1].Var]
}

// mergeLevels lists the levels of both operands below the stem, top down, and
// ranks their nodes: it gives each the queue of its level.
func (e *Engine) mergeLevels(g *graph, p *pairing) {
	a, b := p.a.Levels[:len(p.a.Levels)-len(g.stem)], p.b.Levels
	if p.split != 0 {
		if len(a) > 0 && a[len(a)-1].Var == p.split {
			a = a[:len(a)-1]
		}
		b = a
	}
	e.rankBuffer = resize(e.rankBuffer, p.a.Size()+p.b.Size()*int(bit(p.split == 0)))
	rankA, rankB := e.rankBuffer[:p.a.Size()], e.rankBuffer[len(e.rankBuffer)-p.b.Size():] // the same for a split
	levels := g.levels[:0]
	for len(a)+len(b) > 0 {
		depthA, depthB, queue := int32(none), int32(none), uint32(levelQueue+len(levels))
		if len(a) > 0 {
			depthA = e.Order[a[len(a)-1].Var]
		}
		if len(b) > 0 {
			depthB = e.Order[b[len(b)-1].Var]
		}
		merged := pairLevel{nodes: [2]span{{from: none}, {from: none}}}
		if depthA <= depthB {
			l := a[len(a)-1]
			merged.Var, merged.nodes[0], a = l.Var, span{l.Start, l.End}, a[:len(a)-1]
			fill(rankA[l.Start:l.End], queue)
		}
		if depthB <= depthA {
			l := b[len(b)-1]
			merged.Var, merged.nodes[1], b = l.Var, span{l.Start, l.End}, b[:len(b)-1]
			if p.split == 0 {
				fill(rankB[l.Start:l.End], queue)
			}
		}
		levels = append(levels, merged)
	}
	fill(rankA[:p.a.Terminals()], uint32(levelQueue+len(levels)))
	fill(rankB[:p.b.Terminals()], uint32(levelQueue+len(levels)))
	if p.absorbing {
		rankA[p.a.zero()], rankB[p.b.zero()] = cutQueue, cutQueue
	}
	if p.hasTails() {
		rankA[p.a.one()], rankB[p.b.one()] = tailQueue+1, tailQueue
	}
	g.levels, e.rank = levels, [2][]uint32{rankA, rankB}
}

func fill(s []uint32, value uint32) {
	four := [4]uint32{value, value, value, value}
	for ; len(s) >= 16; s = s[16:] {
		*(*[4]uint32)(s), *(*[4]uint32)(s[4:]), *(*[4]uint32)(s[8:]), *(*[4]uint32)(s[12:]) = four, four, four, four
	}
	for i := range s {
		s[i] = value
	}
}

// requestExits asks for the pairs to which the exits lead.
func (e *Engine) requestExits(g *graph, p *pairing) {
	g.children = resize(g.children, len(g.exits))
	clear(g.children)
	a := sideOf(p.a, none)
	if below := len(p.a.Levels) - len(g.stem); below > 0 && p.a.Levels[below-1].Var == p.split {
		a.first = p.a.Levels[below-1].Start
	}
	for i, exit := range g.exits {
		pair := Node{Lo: exit, Hi: p.b.Root}
		if p.split != 0 {
			pair = a.children(exit)
		}
		e.queues.push(min(e.rank[0][pair.Lo], e.rank[1][pair.Hi]), request{pair, uint32(2 * i)})
	}
	e.answerTails(g, p)
}

// number lists the distinct pairs of a queue in e.pairs, answers the requests
// with the next free numbers, and returns how many pairs there are.
func (e *Engine) number(g *graph, queue int, distinct bool) (count uint32) {
	start, answers, n := uint32(g.size()), flat(g.children), e.queues.length(queue)
	pairs := resize(e.pairs, n)
	if distinct || n <= 1 {
		e.queues.drain(queue, func(block []request) {
			for _, r := range block {
				pairs[count], answers[r.answer] = r.pair, start+count
				count++
			}
		})
	} else {
		e.table.reset(n)
		e.queues.drain(queue, func(block []request) {
			warm(&e.table, block, func(r *request) uint64 { return keyOf(r.pair) })
			count = e.table.numberRequests(block, pairs, count, answers, start)
		})
	}
	e.pairs = pairs[:count]
	return count
}
