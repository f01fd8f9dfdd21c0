package checker_test

import (
	"errors"
	"math/big"
	"runtime"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func TestRandomSplitsAgreeWithBruteForce(t *testing.T) {
	packer := enginetest.NewPacker()
	var several, witnesses int
	for seed := range enginetest.Trials(600) {
		r := enginetest.Rand(seed)
		f := enginetest.Random(r, 6)
		s := enginetest.RandomSplit(r, f.Problem(), func() enginetest.Recipe { return enginetest.Recipe{} })
		result, err := checker.Check(t.Context(), s.Problem, packer.Pack(s.Content()))
		if err == nil {
			err = f.Compare(result.Answer)
		}
		if err != nil {
			t.Fatalf("seed %d, tree %v: %v in %v", seed, s.Tree, err, f)
		}
		if result.Answer.Witness != nil {
			witnesses++
		}

		other := *f
		other.Clauses = append(slices.Clip(f.Clauses), lits{1})
		last := len(s.Parts) - 1
		foreign := enginetest.Recipe{}.Attempt(r, enginetest.Under(other.Problem(), s.Tree[:slices.Index(s.Tree, 0)])).Content
		bad := map[string]enginetest.Split{
			"another answer": s.WithAnotherAnswer(),
			"a missing part": s.WithParts(s.Parts[:last]),
			"an extra part":  s.WithParts(s.Parts, s.Parts[last:]),
			"a foreign part": s.WithParts([][]byte{foreign}, s.Parts[1:]),
		}
		if last > 0 {
			several++
			bad["a repeated part"] = s.WithParts(s.Parts[:last], s.Parts[:1])
			bad["swapped parts"] = s.WithParts(s.Parts[last:], s.Parts[1:last], s.Parts[:1])
		}
		for name, s := range bad {
			if reason(checker.Check(t.Context(), s.Problem, packer.Pack(s.Content()))) == 0 {
				t.Fatalf("seed %d: a proof with %s is not refused", seed, name)
			}
		}
	}
	if least := enginetest.Trials(600) / 50; several < least || witnesses < least {
		t.Errorf("only %d proofs had several parts, and %d a witness", several, witnesses)
	}
}

// Each part here needs most of the memory, so those that run together fail.
func TestPartsThatFitOneByOneAreVerified(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const variables, variableMemory = 100_000, 64
	p := (&formula{Counting: true, Variables: variables}).Problem()
	s := enginetest.Split{Problem: p, Tree: []model.Lit{1, 2, 0, 0, 2, 0, 0}}
	quarter := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), variables-2))
	for _, cube := range [][]model.Lit{{1, 2}, {1, -2}, {-1, 2}, {-1, -2}} {
		q := enginetest.Under(p, cube)
		steps := []plan.Step{
			{Kind: plan.Fix, Lits: cube[:1], Numbers: []int32{0}}, {Kind: plan.Fix, Lits: cube[1:], Numbers: []int32{1}}, {Kind: plan.Value},
		}
		s.Parts = append(s.Parts, enginetest.Run(q, enginetest.Header(q, steps, quarter), &enginetest.Honest{}).Content)
	}
	s.Answer = new(big.Rat).Mul(quarter, big.NewRat(4, 1))
	packer := enginetest.NewPacker()
	check := func(memory int64) error {
		_, err := checker.CheckLimited(t.Context(), p, packer.Pack(s.Content()), budget.Limits{Memory: memory})
		return err
	}
	for range 10 {
		if err := check(variables * variableMemory * 3 / 2); err != nil {
			t.Fatal(err)
		}
	}
	if err := check(variables * variableMemory / 2); !errors.Is(err, budget.ErrMemory) {
		t.Errorf("with too little memory for one part: %v", err)
	}
}
