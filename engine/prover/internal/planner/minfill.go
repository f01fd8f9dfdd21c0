package planner

import (
	"math/rand/v2"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// minFillOrder returns an order of elimination of small width, innermost rank
// first. It tries again with other draws while that costs little beside what
// the best order so far is expected to.
func (r *run) minFillOrder() (best []Lit) {
	const mostTries = 40
	random := rand.NewPCG(0, 0)
	var least, spent int64
	for try := 0; try == 0 || try < mostTries && spent < min(least/8, 1<<24); try++ {
		g := r.primalGraph()
		order, cost := g.eliminate(r.Ranks, random, try > 0)
		if spent += g.work; try == 0 || cost < least {
			best, least = order, cost
		}
	}
	return best
}

// A primalGraph joins the variables that share a factor.
type primalGraph struct {
	neighbours [][]Lit
	present    []Lit
	mark       []int32
	stamp      int32
	work       int64
	meter      func(work int)
}

func (g *primalGraph) spend(visits int) {
	g.work += int64(1 + visits/8)
	g.meter(1 + visits/8)
}

func (r *run) primalGraph() *primalGraph {
	g := &primalGraph{neighbours: make([][]Lit, len(r.vars)), mark: make([]int32, len(r.vars)), meter: r.spend}
	for x := Lit(1); int(x) < len(r.vars); x++ {
		if !r.Occurs(x) {
			continue
		}
		g.present = append(g.present, x)
		g.markAround(x)
		for _, id := range r.factorsWith(x) {
			g.link(x, r.factors[id].vars)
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

// eliminate uses the graph up. The cost is the size of the tables that
// dynamic programming along the order would fill.
func (g *primalGraph) eliminate(ranks []model.Rank, random *rand.PCG, shuffle bool) (order []Lit, cost int64) {
	queue := newHeap(len(g.neighbours))
	update := func(x Lit) {
		draw := min(int64(len(g.neighbours[x])), 255)
		if shuffle {
			draw = int64(random.Uint64() & 255)
		}
		queue.set(int32(x), -int64(ranks[x])<<34+min(g.fill(x), 1<<26-1)<<8+draw)
	}
	for _, x := range g.present {
		update(x)
	}
	for queue.len() > 0 {
		x := Lit(queue.pop())
		clique := g.neighbours[x]
		order, cost = append(order, x), min(cost+1<<min(len(clique), 60), 1<<62)
		for _, y := range clique {
			g.neighbours[y] = slices.DeleteFunc(g.neighbours[y], func(z Lit) bool { return z == x })
			g.markAround(y)
			g.link(y, clique)
		}
		for _, y := range clique {
			update(y)
		}
	}
	return order, cost
}
