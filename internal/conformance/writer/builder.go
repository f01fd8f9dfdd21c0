package writer

import (
	"math/big"
	"slices"
)

// firstNode stands above every variable. Nodes count from it until the normal
// form numbers them.
const firstNode = 1 << 30

// A builder records the calls of the section "From builder calls to the normal
// form", as far as an input format makes them.
type builder struct {
	n          int
	blocks     []block
	showCalled bool
	shown      set
	weights    map[int]weights
	clauses    []set
	parities   []parity
	nodes      []node
	assertions []int
}

type block struct {
	universal bool
	vars      set
}

func isNode(a int) bool { return abs(a) >= firstNode }

func (b *builder) newNode(kind nodeKind, bound []int, operands ...int) int {
	b.nodes = append(b.nodes, node{kind, setOf(bound...), operands})
	return firstNode + len(b.nodes) - 1
}

func (b *builder) and(operands ...int) int        { return b.newNode(andNode, nil, operands...) }
func (b *builder) or(operands ...int) int         { return -b.and(negated(operands)...) }
func (b *builder) xor(x, y int) int               { return b.newNode(xorNode, nil, x, y) }
func (b *builder) ite(c, t, e int) int            { return b.or(b.and(c, t), b.and(-c, e)) }
func (b *builder) forallIn(vars []int, a int) int { return b.newNode(forallNode, vars, a) }
func (b *builder) existsIn(vars []int, a int) int { return -b.forallIn(vars, -a) }
func (b *builder) restrict(lits []int, a int) int { return b.newNode(restrictNode, lits, a) }

func (b *builder) assert(a int) { b.assertions = append(b.assertions, a) }

func (b *builder) show(vars set) { b.showCalled, b.shown = true, b.shown.union(vars) }

func (b *builder) clause(lits []int) {
	if c := setOf(lits...); !c.hasBothSigns() {
		b.clauses = append(b.clauses, c)
	}
}

func (b *builder) parity(lits []int) {
	x := parity{odd: true}
	for _, l := range lits {
		if v := (set{abs(l)}); x.vars.meets(v) {
			x.vars = x.vars.without(v)
		} else {
			x.vars = x.vars.union(v)
		}
		if l < 0 {
			x.odd = !x.odd
		}
	}
	b.parities = append(b.parities, x)
}

// leaveOutOuterBlock removes the outer block from the prefix and returns it.
func (b *builder) leaveOutOuterBlock() set {
	var outer set
	for len(b.blocks) > 0 && (!b.blocks[0].universal || len(b.blocks[0].vars) == 0) {
		outer = outer.union(b.blocks[0].vars)
		b.blocks = b.blocks[1:]
	}
	return outer
}

func (b *builder) normalForm(counting bool) *problem {
	roots := b.splitAssertions()
	p := &problem{
		counting: counting,
		n:        b.n,
		rank:     b.ranks(counting),
		weights:  map[int]weights{},
		clauses:  b.clauses,
		parities: b.parities,
	}
	p.nodes, p.roots = b.number(roots)
	plain := big.NewRat(1, 1)
	for x, w := range b.weights {
		if counted(p.rank[x]) && (w.ifFalse.Cmp(plain) != 0 || w.ifTrue.Cmp(plain) != 0) {
			p.weights[x] = w
		}
	}
	return p
}

func (b *builder) splitAssertions() (roots []int) {
	called := map[int]bool{}
	var split func(a int)
	split = func(a int) {
		if called[a] {
			return
		}
		called[a] = true
		if !isNode(a) {
			b.clause([]int{a})
			return
		}
		switch nd := b.nodes[abs(a)-firstNode]; {
		case nd.kind == andNode && a > 0:
			for _, o := range nd.operands {
				split(o)
			}
		case nd.kind == andNode && len(nd.operands) == 1:
			split(-nd.operands[0])
		case nd.kind == andNode && !slices.ContainsFunc(nd.operands, isNode):
			b.clause(negated(nd.operands))
		default:
			roots = append(roots, a)
		}
	}
	for _, a := range b.assertions {
		split(a)
	}
	return roots
}

func (b *builder) number(roots []int) (nodes []node, numbered []int) {
	numbers := map[int]int{}
	var visit func(a int) int
	visit = func(a int) int {
		switch {
		case !isNode(a):
			return a
		case a < 0:
			return -visit(-a)
		case numbers[a] == 0:
			old := b.nodes[a-firstNode]
			nd := node{kind: old.kind, bound: old.bound}
			for _, o := range old.operands {
				nd.operands = append(nd.operands, visit(o))
			}
			nodes = append(nodes, nd)
			numbers[a] = b.n + len(nodes)
		}
		return numbers[a]
	}
	for _, a := range roots {
		numbered = append(numbered, visit(a))
	}
	return nodes, numbered
}

func (b *builder) ranks(counting bool) []int {
	rank := make([]int, b.n+1)
	for x := 1; x <= b.n; x++ {
		if !counting || b.showCalled && !b.shown.has(x) {
			rank[x] = 1
		}
	}
	r := 1
	for _, block := range b.blocks {
		if len(block.vars) > 0 && block.universal != universal(r) {
			r++
		}
		for _, x := range block.vars {
			rank[x] = r
		}
	}
	return rank
}
