package order

import (
	"slices"
	"testing"
)

func TestTimelinePutsEachInputWhereTheMovesFirstMeetIt(t *testing.T) {
	const first, second, third, cell, afterFirst, afterSecond, afterThird = 1, 2, 3, 4, 5, 6, 7
	const compared = 8 // a gate that depends on no move
	g := New(compared, []Edge{
		{Vertices: []Lit{cell, afterThird, compared}, Output: compared, Inputs: []Lit{cell, afterThird}},
		{Vertices: []Lit{third, afterSecond, compared}},
		{Vertices: []Lit{second, cell, afterFirst, afterSecond}},
		{Vertices: []Lit{first, cell, afterFirst}},
	}, func(int) {})
	got := slices.DeleteFunc(g.Timeline([]Lit{first, second, third}), func(v Lit) bool { return v == compared })
	if want := []Lit{first, cell, afterFirst, second, afterSecond, third, afterThird}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
