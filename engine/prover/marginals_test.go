package prover_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func TestMarginalsAgreeWithBruteForce(t *testing.T) {
	for _, family := range enginetest.Families() {
		if !family.Counting {
			continue
		}
		for seed := range enginetest.Trials(80) {
			f := family.Random(enginetest.Rand(seed), 4+seed%6)
			options := prover.Options{Marginals: true, Threads: 1 + seed%2, Parts: []int{0, 0, 3}[seed%3]}
			proved, _ := certify(t, f.Problem(), options)
			results := []prover.Result{proved}
			if seed%4 == 0 {
				solved, err1 := prover.Solve(t.Context(), f.Problem(), options)
				heard, err2 := prover.Interact(t.Context(), f.Problem(), options)
				if err := errors.Join(err1, err2); err != nil {
					t.Fatalf("%s, seed %d: %v", family.Name, seed, err)
				}
				results = append(results, solved, heard)
			}
			for _, result := range results {
				if err := f.Compare(result.Answer); err != nil || result.Answer.Marginals == nil {
					t.Fatalf("%s, seed %d: %+v: %v\n%v", family.Name, seed, result.Answer, err, f)
				}
			}
		}
	}
}

// path forbids two neighbours in a row of n variables to be true at once.
func path(t *testing.T, n int, whenFalse, whenTrue *big.Rat) *problem.Problem {
	t.Helper()
	var b problem.Builder
	for x := problem.Lit(1); int(x) <= n; x++ {
		b.Weight(x, whenFalse, whenTrue)
		if x > 1 {
			b.Clause(-x, -(x - 1))
		}
	}
	return build(t, &b, problem.Count)
}

// Numbers of thousands of bits take many moduli. A recurrence gives them too.
func TestLargeMarginals(t *testing.T) {
	const n = 300
	for _, w := range [][2]*big.Rat{{big.NewRat(1, 1), big.NewRat(1, 1)}, {big.NewRat(3, 10), big.NewRat(7, 10)}, {big.NewRat(-12, 35), big.NewRat(1<<62, 9)}} {
		mul := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
		// beside[k] weighs k variables in a row next to one that is true, and free[k] next to none.
		beside, free := []*big.Rat{big.NewRat(1, 1)}, []*big.Rat{big.NewRat(1, 1)}
		for k := range n {
			beside = append(beside, mul(w[0], free[k]))
			free = append(free, new(big.Rat).Add(beside[k+1], mul(w[1], beside[k])))
		}
		p := path(t, n, w[0], w[1])
		result, proof := certify(t, p, prover.Options{Marginals: true, Threads: 1})
		for x := 1; x <= n; x += 13 {
			if got, want := result.Answer.Marginals[problem.Lit(x)], mul(w[1], mul(beside[x-1], beside[n-x])); got.RatString() != want.RatString() {
				t.Fatalf("weights %v: variable %d has %v, want %v", w, x, got, want)
			}
		}
		if _, again := certify(t, p, prover.Options{Marginals: true, Threads: 3}); !bytes.Equal(proof, again) {
			t.Errorf("weights %v: the threads change the proof", w)
		}
	}
}

func TestMarginalsNeedACountAndVersion2(t *testing.T) {
	var b problem.Builder
	b.Clause(1, 2)
	for p, format := range map[*problem.Problem]int{build(t, &b, problem.Decide): 0, path(t, 2, big.NewRat(1, 1), big.NewRat(1, 1)): 1} {
		if _, err := prover.Prove(t.Context(), p, io.Discard, prover.Options{Marginals: true, Format: format}); !errors.Is(err, problem.ErrInvalid) {
			t.Errorf("%v in format %d: got %v", p.Question(), format, err)
		}
	}
}

func TestKeptPartsWithoutMarginalsAreMadeAgain(t *testing.T) {
	p, options := path(t, 12, big.NewRat(1, 1), big.NewRat(2, 1)), prover.Options{Parts: 2, Work: t.TempDir()}
	for i, want := range []struct{ marginals, reused bool }{{false, false}, {true, false}, {true, true}, {false, false}} {
		options.Marginals = want.marginals
		result, _ := certify(t, p, options)
		if (result.Answer.Marginals != nil) != want.marginals || (result.Stats.Reused > 0) != want.reused {
			t.Errorf("run %d: got %+v, want %+v", i, result, want)
		}
	}
}

func ExampleOptions_marginals() {
	var b problem.Builder
	b.Clause(1, 2)
	b.Clause(-2, 3)
	p, _ := b.Build(problem.Count)
	result, err := prover.Prove(context.Background(), p, io.Discard, prover.Options{Marginals: true})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Answer, "models")
	for x := problem.Lit(1); x <= 3; x++ {
		fmt.Println(x, "is true in", result.Answer.Marginals[x].RatString())
	}
	// Output:
	// 4 models
	// 1 is true in 3
	// 2 is true in 2
	// 3 is true in 3
}
