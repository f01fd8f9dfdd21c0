package split_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/split"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func newSplitter(t *testing.T, f *enginetest.Formula) (*split.Splitter, *model.Problem, model.Rank) {
	t.Helper()
	p := enginetest.Model(f.Problem())
	rank, err := plan.SplitRank(nil, p)
	if err != nil {
		t.Fatal(err)
	}
	s, err := split.New(t.Context(), p, rank)
	if err != nil {
		t.Fatal(err)
	}
	return s, p, rank
}

func TestLeavesPartitionTheAssignmentsAndCanBeFoundAlone(t *testing.T) {
	for seed := range enginetest.Trials(500) {
		r := enginetest.Rand(seed)
		f, n := enginetest.Random(r, 9), 1+r.IntN(20)
		s, p, rank := newSplitter(t, f)
		leaves := s.Divide(s.Whole(), n)
		for assignment := range 1 << p.Variables {
			agreeing := slices.DeleteFunc(slices.Clone(leaves), func(leaf split.Leaf) bool {
				return slices.ContainsFunc(leaf.Cube, func(l split.Lit) bool {
					return p.Ranks[l.Var()] != rank || (assignment>>(l.Var()-1)&1 == 1) != (l > 0)
				})
			})
			if len(agreeing) != 1 {
				t.Fatalf("seed %d: %b agrees with %v of %v", seed, assignment, agreeing, leaves)
			}
		}
		var found []split.Leaf
		for k := 1; k <= n; k++ {
			fresh, _, _ := newSplitter(t, f)
			if leaf, ok := fresh.Find(fresh.Whole(), n, k); ok {
				found = append(found, leaf)
			}
		}
		if !reflect.DeepEqual(found, leaves) {
			t.Fatalf("seed %d: one by one the leaves are %v, and together %v", seed, found, leaves)
		}
	}
}

// The first variables are in the most clauses, but only the others meet in a wide bag.
func TestTheWidestBagIsCut(t *testing.T) {
	const hubs, clique, spokes = 2, 12, 100
	f := &enginetest.Formula{Counting: true, Variables: hubs + clique + spokes}
	for x := range enginetest.Lit(spokes) {
		f.Clauses = append(f.Clauses, []enginetest.Lit{1, 2, hubs + clique + 1 + x})
	}
	for x := enginetest.Lit(hubs + 1); x <= hubs+clique; x++ {
		for y := x + 1; y <= hubs+clique; y++ {
			f.Variables++
			f.Parities = append(f.Parities, []enginetest.Lit{x, y, enginetest.Lit(f.Variables)})
		}
	}
	s, _, _ := newSplitter(t, f)
	leaves := s.Divide(s.Whole(), 8)
	for _, leaf := range leaves {
		outside := slices.ContainsFunc(leaf.Cube, func(l split.Lit) bool { return l.Var() <= hubs || l.Var() > hubs+clique })
		if len(leaves) != 8 || outside || leaf.Cost > s.Whole().Cost/4 {
			t.Fatalf("%v is split into %v", s.Whole(), leaves)
		}
	}
}
