package dd

import "github.com/sumcert/sumcert/engine/internal/field"

// A Product is what the rounds of a gate need and no challenge affects: the
// pairs that meet, and their nodes' children. So it can be prepared ahead of
// time, on another core. The zero value is ready, and keeps its buffers.
//
// Unlike the usual apply, it takes no shortcut at a pair (u, u) or (u, ¬u):
// those agree with the product on Boolean points only.
type Product struct {
	pairing
	graph
	order       Order
	isXor       bool
	left, right []Node // by pair, at the levels with a round
	fetched     uint32 // keeps the compiler from leaving out the loads of Fetch
}

// Prepare sets p up for a·b, or their exclusive or, with rounds for the given
// variables, bottom up. If split is not 0, a and b are one operand, taken at
// split = 0 and 1.
func (e *Engine) Prepare(p *Product, a, b Operand, isXor bool, split Lit, rounds []Lit) {
	if p.start(e.Order, a, b, isXor, split); len(rounds) == 0 {
		return
	}
	p.last = rounds[0]
	e.expand(&p.graph, p.pairing)
	p.left, p.right = resize(p.left, int(p.inner)), resize(p.right, int(p.inner))
	level := len(p.levels)
	for _, x := range rounds {
		if l, found := p.levelOf(x, &level); found {
			left, right := side{a.Nodes, a.Terminals(), l.first[0]}, side{b.Nodes, b.Terminals(), l.first[1]}
			for i := l.Start; i < l.End; i++ {
				p.left[i], p.right[i] = left.children(p.pairs[i].Lo), right.children(p.pairs[i].Hi)
			}
		}
	}
}

func (p *Product) start(order Order, a, b Operand, isXor bool, split Lit) {
	p.pairing = pairing{a: a, b: b, absorbing: !isXor, split: split}
	p.order, p.isXor, p.levels, p.inner = order, isXor, p.levels[:0], 0
}

// Fetch brings a product that another core has prepared into this one's cache.
// One pass in sequence does that much faster than the rounds, which go level by
// level from the end.
func (p *Product) Fetch() {
	const nodesPerLine = 8
	for _, nodes := range [...][]Node{p.children, p.left, p.right, p.a.Nodes, p.b.Nodes} {
		var sum uint32
		for i := 0; i < len(nodes); i += nodesPerLine {
			sum += nodes[i].Lo
		}
		p.fetched = sum
	}
}

// levelOf finds x's level, moving a cursor upward: those from the cursor on are below x.
func (p *Product) levelOf(x Lit, cursor *int) (pairLevel, bool) {
	for *cursor > 0 && p.order[p.levels[*cursor-1].Var] > p.order[x] {
		*cursor--
	}
	if *cursor == 0 {
		return pairLevel{}, false
	}
	return p.levels[*cursor-1], p.levels[*cursor-1].Var == x
}

// Open starts on a product whose claim is at point. It gives each pair its
// weight: how much of the claim passes through it.
func (p *Polynomials) Open(product *Product, point []field.Elem) {
	k := p.k
	p.product, p.order, p.level, p.parted = product, product.order, len(product.levels), product.split == 0
	p.sides[0].start(k, product.a)
	p.sides[1].start(k, product.b)
	if product.isXor {
		// a xor b is (1 - (1-2a)(1-2b))/2, a product again.
		for _, v := range p.sides {
			for i, t := range v.values[:2] {
				v.values[i] = k.Not(k.Add(t, t))
			}
		}
	}
	if len(product.levels) == 0 {
		return
	}
	p.weights = resize(p.weights, int(product.inner))
	clear(p.weights)
	p.weights[product.root] = k.One()
	for _, l := range product.levels[:len(product.levels)-1] {
		k.Spread(p.weights[l.Start:l.End], product.children[l.Start:l.End], p.weights, point[l.Var])
	}
}

// advance evaluates both sides under a depth, and returns their values. Below
// the variable of a split, the sides are the same and are evaluated once.
func (p *Polynomials) advance(depth int32, point []field.Elem) (a, b []field.Elem) {
	left, right := &p.sides[0], &p.sides[1]
	if x := p.product.split; !p.parted {
		if left.below(p.k, p.order, max(depth, p.order[x]), point); depth > p.order[x] {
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
	l, found := p.product.levelOf(x, &p.level)
	if !found {
		return slope, curvature
	}
	a, b := p.advance(p.order[x], point)
	slope, curvature = p.k.Round(p.weights[l.Start:l.End], p.product.left[l.Start:l.End], p.product.right[l.Start:l.End], a, b)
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
	if p.product.isXor {
		return p.k.Mul(p.k.Not(a), p.k.Half()), p.k.Mul(p.k.Not(b), p.k.Half())
	}
	return a, b
}
