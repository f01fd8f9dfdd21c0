package order

import (
	"cmp"
	"slices"
)

// DepthFirst lists the vertices as a search from the roots finishes them,
// deepest input first. With interleaving, a new vertex goes right after the one
// that the search last met, not at the end.
func (g *Graph) DepthFirst(interleave bool) []Lit {
	depth := g.depths()
	deepestFirst := func(vs []Lit) []Lit {
		vs = slices.Clone(vs)
		slices.SortStableFunc(vs, func(a, b Lit) int { return cmp.Compare(depth[b], depth[a]) })
		return vs
	}
	roots := make([][]Lit, len(g.roots))
	for i, root := range g.roots {
		roots[i] = deepestFirst(root)
	}
	roots = slices.DeleteFunc(roots, func(root []Lit) bool { return len(root) == 0 })
	slices.SortStableFunc(roots, func(a, b []Lit) int { return cmp.Compare(depth[b[0]], depth[a[0]]) })

	next, placed, last := make([]Lit, len(g.inputs)), make([]bool, len(g.inputs)), Lit(0)
	g.search(append(slices.Concat(roots...), g.vertices...), deepestFirst, func(v Lit) {
		if !placed[v] {
			next[v], next[last], placed[v], last = next[last], v, true, v
		} else if interleave {
			last = v
		}
	})
	var order []Lit
	for v := next[0]; v != 0; v = next[v] {
		order = append(order, v)
	}
	return order
}

// search goes depth first through the gates. It calls meet when it finishes a
// vertex, and whenever it comes to it again.
func (g *Graph) search(from []Lit, arrange func([]Lit) []Lit, meet func(Lit)) {
	type visit struct {
		vertex  Lit
		pending []Lit
	}
	seen := make([]bool, len(g.inputs))
	for stack := []visit{{0, from}}; len(stack) > 1 || len(stack[0].pending) > 0; {
		g.spend(1)
		top := &stack[len(stack)-1]
		if len(top.pending) == 0 {
			meet(top.vertex)
			stack = stack[:len(stack)-1]
			continue
		}
		v := top.pending[0]
		top.pending = top.pending[1:]
		if seen[v] {
			meet(v)
		} else {
			seen[v], stack = true, append(stack, visit{v, arrange(g.inputs[v])})
		}
	}
}

// depths returns for each vertex the longest way down to an input.
func (g *Graph) depths() []int32 {
	depth := make([]int32, len(g.inputs))
	g.search(g.vertices, func(vs []Lit) []Lit { return vs }, func(v Lit) {
		if depth[v] == 0 {
			for _, input := range g.inputs[v] {
				depth[v] = max(depth[v], depth[input]+1)
			}
		}
	})
	return depth
}
