package decompose

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/system/heap"
)

// A primalGraph joins the variables that share a factor.
type primalGraph struct {
	neighbours [][]Lit
	present    []Lit
	mark       []int32
	stamp      int32
	meter      func(work int)
}

func (g *primalGraph) spend(visits int) { g.meter(1 + visits/8) }

func newPrimalGraph(scopes [][]Lit, n int, spend func(work int)) *primalGraph {
	g := &primalGraph{neighbours: make([][]Lit, n), mark: make([]int32, n), meter: spend}
	with := make([][]int32, n)
	for id, scope := range scopes {
		for _, x := range scope {
			with[x] = append(with[x], int32(id))
		}
	}
	for x, ids := range with {
		if ids == nil {
			continue
		}
		g.present = append(g.present, Lit(x))
		g.markAround(Lit(x))
		spend(len(ids))
		for _, id := range ids {
			g.link(Lit(x), scopes[id])
		}
	}
	return g
}

// markAround marks x and its neighbours, and nothing else.
func (g *primalGraph) markAround(x Lit) {
	g.spend(len(g.neighbours[x]))
	g.stamp++
	g.mark[x] = g.stamp
	for _, y := range g.neighbours[x] {
		g.mark[y] = g.stamp
	}
}

// link gives x, whose neighbours are marked, some more.
func (g *primalGraph) link(x Lit, others []Lit) {
	g.spend(len(others))
	for _, y := range others {
		if g.mark[y] != g.stamp {
			g.mark[y], g.neighbours[x] = g.stamp, append(g.neighbours[x], y)
		}
	}
}

// fill returns how many edges eliminating x would add, or for a variable with
// many neighbours the most that it could.
func (g *primalGraph) fill(x Lit) int64 {
	const mostExamined = 64
	degree := int64(len(g.neighbours[x]))
	missing := degree * (degree - 1)
	if degree <= mostExamined {
		g.markAround(x)
		for _, y := range g.neighbours[x] {
			g.spend(len(g.neighbours[y]))
			missing++ // x is among y's neighbours
			for _, z := range g.neighbours[y] {
				if g.mark[z] == g.stamp {
					missing--
				}
			}
		}
	}
	return missing / 2
}

// minFill always eliminates the variable that adds the fewest edges.
func (s *search) minFill() *Tree {
	g := newPrimalGraph(s.scopes, len(s.ranks), s.spend)
	t, queue := &Tree{Bags: g.neighbours}, heap.New(len(s.ranks))
	update := func(x Lit) {
		queue.Set(int32(x), -int64(s.ranks[x])<<34+min(g.fill(x), 1<<26-1)<<8+min(int64(len(g.neighbours[x])), 255))
	}
	for _, x := range g.present {
		update(x)
	}
	for isClique := false; queue.Len() > 0; {
		x := Lit(queue.Pop())
		clique := g.neighbours[x]
		t.add(x)
		for _, y := range clique {
			g.neighbours[y] = slices.DeleteFunc(g.neighbours[y], func(z Lit) bool { return z == x })
			g.spend(len(clique) / 2)
			if !isClique {
				g.markAround(y)
				g.link(y, clique)
			}
		}
		// Once all that is left is one clique, no choice matters any more.
		isClique = len(clique) == queue.Len()
		if !isClique {
			for _, y := range clique {
				update(y)
			}
		}
	}
	return t
}
