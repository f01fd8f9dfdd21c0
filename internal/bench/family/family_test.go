package family

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/sumcert/sumcert/internal/bench/cnf"
)

// search tries all values in the prefix's order, and turns back at a false clause.
func search(f *cnf.Formula) string {
	var vars []int
	quantifier := make([]cnf.Quantifier, f.Vars+1)
	for _, block := range f.Prefix {
		for _, v := range block.Vars {
			vars, quantifier[v] = append(vars, v), block.Quantifier
		}
	}
	for v := len(vars) + 1; v <= f.Vars; v++ {
		vars = append(vars, v)
	}
	due := make([][][]int, len(vars)) // the clauses whose last variable is at each depth
	for _, clause := range f.Clauses {
		depth := 0
		for _, l := range clause {
			depth = max(depth, slices.Index(vars, max(l, -l)))
		}
		due[depth] = append(due[depth], clause)
	}
	chosen := make([]int, f.Vars+1)
	falsified := func(clause []int) bool {
		return !slices.ContainsFunc(clause, func(l int) bool { return chosen[max(l, -l)] == l })
	}
	var value func(depth int) int
	value = func(depth int) int {
		if depth == len(vars) {
			return 1
		}
		v := vars[depth]
		branch := func(literal int) int {
			chosen[v] = literal
			if slices.ContainsFunc(due[depth], falsified) {
				return 0
			}
			return value(depth + 1)
		}
		low := branch(-v)
		if quantifier[v] == cnf.Exists && low == 1 || quantifier[v] == cnf.Forall && low == 0 {
			return low
		}
		if quantifier[v] == "" {
			return low + branch(v)
		}
		return branch(v)
	}
	if len(f.Prefix) == 0 {
		return strconv.Itoa(value(0))
	}
	return strconv.FormatBool(value(0) == 1)
}

func TestAnswersMatchSearch(t *testing.T) {
	for _, request := range []string{
		"parity:2,3,8", "kbkf:1,2,4", "equality:1,2,5", "pigeonhole:1,2,4", "domino:2,3,4,5,6,7",
		"adder:1,2,5", "chain:6,11,200",
	} {
		members, err := Members(request)
		if err != nil {
			t.Fatal(err)
		}
		for _, member := range members {
			f, want := member.Generate()
			if got := search(f); got != want {
				t.Errorf("%s: search says %s, the family %s", member.Name(), got, want)
			}
			order := slices.Compact(slices.Sorted(slices.Values(f.Order)))
			if f.Order != nil && (len(f.Order) != f.Vars || len(order) != f.Vars) {
				t.Errorf("%s: the order is no permutation", member.Name())
			}
		}
	}
}

// A false formula could be false by mistake. These are false only with every clause in place.
func TestEveryClauseIsNeeded(t *testing.T) {
	for i, generate := range []func(int) (*cnf.Formula, string){parity, equality, pigeonhole} {
		f, _ := generate(3)
		for skip := range f.Clauses {
			less := *f
			less.Clauses = slices.Delete(slices.Clone(f.Clauses), skip, skip+1)
			if search(&less) != "true" {
				t.Errorf("family %d is false without %v", i, f.Clauses[skip])
			}
		}
	}
	f, _ := kbkf(3)
	f.Clauses = f.Clauses[1:]
	if search(f) != "true" {
		t.Error("KBKF is false without its first clause")
	}
}

func TestDominoLosingRows(t *testing.T) {
	var losing []int
	for n := 2; n <= 40; n++ {
		if !firstPlayerWins(n) {
			losing = append(losing, n)
		}
	}
	if want := []int{5, 9, 15, 21, 25, 29, 35, 39}; !slices.Equal(losing, want) {
		t.Errorf("got %v, want the zeros of Dawson's Kayles, %v", losing, want)
	}
}

func TestAddersAdd(t *testing.T) {
	const n = 3
	for inputs := range 1 << (2 * n) {
		x, y := inputs>>n, inputs%(1<<n)
		a := newAdders(n)
		for _, fixed := range []struct {
			bits  []int
			value int
		}{{a.x, x}, {a.y, y}, {a.ripple(), x + y}, {a.prefix(), x + y}} {
			for i, bit := range fixed.bits {
				a.clause(bit * (fixed.value>>i&1*2 - 1))
			}
		}
		if search(&a.Formula) != "true" {
			t.Errorf("%d + %d is wrong", x, y)
		}
	}
}

func TestGridCounts(t *testing.T) {
	for i, want := range []string{"2", "7", "63", "1234", "55447"} {
		f, _ := grid(i + 1)
		if search(f) != want {
			t.Errorf("grid %d: got %s, want %s", i+1, search(f), want)
		}
	}
}

func TestBoundedWidth(t *testing.T) {
	for _, generate := range []func(int) (*cnf.Formula, string){chain, band} {
		f, _ := generate(40)
		if len(f.Clauses) != 40 || search(f) == "0" {
			t.Errorf("%d clauses, %s models", len(f.Clauses), search(f))
		}
		for _, clause := range f.Clauses {
			low, high := f.Vars, 0
			for _, l := range clause {
				low, high = min(low, max(l, -l)), max(high, l, -l)
			}
			if high-low > width {
				t.Errorf("%v is too wide", clause)
			}
		}
	}
}

func TestShuffleKeepsAnswers(t *testing.T) {
	for seed := range uint64(4) {
		for i, generate := range []func(int) (*cnf.Formula, string){parity, kbkf, domino, grid} {
			f, _ := generate(3)
			want := search(f)
			f.Shuffle(seed)
			if search(f) != want {
				t.Errorf("seed %d changes the answer of family %d", seed, i)
			}
		}
	}
}

func TestBadRequests(t *testing.T) {
	for _, request := range []string{"", "nothing:3", "parity", "parity:1", "parity:3,", fmt.Sprint("grid:", 1<<30)} {
		if _, err := Members(request); err == nil {
			t.Errorf("%q was accepted", request)
		}
	}
}
