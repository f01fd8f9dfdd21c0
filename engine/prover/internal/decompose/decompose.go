// Package decompose finds tree decompositions: orders of elimination in which
// few variables meet at a time. It is untrusted, and uses only integers, so that
// every machine finds the same ones.
package decompose

import (
	"math/rand/v2"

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

// Find decomposes the hypergraph that has an edge for each scope. Variables of
// a higher rank are eliminated first. It tries again while that costs little
// beside what the best tree so far is expected to, and reports its work to spend.
func Find(scopes [][]Lit, ranks []model.Rank, spend func(work int)) (best *Tree) {
	const mostTries = 40
	random := rand.NewPCG(0, 0)
	var spent int64
	for try := 0; try == 0 || try < mostTries && spent < min(best.Cost/8, 1<<24); try++ {
		g := newPrimalGraph(scopes, len(ranks), spend)
		t := g.eliminate(ranks, random, try > 0)
		if spent += g.work; try == 0 || t.Cost < best.Cost {
			best = t
		}
	}
	return best
}
