package planner

import (
	"cmp"
	"slices"
)

// These orders use integers alone, so that every machine finds the same ones.

// depthFirst lists the vertices as a search from the roots finishes them,
// deepest input first. With interleaving, a new vertex goes right after the one
// that the search last met, not at the end.
func (s *structure) depthFirst(interleave bool) []Lit {
	depth := s.depths()
	deepestFirst := func(vs []Lit) []Lit {
		vs = slices.Clone(vs)
		slices.SortStableFunc(vs, func(a, b Lit) int { return cmp.Compare(depth[b], depth[a]) })
		return vs
	}
	roots := make([][]Lit, len(s.roots))
	for i, root := range s.roots {
		roots[i] = deepestFirst(root)
	}
	roots = slices.DeleteFunc(roots, func(root []Lit) bool { return len(root) == 0 })
	slices.SortStableFunc(roots, func(a, b []Lit) int { return cmp.Compare(depth[b[0]], depth[a[0]]) })

	next, placed, last := make([]Lit, len(s.inputs)), make([]bool, len(s.inputs)), Lit(0)
	s.search(append(slices.Concat(roots...), s.vertices...), deepestFirst, func(v Lit) {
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
func (s *structure) search(from []Lit, arrange func([]Lit) []Lit, meet func(Lit)) {
	type visit struct {
		vertex  Lit
		pending []Lit
	}
	seen := make([]bool, len(s.inputs))
	for stack := []visit{{0, from}}; len(stack) > 1 || len(stack[0].pending) > 0; {
		s.spend(1)
		top := &stack[len(stack)-1]
		if len(top.pending) == 0 {
			meet(top.vertex)
			stack = stack[:len(stack)-1]
			continue
		}
		v := top.pending[0]
		if top.pending = top.pending[1:]; seen[v] {
			meet(v)
		} else {
			seen[v], stack = true, append(stack, visit{v, arrange(s.inputs[v])})
		}
	}
}

// depths returns for each vertex the longest way down to an input.
func (s *structure) depths() []int32 {
	depth := make([]int32, len(s.inputs))
	s.search(s.vertices, func(vs []Lit) []Lit { return vs }, func(v Lit) {
		if depth[v] == 0 {
			for _, input := range s.inputs[v] {
				depth[v] = max(depth[v], depth[input]+1)
			}
		}
	})
	return depth
}

// greedy always takes the vertex that is most tied to those taken, where an
// edge ties the more, the fewer of its vertices are left. The last vertex of
// one pass lies at an end of the graph, so a second pass starts there.
func (s *structure) greedy() []Lit {
	if len(s.vertices) == 0 {
		return nil
	}
	first := s.greedyFrom(s.vertices[0])
	return s.greedyFrom(first[len(first)-1])
}

func (s *structure) greedyFrom(start Lit) (order []Lit) {
	const unit, longEdge = 1 << 12, 16
	tie := func(left, size int) int64 {
		if left == size {
			return 0
		}
		if size > longEdge {
			left = size - 1
		}
		return unit / int64(left*left)
	}
	queue, ties, left := newHeap(len(s.incident)), make([]int64, len(s.incident)), make([]int, len(s.edges))
	for i, edge := range s.edges {
		left[i] = len(edge)
	}
	for _, v := range s.vertices {
		queue.set(int32(v), 0)
	}
	queue.set(int32(start), -1)
	for queue.len() > 0 {
		v := queue.pop()
		order = append(order, Lit(v))
		for _, e := range s.incident[v] {
			edge := s.edges[e]
			if left[e]--; left[e] == 0 || len(edge) > longEdge && left[e] < len(edge)-1 {
				continue
			}
			gain := tie(left[e], len(edge)) - tie(left[e]+1, len(edge))
			s.spend(2 * len(edge))
			for _, w := range edge {
				if queue.has(int32(w)) {
					ties[w] += gain
					queue.set(int32(w), -ties[w]<<28-int64(len(order))) // the most recent wins a draw
				}
			}
		}
	}
	return order
}

// force moves each vertex to the mean of its edges' centres, again and again
// (Aloul, Markov, Sakallah), and returns the order with the shortest edges.
// Long edges pull less, since they will be long in any order.
func (s *structure) force(order []Lit) []Lit {
	const rounds, patience, scale = 100, 8, 1 << 12
	place, pull, mass := make([]int64, len(s.incident)), make([]int64, len(s.incident)), make([]int64, len(s.incident))
	best, least, idle := slices.Clone(order), int64(-1), 0
	for round := 0; round < rounds && idle < patience; round++ {
		for i, v := range order {
			place[v], pull[v], mass[v] = int64(i), int64(i)*16, 1
		}
		var span int64
		for _, edge := range s.edges {
			if len(edge) < 2 {
				continue
			}
			s.spend(1 + len(edge)/2)
			sum, low, high, size := int64(0), place[edge[0]], place[edge[0]], int64(len(edge))
			for _, v := range edge {
				sum, low, high = sum+place[v], min(low, place[v]), max(high, place[v])
			}
			weight := 1 + scale/(size*size)
			for _, v := range edge {
				pull[v], mass[v] = pull[v]+weight*(sum*16/size), mass[v]+weight
			}
			span += high - low
		}
		if idle++; least < 0 || span < least {
			least, idle = span, 0
			copy(best, order)
		}
		for _, v := range order {
			pull[v] /= mass[v]
		}
		s.spend(4 * len(order))
		slices.SortStableFunc(order, func(a, b Lit) int { return cmp.Compare(pull[a], pull[b]) })
	}
	return best
}

// around extends an order to all vertices. Each further one goes to the middle
// of the placed vertices of an edge, by the smallest edges first.
func (s *structure) around(anchors []Lit) []Lit {
	const scale = 1 << 16
	place, placed := make([]int64, len(s.incident)), make([]bool, len(s.incident))
	queue, done := newHeap(len(s.edges)), make([]bool, len(s.edges))
	var order []Lit
	put := func(v Lit, at int64) {
		place[v], placed[v], order = at, true, append(order, v)
		for _, e := range s.incident[v] {
			if !done[e] {
				done[e] = true
				queue.set(e, int64(len(s.edges[e]))<<32+int64(len(order)))
			}
		}
	}
	for i, v := range anchors {
		put(v, int64(i)*scale)
	}
	for queue.len() > 0 {
		edge := s.edges[queue.pop()]
		s.spend(4 * len(edge))
		var sum, count int64
		for _, v := range edge {
			if placed[v] {
				sum, count = sum+place[v], count+1
			}
		}
		for _, v := range edge {
			if !placed[v] {
				put(v, sum/count)
			}
		}
	}
	slices.Reverse(order) // at one place, the later go above the earlier: inputs above their gate
	slices.SortStableFunc(order, func(a, b Lit) int { return cmp.Compare(place[a], place[b]) })
	for _, v := range s.vertices {
		if !placed[v] {
			order = append(order, v)
		}
	}
	return order
}
