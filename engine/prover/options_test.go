package prover_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
	"github.com/sumcert/sumcert/format/proof"
)

// banded counts the models of random clauses, each within a window of
// variables. The window decides how large the diagrams get.
func banded(t *testing.T, variables, window int) *problem.Problem {
	t.Helper()
	var b problem.Builder
	r := enginetest.Rand(1)
	for i := range 3 * variables {
		clause := make([]problem.Lit, 4)
		for j := range clause {
			clause[j] = problem.Lit((1 + i*(variables-window)/(3*variables) + r.IntN(window)) * (1 - 2*r.IntN(2)))
		}
		b.Clause(clause...)
	}
	return build(t, &b, problem.Count)
}

func medium(t *testing.T) *problem.Problem { return banded(t, 60, 14) }

func hopeless(t *testing.T) *problem.Problem { return banded(t, 300, 299) }

func TestThreadsDoNotChangeTheProof(t *testing.T) {
	problems := []*problem.Problem{medium(t)}
	for seed := range enginetest.Trials(20) {
		problems = append(problems, enginetest.Random(enginetest.Rand(seed), 24).Problem())
	}
	for i, p := range problems {
		_, want := certify(t, p, prover.Options{Threads: 1})
		for _, threads := range []int{2, 4} {
			if _, got := certify(t, p, prover.Options{Threads: threads}); !bytes.Equal(got, want) {
				t.Errorf("problem %d has another proof with %d threads", i, threads)
			}
		}
	}
}

func TestTightMemorySpillsAndChangesNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("needs diagrams that fill megabytes")
	}
	p, dir := banded(t, 400, 14), t.TempDir()
	_, want := certify(t, p, prover.Options{Threads: 1})
	options := prover.Options{Threads: 1, Memory: 64 << 20, TempDir: dir}
	for ; ; options.Memory = options.Memory * 2 / 3 {
		result, got := certify(t, p, options)
		if !bytes.Equal(got, want) {
			t.Fatalf("another proof in %d bytes", options.Memory)
		}
		if result.Stats.Spilled > 0 {
			break
		}
	}
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("the temporary folder holds %v, %v", left, err)
	}
}

func TestTooLittleMemoryStopsWithAdvice(t *testing.T) {
	var written bytes.Buffer
	_, err := prover.Prove(t.Context(), hopeless(t), &written, prover.Options{Threads: 1, Memory: 2 << 20, TempDir: t.TempDir()})
	var stopped *prover.StoppedError
	if !errors.Is(err, prover.ErrMemory) || !errors.As(err, &stopped) || stopped.Detail == "" || written.Len() > 0 {
		t.Errorf("got %v, with %d bytes written", err, written.Len())
	}
}

func TestProgressIsReportedUntilTheCallerStops(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	var reports []prover.Progress // the race detector sees any call after the return
	_, err := prover.Solve(ctx, hopeless(t), prover.Options{Threads: 1, Progress: func(p prover.Progress) {
		reports = append(reports, p)
		if p.Nodes > 0 {
			cancel(io.ErrClosedPipe)
		}
	}})
	var stopped *prover.StoppedError
	if !errors.As(err, &stopped) || !errors.Is(err, io.ErrClosedPipe) || len(stopped.Advice) == 0 {
		t.Fatalf("got %v", err)
	}
	if last := reports[len(reports)-1]; last.Phase != prover.Solving || last.Total == 0 || last.Done > last.Total {
		t.Errorf("the last report is %+v", last)
	}
}

type writerFunc func([]byte) (int, error)

func (w writerFunc) Write(p []byte) (int, error) { return w(p) }

func TestCancellingStopsEitherPhase(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	w := writerFunc(func(p []byte) (int, error) { cancel(); return len(p), nil })
	for _, phase := range []prover.Phase{prover.Proving, prover.Solving} { // the second call is cancelled from the start
		_, err := prover.Prove(ctx, medium(t), w, prover.Options{})
		var stopped *prover.StoppedError
		if !errors.As(err, &stopped) || !errors.Is(err, context.Canceled) || stopped.Progress.Phase != phase {
			t.Errorf("got %v, want a stop while %s", err, phase)
		}
	}
}

func TestEveryFailedWriteIsReturned(t *testing.T) {
	p := banded(t, 20, 6)
	for failing := int32(1); ; failing++ {
		var writes atomic.Int32
		_, err := prover.Prove(t.Context(), p, writerFunc(func(p []byte) (int, error) {
			if writes.Add(1) >= failing {
				return 0, io.ErrClosedPipe
			}
			return len(p), nil
		}), prover.Options{})
		if failed := writes.Load() >= failing; failed != errors.Is(err, io.ErrClosedPipe) {
			t.Fatalf("write %d of %d fails: got %v", failing, writes.Load(), err)
		} else if !failed {
			return
		}
	}
}

func TestBadOrderIsInvalid(t *testing.T) {
	p := (&enginetest.Formula{Variables: 2}).Problem()
	for _, order := range [][]problem.Lit{{0}, {-1}, {3}, {1, 2, 1}} {
		if _, err := prover.Solve(t.Context(), p, prover.Options{Order: order}); !errors.Is(err, problem.ErrInvalid) {
			t.Errorf("%v: got %v", order, err)
		}
	}
}

func TestEmbeddedFormulaComesBack(t *testing.T) {
	const text = "p cnf 2 0\n"
	_, written := certify(t, (&enginetest.Formula{Variables: 2}).Problem(), prover.Options{Embed: []byte(text)})
	file, err := proof.NewReader(bytes.NewReader(written))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if got := string(file.Header().Formula); got != text {
		t.Errorf("got %q", got)
	}
}

func TestGoroutinesMayShareAProblem(t *testing.T) {
	for seed, family := range enginetest.Families() {
		p := family.Random(enginetest.Rand(seed), 16).Problem()
		want, wantProof := certify(t, p, prover.Options{})
		var running sync.WaitGroup
		for range 3 {
			running.Go(func() {
				var written bytes.Buffer
				if _, err := prover.Prove(t.Context(), p, &written, prover.Options{}); err != nil || !bytes.Equal(written.Bytes(), wantProof) {
					t.Errorf("%s: another proof, or %v", family.Name, err)
				}
				if checked, err := checker.Check(t.Context(), p, &written); err != nil || !same(checked.Answer, want.Answer) {
					t.Errorf("%s: checked %v, %v", family.Name, checked.Answer, err)
				}
			})
		}
		running.Wait()
	}
}
