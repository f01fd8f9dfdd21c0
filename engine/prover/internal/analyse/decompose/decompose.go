// Package decompose finds tree decompositions: orders of elimination in which
// few variables meet at a time. It is untrusted, and uses only integers, so that
// every machine finds the same ones.
//
// The min-fill rule gives a first tree. Annealing then rebuilds its costliest
// regions, for as long as that costs little beside using the tree.
package decompose

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// A Lit is a variable here.
type Lit = model.Lit

// A Tree is a decomposition. A variable's parent is the first of its bag to be eliminated.
type Tree struct {
	Order []Lit   // the variables that are in a scope, as they are eliminated
	Bags  [][]Lit // by variable: the others that share a factor with it when its turn comes
	Cost  int64   // the entries of all tables that dynamic programming would fill, up to 2^62
}

// Width returns the size of the largest bag.
func (t *Tree) Width() (width int) {
	for _, x := range t.Order {
		width = max(width, len(t.Bags[x]))
	}
	return width
}

// entries returns the size of a variable's table, up to 2^60.
func (t *Tree) entries(x Lit) int64 { return 1 << min(len(t.Bags[x]), 60) }

func (t *Tree) add(x Lit) { t.Order, t.Cost = append(t.Order, x), min(t.Cost+t.entries(x), 1<<62) }

// A search holds the hypergraph, which has an edge for each scope.
type search struct {
	scopes [][]Lit
	ranks  []model.Rank
	random *rand.PCG
	meter  func(work int)
	work   int64
}

func (s *search) spend(work int) {
	s.work += int64(work)
	s.meter(work)
}

// Find decomposes the hypergraph that has an edge for each scope. Variables of
// a higher rank are eliminated first. It reports its work to spend.
func Find(scopes [][]Lit, ranks []model.Rank, spend func(work int)) *Tree {
	return FindWithin(scopes, ranks, math.MaxInt64, spend)
}

// FindWithin is Find with a limit on the work of annealing.
func FindWithin(scopes [][]Lit, ranks []model.Rank, most int64, spend func(work int)) *Tree {
	s := newSearch(scopes, ranks, spend)
	return s.refine(s.minFill(), most)
}

// MinFill is Find without annealing.
func MinFill(scopes [][]Lit, ranks []model.Rank, spend func(work int)) *Tree {
	return newSearch(scopes, ranks, spend).minFill()
}

func newSearch(scopes [][]Lit, ranks []model.Rank, spend func(work int)) *search {
	return &search{scopes: scopes, ranks: ranks, random: rand.NewPCG(0, 0), meter: spend}
}

// refine improves a tree until half of its work has gone by without a gain.
func (s *search) refine(best *Tree, most int64) *Tree {
	const costPerWork, patience = 32, 1 << 22
	s.work = 0
	for sweeps, limit := 64, int64(patience); best.Width() <= widestRegion; {
		effort := min(best.Cost/costPerWork, limit, most) - s.work
		if effort <= 0 {
			break
		}
		t := s.improve(best, sweeps, effort)
		if t.Cost < best.Cost/8*7 {
			limit = max(limit, 2*s.work)
		} else {
			sweeps *= 2
		}
		if t.Cost < best.Cost {
			best = t
		}
	}
	return best
}

// places returns each variable's place in an order.
func (s *search) places(order []Lit) []int32 {
	place := make([]int32, len(s.ranks))
	for i, x := range order {
		place[x] = int32(i)
	}
	return place
}

func first(vars []Lit, place []int32) Lit {
	return slices.MinFunc(vars, func(x, y Lit) int { return int(place[x] - place[y]) })
}

// follow returns the tree that an order makes.
func (s *search) follow(order []Lit) *Tree {
	t, place := &Tree{Bags: make([][]Lit, len(s.ranks))}, s.places(order)
	pass := func(vars []Lit) { // to the first of them
		s.spend(1 + len(vars)/2)
		if len(vars) > 0 {
			x := first(vars, place)
			t.Bags[x] = append(t.Bags[x], vars...)
		}
	}
	for _, scope := range s.scopes {
		pass(scope)
	}
	seenAt := make([]Lit, len(s.ranks))
	for _, x := range order {
		seenAt[x] = x
		t.Bags[x] = slices.DeleteFunc(t.Bags[x], func(y Lit) bool {
			seen := seenAt[y] == x
			seenAt[y] = x
			return seen
		})
		t.add(x)
		pass(t.Bags[x])
	}
	return t
}
