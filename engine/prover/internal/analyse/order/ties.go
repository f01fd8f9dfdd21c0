package order

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/system/heap"
)

// Greedy always takes the vertex that is most tied to those taken, where an
// edge ties the more, the fewer of its vertices are left. The last vertex of
// one pass lies at an end of the graph, so a second pass starts there.
func (g *Graph) Greedy() []Lit {
	if len(g.vertices) == 0 {
		return nil
	}
	first := g.greedyFrom(g.vertices[0])
	return g.greedyFrom(first[len(first)-1])
}

func (g *Graph) greedyFrom(start Lit) (order []Lit) {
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
	queue, ties, left := heap.New(len(g.incident)), make([]int64, len(g.incident)), make([]int, len(g.edges))
	for i, edge := range g.edges {
		left[i] = len(edge)
	}
	for _, v := range g.vertices {
		queue.Set(int32(v), 0)
	}
	queue.Set(int32(start), -1)
	for queue.Len() > 0 {
		v := queue.Pop()
		order = append(order, Lit(v))
		for _, e := range g.incident[v] {
			edge := g.edges[e]
			left[e]--
			if left[e] == 0 || len(edge) > longEdge && left[e] < len(edge)-1 {
				continue
			}
			gain := tie(left[e], len(edge)) - tie(left[e]+1, len(edge))
			g.spend(2 * len(edge))
			for _, w := range edge {
				if queue.Has(int32(w)) {
					ties[w] += gain
					queue.Set(int32(w), -ties[w]<<28-int64(len(order))) // the most recent wins a draw
				}
			}
		}
	}
	return order
}

// Force moves each vertex to the mean of its edges' centres, again and again
// (Aloul, Markov, Sakallah), and returns the order with the shortest edges.
// Long edges pull less, since they will be long in any order.
func (g *Graph) Force(order []Lit) []Lit {
	const rounds, patience, scale = 100, 8, 1 << 12
	place, pull, mass := make([]int64, len(g.incident)), make([]int64, len(g.incident)), make([]int64, len(g.incident))
	best, least, idle := slices.Clone(order), int64(-1), 0
	keys, before := make([]int64, len(order)), make([]Lit, len(order))
	placeBits := bits.Len(uint(len(order))) // at most 28, and a pull has 4 more
	for round := 0; round < rounds && idle < patience; round++ {
		for i, v := range order {
			place[v], pull[v], mass[v] = int64(i), int64(i)*16, 1
		}
		var span int64
		for _, edge := range g.edges {
			if len(edge) < 2 {
				continue
			}
			g.spend(1 + len(edge)/2)
			sum, low, high, size := int64(0), place[edge[0]], place[edge[0]], int64(len(edge))
			for _, v := range edge {
				sum, low, high = sum+place[v], min(low, place[v]), max(high, place[v])
			}
			weight, centre := 1+scale/(size*size), sum*16/size
			for _, v := range edge {
				pull[v], mass[v] = pull[v]+weight*centre, mass[v]+weight
			}
			span += high - low
		}
		idle++
		if least < 0 || span < least {
			least, idle = span, 0
			copy(best, order)
		}
		g.spend(4 * len(order))
		for i, v := range order {
			keys[i], before[i] = pull[v]/mass[v]<<placeBits|int64(i), v // a stable sort, on plain integers
		}
		slices.Sort(keys)
		for i, key := range keys {
			order[i] = before[key&(1<<placeBits-1)]
		}
	}
	return best
}

// Around extends an order to all vertices. Each further one goes to the middle
// of the placed vertices of an edge, by the smallest edges first.
func (g *Graph) Around(anchors []Lit) []Lit {
	const scale = 1 << 16
	place, placed := make([]int64, len(g.incident)), make([]bool, len(g.incident))
	queue, done := heap.New(len(g.edges)), make([]bool, len(g.edges))
	var order []Lit
	put := func(v Lit, at int64) {
		place[v], placed[v], order = at, true, append(order, v)
		for _, e := range g.incident[v] {
			if !done[e] {
				done[e] = true
				queue.Set(e, int64(len(g.edges[e]))<<32+int64(len(order)))
			}
		}
	}
	for i, v := range anchors {
		put(v, int64(i)*scale)
	}
	for queue.Len() > 0 {
		edge := g.edges[queue.Pop()]
		g.spend(4 * len(edge))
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
	for _, v := range g.vertices {
		if !placed[v] {
			order = append(order, v)
		}
	}
	return order
}
