package decompose

import (
	"math/bits"
	"slices"
)

// A set has a bit for each variable of a region: its own, and then the open ones.
type set []uint64

func (a set) has(i int) bool { return a[i/64]>>(i%64)&1 != 0 }

func (a set) include(b set) {
	for i := range a {
		a[i] |= b[i]
	}
}

func (a set) within(b set) bool {
	for i := range a {
		if a[i]&^b[i] != 0 {
			return false
		}
	}
	return true
}

// A joinTree multiplies a region's scopes two at a time, and eliminates each
// variable as soon as it can. Unlike an order, it can be changed in small steps
// that each make a difference.
type joinTree struct {
	vars   []Lit
	open   set
	nodes  []join // the leaves first, and the root last
	leaves int32
}

type join struct {
	children [2]int32
	width    int32 // the variables that its children pass up
	passes   set   // those that are needed further up; of a leaf, all that it has
}

// newJoinTree returns a tree that eliminates as the region does.
func newJoinTree(r region, spend func(work int)) *joinTree {
	number := make(map[Lit]int, len(r.vars)+len(r.open))
	for i, x := range slices.Concat(r.vars, r.open) {
		number[x] = i
	}
	setOf := func(vars []Lit) set {
		s := make(set, (len(number)+63)/64)
		for _, x := range vars {
			s[number[x]/64] |= 1 << (number[x] % 64)
		}
		return s
	}
	t := &joinTree{vars: r.vars, open: setOf(r.open)}
	slices.SortStableFunc(r.scopes, func(a, b []Lit) int { return len(b) - len(a) })
	leavesWith := make([][]int32, len(number))
	for _, scope := range r.scopes {
		s, others := setOf(scope), leavesWith[number[scope[0]]]
		spend(4*len(scope) + len(others)/2)
		if slices.ContainsFunc(others, func(i int32) bool { return s.within(t.nodes[i].passes) }) {
			continue
		}
		for _, x := range scope {
			leavesWith[number[x]] = append(leavesWith[number[x]], t.leaves)
		}
		t.nodes, t.leaves = append(t.nodes, join{passes: s}), t.leaves+1
	}
	t.joinInOrder(spend)
	t.trim(t.root(), t.open)
	return t
}

func (t *joinTree) root() int32 { return int32(len(t.nodes) - 1) }

// joinInOrder adds the inner nodes, which pass up all their variables.
func (t *joinTree) joinInOrder(spend func(work int)) {
	roots := make([]int32, t.leaves)
	for i := range roots {
		roots[i] = int32(i)
	}
	for x := range t.vars {
		spend(1 + len(roots)/8)
		joined := int32(-1)
		roots = slices.DeleteFunc(roots, func(i int32) bool {
			switch {
			case !t.nodes[i].passes.has(x):
				return false
			case joined < 0:
				joined = i
			default:
				all := slices.Clone(t.nodes[i].passes)
				all.include(t.nodes[joined].passes)
				t.nodes = append(t.nodes, join{children: [2]int32{joined, i}, passes: all})
				joined = t.root()
			}
			return true
		})
		roots = append(roots, joined)
	}
}

// trim leaves an inner node only the variables that are needed outside it.
func (t *joinTree) trim(i int32, outside set) {
	if i < t.leaves {
		return
	}
	n := &t.nodes[i]
	a, b := t.nodes[n.children[0]].passes, t.nodes[n.children[1]].passes
	for w := range outside {
		n.passes[w] &= outside[w]
	}
	for side, sibling := range [2]set{b, a} {
		needed := slices.Clone(sibling)
		needed.include(n.passes)
		t.trim(n.children[side], needed)
	}
	for w := range a {
		n.width += int32(bits.OnesCount64(a[w] | b[w]))
	}
}

// order returns the region's variables as the tree eliminates them.
func (t *joinTree) order() (order []Lit) {
	done := make([]bool, len(t.vars))
	var visit func(i int32, needed set)
	visit = func(i int32, needed set) {
		n := &t.nodes[i]
		has := slices.Clone(n.passes)
		if i >= t.leaves {
			for side, child := range n.children {
				outside := slices.Clone(t.nodes[n.children[1-side]].passes)
				outside.include(n.passes)
				visit(child, outside)
				has.include(t.nodes[child].passes)
			}
		}
		for w := range has {
			for gone := has[w] &^ needed[w]; gone != 0; gone &= gone - 1 {
				if x := 64*w + bits.TrailingZeros64(gone); !done[x] {
					done[x], order = true, append(order, t.vars[x])
				}
			}
		}
	}
	visit(t.root(), t.open)
	return order
}
