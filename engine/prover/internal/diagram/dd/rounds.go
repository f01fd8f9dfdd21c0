package dd

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
)

// A Product is what the rounds of a gate need and no challenge affects: the
// pairs that meet, and their nodes' children. So it can be prepared ahead of
// time, on another core. The zero value is ready, and keeps its buffers.
//
// Unlike the usual apply, it takes no shortcut at a pair (u, u) or (u, ¬u):
// those agree with the product on Boolean points only.
type Product struct {
	pairing
	graph
	order   Order
	isXor   bool
	swapped bool   // a and b are the gate's operands in reverse
	fetched uint32 // keeps the compiler from leaving out the loads of Fetch
}

// Prepare sets p up for a·b, or their exclusive or, with rounds for the given
// variables, bottom up. If split is not 0, a and b are one operand, taken at
// split = 0 and 1.
func (e *Engine) Prepare(p *Product, a, b Operand, isXor bool, split Lit, rounds []Lit) {
	p.order, p.isXor, p.swapped = e.Order, isXor, e.depthOf(b) < e.depthOf(a)
	a, b = e.higherFirst(a, b)
	p.pairing = pairing{a: a, b: b, absorbing: !isXor, split: split, rounds: rounds}
	p.stem, p.levels, p.children, p.left, p.right = nil, p.levels[:0], p.children[:0], p.left[:0], p.right[:0]
	if len(rounds) > 0 {
		e.expand(&p.graph, &p.pairing)
	}
}

// Fetch brings a product that another core has prepared into this one's cache.
// One pass in sequence does that much faster than the rounds, which go level by
// level from the end.
func (p *Product) Fetch() {
	const nodesPerLine = 8
	for _, nodes := range [...][]Node{p.children, p.left, p.right, p.tails[0].children, p.tails[1].children, p.a.Nodes, p.b.Nodes} {
		var sum uint32
		for i := 0; i < len(nodes); i += nodesPerLine {
			sum += nodes[i].Lo
		}
		p.fetched = sum
	}
}

// levelOf finds x's level, moving a cursor upward: those from the cursor on are below x.
func (p *Product) levelOf(x Lit, cursor *int) (*pairLevel, bool) {
	for *cursor > 0 && p.order[p.levels[*cursor-1].Var] > p.order[x] {
		*cursor--
	}
	if *cursor == 0 {
		return nil, false
	}
	return &p.levels[*cursor-1], p.levels[*cursor-1].Var == x
}

// Open starts on a product whose claim is at point. It gives each pair its
// weight: how much of the claim passes through it.
func (p *Polynomials) Open(product *Product, point []field.Elem) {
	k := p.k
	p.product, p.order, p.level, p.parted = product, product.order, len(product.levels), product.split == 0
	left := &p.sides[0]
	left.values = resize(left.values, product.a.Size())
	if len(product.rounds) > 0 {
		p.spread(point)
	}
	left.start(k, product.a)
	p.sides[1].start(k, product.b)
	if product.isXor {
		// a xor b is (1 - (1-2a)(1-2b))/2, a product again.
		for _, v := range p.sides {
			for i, t := range v.values[:2] {
				v.values[i] = k.Not(k.Add(t, t))
			}
		}
	}
}

// spread computes the weights. A node of the stem has its weight where it will
// have its value, which is not due before its round is over.
func (p *Polynomials) spread(point []field.Elem) {
	g, a, stem := &p.product.graph, p.product.a, p.sides[0].values
	if len(g.stem) > 0 {
		clear(stem[g.stem[0].Start:])
		for _, exit := range g.exits {
			stem[exit] = field.Elem{}
		}
	}
	stem[a.Root] = p.k.One()
	for _, l := range slices.Backward(g.stem) {
		p.k.Spread(stem[l.Start:l.End], a.nodesOf(l), stem, point[l.Var])
	}
	if len(g.levels) == 0 {
		return
	}
	p.weights = resize(p.weights, g.size())
	clear(p.weights)
	for i, exit := range g.exits {
		weight := &p.weights[g.children[i].Lo]
		*weight = p.k.Add(*weight, stem[exit])
	}
	for i := range len(g.levels) - 1 {
		l := &g.levels[i]
		p.k.Spread(p.weights[g.base+l.Start:g.base+l.End], g.children[l.Start:l.End], p.weights, point[l.Var])
		for side, s := range l.tails {
			if t := &g.tails[side]; s.from < s.to {
				p.k.Spread(p.weightsOf(t, s), t.children[s.from:s.to], p.weights[t.base:], point[l.Var])
			}
		}
	}
}

// weightsOf gathers the weights of some tails.
func (p *Polynomials) weightsOf(t *tails, s span) []field.Elem {
	ids, weights := t.ids[s.from:s.to], p.weights[t.base:]
	p.gathered = resize(p.gathered, len(ids))
	gathered := p.gathered[:len(ids)]
	for i, id := range ids {
		gathered[i] = weights[id]
	}
	return gathered
}

// advance evaluates both sides under a depth, and returns their values. Below
// the variable of a split, the sides are the same and are evaluated once.
func (p *Polynomials) advance(depth int32, point []field.Elem) (a, b []field.Elem) {
	left, right := &p.sides[0], &p.sides[1]
	if x := p.product.split; !p.parted {
		left.below(p.k, p.order, max(depth, p.order[x]), point)
		if depth > p.order[x] {
			return left.values, left.values
		}
		if left.done > 0 {
			copy(right.values, left.values[:left.Levels[left.done-1].End])
		}
		if l, found := left.at(x); found {
			for i, n := range left.nodesOf(l) {
				left.values[int(l.Start)+i], right.values[int(l.Start)+i] = left.values[n.Lo], left.values[n.Hi]
			}
			left.done++
		}
		right.done, p.parted = left.done, true
	}
	left.below(p.k, p.order, depth, point)
	right.below(p.k, p.order, depth, point)
	return left.values, right.values
}

// Round returns the message for x, where point has the challenges of the
// rounds below it. Only the pairs of x's own level depend on x.
func (p *Polynomials) Round(x Lit, point []field.Elem) (slope, curvature field.Elem) {
	a, b := p.advance(p.order[x], point)
	g := p.product
	if l, found := g.levelOf(x, &p.level); found {
		weights := p.weights[g.base+l.Start : g.base+l.End]
		slope, curvature = p.k.round(weights, g.left[l.kept:][:len(weights)], g.right[l.kept:][:len(weights)], a, b)
		for side, values := range [2][]field.Elem{a, b} {
			if t, s := &g.tails[side], l.tails[side]; s.from < s.to {
				slope = p.k.Add(slope, p.k.slope(p.weightsOf(t, s), t.children[s.from:s.to], values))
			}
		}
	} else if l, found := p.sides[0].at(x); found && g.split != 0 {
		slope, curvature = p.k.round(a[l.Start:l.End], g.a.nodesOf(l), g.a.nodesOf(l), a, b)
	} else if found {
		slope = p.k.Mul(p.k.slope(a[l.Start:l.End], g.a.nodesOf(l), a), b[g.b.Root])
	}
	if p.product.isXor {
		minusHalf := p.k.Sub(field.Elem{}, p.k.Half())
		return p.k.Mul(slope, minusHalf), p.k.Mul(curvature, minusHalf)
	}
	return slope, curvature
}

// Operands returns the values of the two sides after the last round.
func (p *Polynomials) Operands(point []field.Elem) (a, b field.Elem) {
	left, right := p.advance(top, point)
	a, b = left[p.product.a.Root], right[p.product.b.Root]
	if p.product.swapped {
		a, b = b, a
	}
	if p.product.isXor {
		return p.k.Mul(p.k.Not(a), p.k.Half()), p.k.Mul(p.k.Not(b), p.k.Half())
	}
	return a, b
}
