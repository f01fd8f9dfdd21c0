package prover_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// Every third strategy starts from the result for another problem, which must not be used.
func TestStrategiesWin(t *testing.T) {
	var solved prover.Result
	for seed := range enginetest.Trials(300) {
		f := enginetest.Family{Quantified: true, Gates: seed%2 == 0}.Random(enginetest.Rand(seed), 10)
		p, options := f.Problem(), prover.Options{Threads: 1}
		var err error
		if seed%3 > 0 {
			solved, err = prover.Prove(t.Context(), p, io.Discard, options)
			if err != nil {
				t.Fatal(err)
			}
		}
		strategy, err := prover.FindStrategy(t.Context(), p, solved, options)
		if err != nil {
			t.Fatal(err)
		}
		var file strings.Builder
		if err := errors.Join(strategy.WriteAIGER(&file, true, nil), f.CompareStrategy(file.String())); err != nil {
			t.Fatalf("seed %d: %v\n%v\n%s", seed, err, f, &file)
		}
	}
}

func TestNoStrategy(t *testing.T) {
	count := enginetest.Formula{Counting: true, Variables: 1}
	if _, err := prover.FindStrategy(t.Context(), count.Problem(), prover.Result{}, prover.Options{}); !errors.Is(err, problem.ErrInvalid) {
		t.Errorf("for a count: %v", err)
	}

	const n = 3000
	var vars []problem.Lit
	for x := range problem.Lit(n) {
		vars = append(vars, x+1)
	}
	parity := enginetest.Formula{
		Variables: n, Prefix: []enginetest.Block{enginetest.Forall(vars[:n-1]...), enginetest.Exists(n)}, Parities: [][]problem.Lit{vars},
	}
	p := parity.Problem()
	solved, err := prover.Solve(t.Context(), p, prover.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	_, err = prover.FindStrategy(t.Context(), p, solved, prover.Options{Memory: 1 << 19})
	if stopped, ok := errors.AsType[*prover.StoppedError](err); !ok || !errors.Is(err, prover.ErrMemory) || !strings.Contains(stopped.Detail, "too large") {
		t.Errorf("without room: %v", err)
	}
}
