package prover_test

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/format/proof"
)

// thinProblem has n²/2 rounds on diagrams of one or two nodes a variable: some t(i)
// must be false, and is true wherever x(i) equals the universal u(i).
func thinProblem(t *testing.T, n problem.Lit, q problem.Question) *problem.Problem {
	t.Helper()
	var b problem.Builder
	var universals, inner, some []problem.Lit
	for x := problem.Lit(1); x <= n; x++ {
		b.Clause(x, n+x, 2*n+x)
		b.Clause(-x, -n-x, 2*n+x)
		universals, inner, some = append(universals, n+x), append(inner, 2*n+x), append(some, -2*n-x)
	}
	b.Clause(some...)
	b.Forall(universals...)
	b.Exists(inner...)
	p, err := b.Build(q)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func versionOf(t *testing.T, file []byte) int {
	t.Helper()
	r, err := proof.NewReader(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	return r.Header().Version
}

func TestComputedGatesOnlyWhereTheyPay(t *testing.T) {
	p := thinProblem(t, 220, problem.Count)
	_, old := certified(t, p, prover.Options{Format: 1})
	result, small := certified(t, p, prover.Options{Threads: 1})
	if versionOf(t, old) != 1 || versionOf(t, small) != 2 || result.Stats.Computed == 0 || 100*len(small) > len(old) {
		t.Errorf("%d bytes against %d in version 1: %+v", len(small), len(old), result.Stats)
	}
	if _, again := certified(t, p, prover.Options{Threads: 3}); !bytes.Equal(again, small) {
		t.Error("more threads give other bytes")
	}
	if result, tiny := certified(t, thinProblem(t, 8, problem.Count), prover.Options{}); versionOf(t, tiny) != 1 || result.Stats.Computed != 0 {
		t.Errorf("a proof of %d bytes has version 2", len(tiny))
	}

	// Beside this they cannot halve the proof, so the diagrams that were not kept are needed after all.
	noise := make([]byte, len(old))
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	_, want := certified(t, p, prover.Options{Format: 1, Embed: noise})
	if _, got := certified(t, p, prover.Options{Embed: noise}); !bytes.Equal(got, want) {
		t.Errorf("got version %d and %d bytes, want the %d of version 1", versionOf(t, got), len(got), len(want))
	}
}

func TestStatsForetellWhatCheckingIsCharged(t *testing.T) {
	p := thinProblem(t, 100, problem.Count)
	for _, format := range []int{1, 2} {
		result, file := certified(t, p, prover.Options{Format: format})
		b := budget.New(t.Context(), budget.Limits{})
		r, err := proof.NewReader(bytes.NewReader(file))
		if err == nil {
			_, err = checker.CheckWithin(b, p, r)
		}
		near := func(told, charged int64) bool { return 10*told > 9*charged && told < 2*charged }
		if work, memory := b.Spent(); err != nil || !near(result.Stats.CheckWork, work) || !near(result.Stats.CheckMemory, memory) {
			t.Errorf("format %d: %d units and %d bytes, %v, after %+v", format, work, memory, err, result.Stats)
		}
	}
}
