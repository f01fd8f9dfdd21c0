package cnf

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

const sample = "c hello\np cnf 6 4\nc t pwmc\nc ind 1 2\nc p show 5 0\nc p weight -2 0.25 0\n" +
	"e 1 2 0\na 3 0\ne 4 5 6 0\n1 -3\n4 0 -2 5 0\r\n0\nx-1 6 0\n%\n0\n"

func parse(t *testing.T, text string) *Formula {
	t.Helper()
	f, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestParseAndWrite(t *testing.T) {
	want := "p cnf 6 4\nc t pwmc\nc p show 1 2 0\nc p show 5 0\nc p weight -2 0.25 0\n" +
		"e 1 2 0\na 3 0\ne 4 5 6 0\n1 -3 4 0\n-2 5 0\n0\nx-1 6 0\n"
	var got strings.Builder
	if err := parse(t, sample).Write(&got); err != nil || got.String() != want {
		t.Errorf("got %q, %v", got.String(), err)
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{
		"", "1 0\n", "p wcnf 1 1\n", "p cnf 1 1\n1\n", "p cnf 1 0\nw 1 0.5\n", "p cnf 2 0\ne 1 0 2 0\n",
		"p cnf 1 0\nc p weight 1\n", "p cnf 999999999999 0\n",
	} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
	if parse(t, sample).ParseOrder("1 7") == nil {
		t.Error("an order with an unknown variable was accepted")
	}
}

// The identity order comes out as the renaming, which lets the test undo it.
func TestShuffleRenamesEverythingAlike(t *testing.T) {
	shuffled := func(seed uint64) *Formula {
		f := parse(t, sample)
		if err := f.ParseOrder("1 2 3\n4 5 6\n"); err != nil {
			t.Fatal(err)
		}
		f.Shuffle(seed)
		return f
	}
	if !reflect.DeepEqual(shuffled(1), shuffled(1)) || reflect.DeepEqual(shuffled(1), shuffled(2)) {
		t.Error("the seed does not decide the result")
	}
	f := shuffled(1)
	old := func(lists ...[]int) (result [][]int) {
		for _, list := range lists {
			var literals []int
			for _, l := range list {
				literals = append(literals, slices.Index(f.Order, l)-slices.Index(f.Order, -l))
			}
			slices.Sort(literals)
			result = append(result, literals)
		}
		slices.SortFunc(result, slices.Compare)
		return result
	}
	got := slices.Concat(old(f.Clauses...), old(f.Xors...), old(f.Shows...),
		old(f.Prefix[0].Vars), old(f.Prefix[1].Vars), old([]int{f.Weights[0].Literal}))
	want := [][]int{nil, {-3, 1, 4}, {-2, 5}, {-1, 6}, {1, 2}, {5}, {1, 2}, {3}, {-2}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
