package detect

import (
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
)

func TestFindsGatesInputsFirst(t *testing.T) {
	var factors []Factor
	for _, clause := range [][]Lit{
		{-4, 5, -6}, {-4, -5, 6}, {3, 4, -6}, {-3, 4, 6}, // 6 = if 4 then 5 else 3
		{-1, -3, -5}, {1, 3, -5}, {1, -3, 5}, {-1, 3, 5}, // 5 = 1 xor 3
		{1, -4}, {2, -4}, {-1, -2, 4}, // 4 = 1 and 2
		{1, -7}, {2, -7}, // 7 is not determined
	} {
		factors = append(factors, Factor{Vars: model.VarsOf(clause), Clause: clause})
	}
	want := map[Lit][]Lit{4: {1, 2}, 5: {1, 3}, 6: {3, 4, 5}}
	found := Find(factors, make([]model.Rank, 8), []Lit{4, 5, 6, 7}, func(int) {})
	if len(found) != len(want) || found[2].Output != 6 {
		t.Fatalf("found %v", found)
	}
	for _, d := range found {
		if !slices.Equal(d.Inputs, want[d.Output]) {
			t.Errorf("%d has the inputs %v", d.Output, d.Inputs)
		}
	}
}
