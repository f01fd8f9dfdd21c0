package decompose

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
)

func ignore(int) {}

// checkTree eliminates along the tree's order on a plain graph, and compares the bags.
func checkTree(t *testing.T, tree *Tree, scopes [][]Lit, ranks []model.Rank) {
	t.Helper()
	around := map[Lit]map[Lit]bool{}
	connect := func(vars []Lit) {
		for _, x := range vars {
			if around[x] == nil {
				around[x] = map[Lit]bool{}
			}
			for _, y := range vars {
				around[x][y] = true
			}
		}
	}
	for _, scope := range scopes {
		connect(scope)
	}
	var cost int64
	for i, x := range tree.Order {
		if around[x] == nil || i > 0 && ranks[x] > ranks[tree.Order[i-1]] {
			t.Fatalf("%d is out of place in %v", x, tree.Order)
		}
		for y := range around {
			delete(around[y], x)
		}
		bag := slices.Sorted(maps.Keys(around[x]))
		if !slices.Equal(bag, slices.Sorted(slices.Values(tree.Bags[x]))) {
			t.Fatalf("the bag of %d is %v, want %v", x, tree.Bags[x], bag)
		}
		delete(around, x)
		connect(bag)
		cost += 1 << len(bag)
	}
	if len(around) > 0 || cost != tree.Cost {
		t.Fatalf("%d variables are left, and the cost is %d, want %d", len(around), tree.Cost, cost)
	}
}

func TestTreesAreDecompositions(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := 4 + random.IntN(40)
		ranks, scopes := make([]model.Rank, n+1), make([][]Lit, random.IntN(2*n))
		for x := range ranks {
			ranks[x] = model.Rank(random.Uint64N(1 + seed%3))
		}
		for i := range scopes {
			for _, x := range random.Perm(n)[:random.IntN(5)] {
				scopes[i] = append(scopes[i], Lit(x+1))
			}
		}
		s := newSearch(scopes, ranks, ignore)
		tree := s.minFill()
		checkTree(t, tree, scopes, ranks)
		if len(tree.Order) > 0 {
			checkTree(t, s.improve(tree, 20, 1<<20), scopes, ranks)
		}
	}
}

// A grid's treewidth is its side, which min-fill misses by far.
func TestAnnealingNarrowsAGrid(t *testing.T) {
	const side = 22 // more variables than a region holds
	var scopes [][]Lit
	for x := Lit(1); x <= side*side; x++ {
		if x%side != 0 {
			scopes = append(scopes, []Lit{x, x + 1})
		}
		if x > side {
			scopes = append(scopes, []Lit{x - side, x})
		}
	}
	ranks := make([]model.Rank, side*side+1)
	plain, annealed := MinFill(scopes, ranks, ignore), Find(scopes, ranks, ignore)
	checkTree(t, annealed, scopes, ranks)
	if plain.Width() < side+6 || annealed.Width() > side+3 {
		t.Errorf("the width goes from %d to %d", plain.Width(), annealed.Width())
	}
}
