package order

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// A chain of gates under shuffled names has one good order, up to its direction.
func TestOrdersFollowAChain(t *testing.T) {
	const n = 60
	var chain []Lit
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(n) {
		chain = append(chain, Lit(i+1))
	}
	edges := []Edge{{Vertices: chain[n-1:]}}
	for i := 1; i < n; i++ {
		edges = append(edges, Edge{Vertices: chain[i-1 : i+1], Output: chain[i], Inputs: chain[i-1 : i]})
	}
	g := New(n, edges, func(int) {})
	for name, got := range map[string][]Lit{
		"depth first": g.DepthFirst(false), "interleaved": g.DepthFirst(true),
		"greedy": g.Greedy(), "FORCE": g.Force(g.Greedy()), "around": g.Around(chain[n-1:]),
	} {
		if got[0] != chain[0] {
			slices.Reverse(got)
		}
		if !slices.Equal(got, chain) {
			t.Errorf("%s gives %v for %v", name, got, chain)
		}
	}
}
