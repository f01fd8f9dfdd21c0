package preprocess

import (
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
)

func TestEquivalentFrozenVariablesAreLeftAlone(t *testing.T) {
	f := Formula{Clauses: [][]Lit{{1, -2}, {-1, 2}, {2, -3}, {-2, 3}}, Ranks: make([]model.Rank, 4), Frozen: []bool{false, true, true, true}}
	if result := Simplify(f, Options{Equivalences: true, Vivify: true, Effort: 1 << 16}, func(int) {}); len(result.Steps) > 0 {
		t.Errorf("it takes %d steps", len(result.Steps))
	}
}
