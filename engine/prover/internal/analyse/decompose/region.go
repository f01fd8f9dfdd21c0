package decompose

import (
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/system/heap"
)

// A region is a connected part of a tree, of one rank. Its variables can be
// eliminated in any order without changing a bag outside it.
type region struct {
	vars   []Lit   // as they are eliminated, so the topmost is last
	open   []Lit   // the bag of the topmost
	scopes [][]Lit // what comes in: given scopes, and the bags of children
}

const (
	largestRegion = 400
	widestRegion  = 112 // beyond this a table's size says nothing about a diagram's
)

// improve returns a tree in which one costly region has been annealed.
func (s *search) improve(t *Tree, sweeps int, effort int64) *Tree {
	r := s.regionAround(t, s.costlyVariable(t))
	joins := newJoinTree(r, s.spend)
	joins.anneal(min(sweeps, 16+int(effort/int64(joins.sweepWork()))), s.random, s.spend)
	inRegion := make([]bool, len(s.ranks))
	for _, x := range r.vars {
		inRegion[x] = true
	}
	order := make([]Lit, 0, len(t.Order))
	for _, x := range t.Order {
		if x == r.vars[len(r.vars)-1] {
			order = append(order, joins.order()...)
		} else if !inRegion[x] {
			order = append(order, x)
		}
	}
	return s.follow(order)
}

// costlyVariable draws a variable by the size of its table.
func (s *search) costlyVariable(t *Tree) Lit {
	draw, _ := bits.Mul64(s.random.Uint64(), uint64(t.Cost))
	for _, x := range t.Order {
		if draw < uint64(t.entries(x)) {
			return x
		}
		draw -= uint64(t.entries(x))
	}
	return t.Order[0]
}

// regionAround grows a region along the widest bags. It leans towards the
// root, where bags are narrow only because the elimination is coming to its end.
func (s *search) regionAround(t *Tree, seed Lit) (r region) {
	const perVariable = 8 // the steps towards the root that count as one variable less
	place, children := s.places(t.Order), make([][]Lit, len(s.ranks))
	for _, x := range t.Order {
		s.spend(1 + len(t.Bags[x])/4)
		if len(t.Bags[x]) > 0 {
			parent := first(t.Bags[x], place)
			children[parent] = append(children[parent], x)
		}
	}
	queue, width, inside := heap.New(len(s.ranks)), make([]int, len(s.ranks)), make([]bool, len(s.ranks))
	offer := func(x Lit, least int) {
		if !inside[x] && s.ranks[x] == s.ranks[seed] {
			width[x] = max(least, perVariable*len(t.Bags[x]))
			queue.Set(int32(x), -int64(width[x]))
		}
	}
	for offer(seed, 0); queue.Len() > 0 && len(r.vars) < largestRegion; {
		x := Lit(queue.Pop())
		inside[x], r.vars = true, append(r.vars, x)
		for _, child := range children[x] {
			offer(child, 0)
		}
		if len(t.Bags[x]) > 0 {
			offer(first(t.Bags[x], place), width[x]-1)
		}
	}
	slices.SortFunc(r.vars, func(x, y Lit) int { return int(place[x] - place[y]) })
	r.open = t.Bags[r.vars[len(r.vars)-1]]
	for _, x := range r.vars {
		for _, child := range children[x] {
			if !inside[child] {
				r.scopes = append(r.scopes, t.Bags[child])
			}
		}
	}
	for _, scope := range s.scopes {
		if len(scope) > 0 && inside[first(scope, place)] {
			r.scopes = append(r.scopes, scope)
		}
	}
	return r
}
