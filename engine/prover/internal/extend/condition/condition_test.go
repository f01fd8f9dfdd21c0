package condition

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

const testLimit = 1 << 16

// sparse has many models, so that few cubes end in a conflict.
func sparse() *model.Problem {
	const n = 40
	r := enginetest.Rand(1)
	f := &enginetest.Formula{Counting: true, Variables: n}
	for range n {
		var clause []enginetest.Lit
		for _, i := range r.Perm(n)[:4] {
			clause = append(clause, enginetest.Lit((i+1)*(1-2*r.IntN(2))))
		}
		f.Clauses = append(f.Clauses, clause)
	}
	return enginetest.Model(f.Problem())
}

// solvingAt solves the cubes of some length, after a delay that differs from run to run.
func solvingAt(length int) Solver[[]Lit] {
	return func(_ context.Context, cube []Lit, terms Terms) (Attempt[[]Lit], error) {
		time.Sleep(rand.N(200 * time.Microsecond))
		if len(cube) < length {
			return Attempt[[]Lit]{Work: terms.Limit}, nil
		}
		return Attempt[[]Lit]{Solved: true, Work: terms.Limit/4 + int64(len(terms.Method)), Method: fmt.Sprint(hash(cube) % 3), Part: cube}, nil
	}
}

func TestThePartsAreADecisionTreeOnAnyThreads(t *testing.T) {
	var want string
	for _, threads := range []int{1, 2, 64} {
		tree := New(sparse(), testLimit, threads, solvingAt(6))
		whole, finished := int64(testLimit), false
		for ; !finished; whole += whole / 4 {
			var err error
			finished, err = tree.Turn(t.Context(), whole)
			if err != nil {
				t.Fatal(err)
			}
		}
		cubes, covered := tree.Parts(), 0.0
		for i, cube := range cubes {
			covered += math.Ldexp(1, -len(cube))
			if i > 0 && !areNeighbours(cubes[i-1], cube) {
				t.Fatalf("%v does not follow %v", cube, cubes[i-1])
			}
		}
		got := fmt.Sprint(whole, tree.budget, tree.terms, cubes)
		if want == "" {
			want = got
		}
		if got != want || covered != 1 || len(cubes) <= firstFanOut || tree.terms.Method == "" {
			t.Errorf("%d threads: %d parts cover %v, on the terms %v; the same as with one: %v", threads, len(cubes), covered, tree.terms, got == want)
		}
	}
}

// areNeighbours reports whether two cubes first differ in the sign of a literal, which is positive in a.
func areNeighbours(a, b []Lit) bool {
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return a[i] > 0 && a[i] == -b[i] && !slices.ContainsFunc(a[i+1:], func(l Lit) bool { return l > 0 })
		}
	}
	return false
}

func TestPartsThatFailGetLittleWork(t *testing.T) {
	tree := New(sparse(), testLimit, 2, solvingAt(math.MaxInt))
	if finished, err := tree.Turn(t.Context(), testLimit); finished || err != nil || tree.budget.spent > 0 {
		t.Errorf("before the start: %v, %v, %d", finished, err, tree.budget.spent)
	}
	const whole = 200 * testLimit
	if finished, err := tree.Turn(t.Context(), whole); finished || err != nil || tree.budget.spent == 0 || tree.budget.spent > whole/3 {
		t.Errorf("%v, %v, after the work %d of %d", finished, err, tree.budget.spent, whole)
	}
}

func TestAnErrorEndsTheTurn(t *testing.T) {
	broken := errors.New("broken")
	tree := New(sparse(), testLimit, 4, func(context.Context, []Lit, Terms) (Attempt[int], error) { return Attempt[int]{}, broken })
	if finished, err := tree.Turn(t.Context(), 1<<30); finished || !errors.Is(err, broken) {
		t.Errorf("%v, %v", finished, err)
	}
}
