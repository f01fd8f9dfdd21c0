package dd

import "slices"

// A Trace is the shape of an operation's graph of pairs. With it and the
// operands, the pairs follow in one pass, without queues or hashing.
type Trace struct {
	Children []Node // by pair
	Pairs    int    // a bound on the numbers in Children

	levels []pairLevel
	root   uint32
}

// Bytes estimates the memory that the trace takes, apart from its Children.
func (t *Trace) Bytes() int64 { return int64(64 + 20*len(t.levels)) }

// Trace returns that of the operation in progress, down to the variable last.
// It is for Engine.Expanded to call. The Children are the engine's own buffer.
func (e *Engine) Trace(last Lit) Trace {
	g, n := &e.graph, len(e.graph.levels)
	for n > 0 && e.Order[g.levels[n-1].Var] > e.Order[last] {
		n--
	}
	t := Trace{Pairs: len(g.pairs), levels: slices.Clone(g.levels[:n]), root: g.root}
	if n > 0 {
		t.Children = g.children[:g.levels[n-1].End]
	}
	return t
}

// Reserve makes room for traces of up to n pairs. Growing step by step would
// touch several times as much fresh memory.
func (p *Product) Reserve(n int) {
	p.children, p.left, p.right = make([]Node, 0, n), make([]Node, 0, n), make([]Node, 0, n)
}

// Buffer returns p's room for the Children of a trace.
func (p *Product) Buffer() []Node { return p.children }

// Retrace is Prepare, given the gate's trace down to its first round. The
// trace's Children must be in p's Buffer.
func (e *Engine) Retrace(p *Product, a, b Operand, isXor bool, split Lit, t Trace) {
	p.start(e.Order, a, b, isXor, split)
	n := len(t.Children)
	p.levels, p.children, p.inner, p.root = append(p.levels, t.levels...), t.Children, uint32(n), t.root
	if int(t.root) >= n {
		p.levels = p.levels[:0]
		return
	}
	p.left, p.right, e.nodes = resize(p.left, n), resize(p.right, n), resize(e.nodes, n)
	pairs := e.nodes
	pairs[t.root] = Node{Lo: a.Root, Hi: b.Root}
	for _, l := range t.levels {
		left, right := p.left[l.Start:l.End], p.right[l.Start:l.End]
		childrenOf(left, flat(pairs[l.Start:l.End]), 0, side{a.Nodes, a.Terminals(), l.first[0]})
		childrenOf(right, flat(pairs[l.Start:l.End]), 1, side{b.Nodes, b.Terminals(), l.first[1]})
		if l.Var == split {
			for i := range left {
				left[i].Hi, right[i].Lo = left[i].Lo, right[i].Hi
			}
		}
		passDown(pairs, t.Children[l.Start:l.End], left, right)
	}
}

// childrenOf looks up the children of one node of each pair: the first or the second.
func childrenOf(out []Node, pairs []uint32, which int, s side) {
	for i := range out {
		out[i] = s.children(pairs[2*i+which])
	}
}

// passDown tells the children of a level's pairs which nodes they are. Those
// below the last level become pair 0, which nothing reads.
func passDown(pairs, children, left, right []Node) {
	n := uint32(len(pairs))
	left, right = left[:len(children)], right[:len(children)]
	for i, c := range children {
		lo, hi := c.Lo&-bit(c.Lo < n), c.Hi&-bit(c.Hi < n)
		children[i] = Node{Lo: lo, Hi: hi}
		pairs[lo], pairs[hi] = Node{Lo: left[i].Lo, Hi: right[i].Lo}, Node{Lo: left[i].Hi, Hi: right[i].Hi}
	}
}
