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

// thinProblem has about n² rounds on diagrams of a few nodes for each variable: it
// counts the inputs in which the parity of a prefix rises an odd number of times.
func thinProblem(t *testing.T, n problem.Lit) *problem.Problem {
	t.Helper()
	var b problem.Builder
	parity, rises := problem.Lit(1), problem.Lit(1)
	for x := problem.Lit(2); x <= n; x++ {
		next := b.Xor(parity, x)
		parity, rises = next, b.Xor(rises, b.And(-parity, next))
	}
	b.Assert(rises)
	p, err := b.Build(problem.Count)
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
	p := thinProblem(t, 220)
	_, old := certified(t, p, prover.Options{Format: 1})
	result, small := certified(t, p, prover.Options{Threads: 1})
	if versionOf(t, old) != 1 || versionOf(t, small) != 2 || result.Stats.Computed == 0 || 100*len(small) > len(old) {
		t.Errorf("%d bytes against %d in version 1: %+v", len(small), len(old), result.Stats)
	}
	if _, again := certified(t, p, prover.Options{Threads: 3}); !bytes.Equal(again, small) {
		t.Error("more threads give other bytes")
	}
	if result, tiny := certified(t, thinProblem(t, 6), prover.Options{}); versionOf(t, tiny) != 1 || result.Stats.Computed != 0 {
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
	p := thinProblem(t, 100)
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
