package dd

import (
	"math/bits"

	"github.com/sumcert/sumcert/engine/prover/internal/memory"
)

// A graph is the pairs of nodes that meet in an operation: the paper's product
// nodes. Pair 0 stands for all that are cut off because their result is 0.
//
// Above the first level at which the operands differ, the pairs have the shape
// of the first operand. That part is the stem, and it is not listed. The nodes
// at which edges leave the stem are its exits. The tails have the numbers after
// 0, the other pairs follow from the top level down, and those of terminals come last.
type graph struct {
	stem   []Level // bottom up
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

// A request asks for a pair's number to be stored in a child of its parent.
type request struct {
	pair   Node
	answer uint32 // twice the parent's place, plus 1 for its high child
}

// none is above the number of every node.
const none = 1<<31 - 1

// expand finds the pairs, top down, and leaves those of terminals in e.pairs.
// Requests wait in the queue of the higher of their two nodes' levels, and are
// numbered when that level's turn comes.
func (e *Engine) expand(g *graph, p *pairing) {
	e.findStem(g, p)
	e.mergeLevels(g, p)
	g.base = e.startTails(g, p)
	queues := e.emptyQueues(len(g.levels))
	e.requestExits(g, p, queues)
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
		l.End = l.Start + e.number(g, queues[levelQueue+i], i == 0)
		followed := e.followTails(g, p, l)
		tails += followed
		e.owe(workOf(len(e.pairs))+followed/2, int(l.End)+tails)
		if passOn(queues, levelQueue+i, 2*len(e.pairs)); len(e.pairs) > 0 {
			e.request(g, p, l, queues, len(rounds) > 0 && rounds[len(rounds)-1] == l.Var)
		}
	}
	last := &queues[levelQueue+len(g.levels)]
	if p.rounds == nil {
		e.number(g, *last, len(g.levels) == 0)
		e.endTails(g, p)
	}
	queues[levelQueue], *last = *last, queues[levelQueue]
	e.pay(len(g.children) + tails + len(e.pairs))
}

// levelWork is what it costs to go through a level at all, in pairs.
const levelWork = 4

// workOf returns the cost of a level. Each pair costs more once the level's
// table has outgrown the caches.
func workOf(pairs int) int { return levelWork + pairs*max(4, bits.Len(uint(pairs))-11)/4 }

// findStem finds the stem and its exits. A node at the level of a split is an exit.
func (e *Engine) findStem(g *graph, p *pairing) {
	depth := int32(none)
	if p.split != 0 {
		depth = e.Order[p.split]
	} else {
		depth = e.depthOf(p.b)
	}
	for _, l := range p.given {
		depth = min(depth, e.Order[l.Var()])
	}
	below := len(p.a.Levels)
	for below > 0 && e.Order[p.a.Levels[below-1].Var] < depth {
		below--
	}
	if g.stem = p.a.Levels[below:]; len(g.stem) == 0 {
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
	rankA, rankB := resize(e.rank[0], p.a.Size()), resize(e.rank[1], p.b.Size())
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
			fill(rankB[l.Start:l.End], queue)
		}
		levels = append(levels, merged)
	}
	fill(rankA[:p.a.Terminals()], uint32(levelQueue+len(levels)))
	fill(rankB[:p.b.Terminals()], uint32(levelQueue+len(levels)))
	if p.absorbing {
		rankA[p.a.zero()], rankB[p.b.zero()] = cutQueue, cutQueue
	}
	if p.hasTails() {
		rankB[p.b.one()], rankA[p.a.one()] = tailQueue, tailQueue+1
	}
	g.levels, e.rank = levels, [2][]uint32{rankA, rankB}
}

func fill(s []uint32, value uint32) {
	for ; len(s) >= 8; s = s[8:] {
		pair := Node{Lo: value, Hi: value}
		*(*[8]uint32)(s) = [8]uint32{pair.Lo, pair.Hi, pair.Lo, pair.Hi, pair.Lo, pair.Hi, pair.Lo, pair.Hi}
	}
	for i := range s {
		s[i] = value
	}
}

// emptyQueues returns the queues up to that of the terminals, which follows those of the levels.
func (e *Engine) emptyQueues(levels int) [][]request {
	for len(e.queues) <= levelQueue+levels {
		e.queues = append(e.queues, nil)
	}
	queues := e.queues[:levelQueue+levels+1]
	for i := range queues {
		queues[i] = queues[i][:0]
	}
	return queues
}

// passOn hands a used queue to the next level, where most requests will go,
// and makes room for them. So one large buffer serves all levels in turn.
func passOn(queues [][]request, used, requests int) {
	from, to := &queues[used], &queues[used+1]
	if *from = (*from)[:0]; cap(*from) > cap(*to) && len(*to) <= 2*requests {
		*from, *to = (*to)[:0], append(memory.Grow(*from, len(*to)), *to...)
	}
	*to = extend(*to, len(*to)+requests)[:len(*to)]
}

// requestExits asks for the pairs to which the exits lead.
func (e *Engine) requestExits(g *graph, p *pairing, queues [][]request) {
	g.children = resize(g.children, len(g.exits))
	clear(g.children)
	queues[levelQueue] = resize(queues[levelQueue], len(g.exits))[:0]
	a := sideOf(p.a, none)
	if below := len(p.a.Levels) - len(g.stem); below > 0 && p.a.Levels[below-1].Var == p.split {
		a.first = p.a.Levels[below-1].Start
	}
	for i, exit := range g.exits {
		pair := Node{Lo: exit, Hi: p.b.Root}
		if p.split != 0 {
			pair = a.children(exit)
		}
		q := &queues[min(e.rank[0][pair.Lo], e.rank[1][pair.Hi])]
		*q = append(memory.Grow(*q, 1), request{pair, uint32(2 * i)})
	}
	e.answerTails(g, p, queues)
}

// number lists the distinct pairs of a queue in e.pairs, answers the requests
// with the next free numbers, and returns how many pairs there are.
func (e *Engine) number(g *graph, queue []request, distinct bool) (count uint32) {
	start, answers := uint32(g.size()), flat(g.children)
	pairs := resize(e.pairs, len(queue))
	if e.pairs = pairs; distinct || len(queue) <= 1 {
		for i, r := range queue {
			pairs[i], answers[r.answer] = r.pair, start+uint32(i)
		}
		return uint32(len(queue))
	}
	e.table.reset(len(queue))
	for ; len(queue) > 0; queue = queue[min(len(queue), blockSize):] {
		block := queue[:min(len(queue), blockSize)]
		warm(&e.table, block, func(r *request) uint64 { return keyOf(r.pair) })
		count = e.table.numberRequests(block, pairs, count, answers, start)
	}
	e.pairs = pairs[:count]
	return count
}
