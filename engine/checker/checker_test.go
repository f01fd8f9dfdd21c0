package checker_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
	"github.com/sumcert/sumcert/format/proof"
)

type (
	formula = enginetest.Formula
	lits    = []enginetest.Lit
	clauses = [][]enginetest.Lit
)

// A sample is a small proof that owes nothing to the solver.
type sample struct {
	formula *formula
	problem *problem.Problem
	content []byte
}

func prove(f formula, plan string, answer *big.Rat) sample {
	p := f.Problem()
	h := enginetest.Header(p, enginetest.Steps(plan), answer)
	h.Formula = []byte("c\n")
	return sample{&f, p, enginetest.Run(p, h, &enginetest.Honest{}).Content}
}

// samples has every topic of message between them.
func samples() []sample {
	qbf := formula{Variables: 3, Prefix: []enginetest.Block{enginetest.Forall(2), enginetest.Exists(3)}, Clauses: clauses{{1, -3}}, Parities: clauses{{2, 3}}}
	count := formula{
		Counting: true, Variables: 3, Clauses: clauses{{1, 2}}, Parities: clauses{{1, 2, 3}},
		Weights: map[enginetest.Lit][2]*big.Rat{1: {big.NewRat(-2, 3), big.NewRat(1, 5)}, 2: enginetest.Weight(1, -1)},
	}
	refuted := formula{Variables: 1, Clauses: clauses{{1}, {-1}}}
	return []sample{
		prove(count, "order x1; join 0 1; sum x3 0; sum x2 0; sum x1 0; value", count.BruteForce()),
		prove(qbf, "define x3 1; substitute 0 1; discard 1; forall x2 0; fix x1 0; witness", big.NewRat(1, 1)),
		prove(refuted, "fix x1 0; refute 1", new(big.Rat)),
	}
}

// reason returns why a proof is refused, or 0 if the error is not a refusal.
func reason(_ checker.Result, err error) checker.Reason {
	var refusal *checker.Error
	if errors.As(err, &refusal) {
		return refusal.Reason
	}
	return 0
}

func TestSamplesVerify(t *testing.T) {
	packer := enginetest.NewPacker()
	for i, s := range samples() {
		result, err := checker.Check(t.Context(), s.problem, iotest.OneByteReader(packer.Pack(s.content)))
		if err != nil || result.SecurityBits != 119 {
			t.Fatalf("sample %d: %+v, %v", i, result, err)
		}
		if err := s.formula.Compare(result.Answer); err != nil {
			t.Errorf("sample %d: %v", i, err)
		}
	}
}

func TestNoChangeToTheContentVerifies(t *testing.T) {
	packer := enginetest.NewPacker()
	for i, s := range samples() {
		refuse := func(content []byte, what string, at int) {
			if result, err := checker.Check(t.Context(), s.problem, packer.Pack(content)); reason(result, err) == 0 {
				t.Fatalf("sample %d, %s %d: got %v, %v", i, what, at, result.Answer, err)
			}
		}
		stride := 1
		if testing.Short() {
			stride = 37
		}
		for bit := 0; bit < 8*len(s.content); bit += stride {
			changed := slices.Clone(s.content)
			changed[bit/8] ^= 1 << (bit % 8)
			refuse(changed, "changed at bit", bit)
		}
		for n := len(s.content) - 1; n > 0; n -= stride {
			if _, err := checker.Check(t.Context(), s.problem, packer.Pack(s.content[:n])); !errors.Is(err, proof.ErrDamaged) || !strings.Contains(err.Error(), "too soon") {
				t.Fatalf("sample %d, cut at %d: got %v", i, n, err)
			}
		}
		refuse(nil, "cut at", 0)
		for _, n := range []int{1, 16, 32, 1 << 16} {
			refuse(slices.Concat(s.content, make([]byte, n)), "extended by", n)
		}
	}
}

func TestRefusalsHaveTheirReasons(t *testing.T) {
	packer, good := enginetest.NewPacker(), samples()[0]
	unit := formula{Variables: 1, Clauses: clauses{{1}}}
	counted := formula{Counting: true, Variables: 1, Clauses: clauses{{1}}}
	exponential, gather := formula{Variables: 64}, "gather"
	for i := range enginetest.Lit(32) {
		exponential.Clauses, gather = append(exponential.Clauses, lits{2*i + 1, 2*i + 2}), fmt.Sprint(gather, " ", i)
	}
	edit := func(at int, change byte) sample {
		content := slices.Clone(good.content)
		content[at] += change
		return sample{problem: good.problem, content: content}
	}
	for name, c := range map[string]struct {
		sample
		want checker.Reason
	}{
		"another formula":  {sample{problem: unit.Problem(), content: samples()[2].content}, checker.OtherFormula},
		"another question": {sample{problem: counted.Problem(), content: prove(unit, "fix x1 0; value", big.NewRat(1, 1)).content}, checker.OtherFormula},
		"magic":            {edit(0, 1), checker.Damaged},
		"version":          {edit(len("sumcert\n"), proof.Version), checker.NewerFormat},
		"seal":             {edit(len(good.content)-1, 1), checker.Damaged},
		"no seal":          {sample{problem: good.problem, content: good.content[:len(good.content)-32]}, checker.Damaged},
		"illegal step":     {prove(unit, "forall x1 0; value", new(big.Rat)), checker.IllegalStep},
		"false answer":     {prove(unit, "exists x1 0; value", new(big.Rat)), checker.FalseClaim},
		"false side claim": {prove(unit, "refute 0", new(big.Rat)), checker.FalseClaim},
		"past the bound":   {prove(counted, "sum x1 0; value", big.NewRat(3, 1)), checker.FalseClaim},
		"too much work":    {prove(exponential, gather+"; refute 0", new(big.Rat)), checker.PastLimit},
	} {
		result, err := checker.Check(t.Context(), c.problem, packer.Pack(c.content))
		if got := reason(result, err); got != c.want || result.Answer.True || result.Answer.False || result.Answer.Count != nil {
			t.Errorf("%s: got %v (%v) and %+v, want %v", name, got, err, result, c.want)
		}

		// In a file whose checksum fails, no other fault says anything about the
		// prover. Only past a limit is the rest of the file left unread.
		file, _ := io.ReadAll(packer.Pack(slices.Concat(c.content, make([]byte, 1<<18))))
		file[len(file)-1]++
		want := checker.Damaged
		if c.want == checker.PastLimit {
			want = c.want
		}
		if got := reason(checker.Check(t.Context(), c.problem, bytes.NewReader(file))); got != want {
			t.Errorf("%s, and damaged: got %v", name, got)
		}
	}
}

func TestFailuresAroundTheProofAreNoRefusals(t *testing.T) {
	packer, s := enginetest.NewPacker(), samples()[0]
	for _, n := range []int64{0, 100, packer.Pack(s.content).Size()} {
		failing := io.MultiReader(io.LimitReader(packer.Pack(s.content), n), iotest.ErrReader(io.ErrClosedPipe))
		if result, err := checker.Check(t.Context(), s.problem, failing); !errors.Is(err, io.ErrClosedPipe) || reason(result, err) != 0 {
			t.Errorf("reading fails after %d bytes: got %v", n, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := checker.Check(ctx, s.problem, packer.Pack(s.content)); !errors.Is(err, context.Canceled) || reason(result, err) != 0 {
		t.Errorf("cancelled: got %v", err)
	}
}
