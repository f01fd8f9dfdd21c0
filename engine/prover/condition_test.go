package prover_test

import (
	"bytes"
	"testing"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// conditioned proves p in parts, and requires that the checker agrees.
func conditioned(t *testing.T, p *problem.Problem, options prover.Options) (result prover.Result, proof []byte, ok bool) {
	t.Helper()
	var file bytes.Buffer
	result, ok, err := prover.ProveByConditioning(t.Context(), p, &file, options, 1<<16)
	if err != nil {
		t.Fatal(err)
	}
	if !ok {
		return result, nil, false
	}
	checked, err := checker.Check(t.Context(), p, bytes.NewReader(file.Bytes()))
	if err != nil || !same(checked.Answer, result.Answer) {
		t.Fatalf("proved %+v, checked %+v, %v", result.Answer, checked.Answer, err)
	}
	return result, file.Bytes(), true
}

func TestConditioningAgreesWithBruteForce(t *testing.T) {
	split := 0
	for _, family := range enginetest.Families() {
		for seed := range enginetest.Trials(20) {
			f := family.Random(enginetest.Rand(seed), 10)
			if !f.Counting {
				break
			}
			result, _, ok := conditioned(t, f.Problem(), prover.Options{Marginals: seed%3 == 0})
			if !ok {
				continue // nothing was left to split
			}
			split++
			if err := f.Compare(result.Answer); err != nil {
				t.Fatalf("%s, seed %d: %v in %v", family.Name, seed, err, f)
			}
		}
	}
	if split == 0 {
		t.Error("no problem was split")
	}
}

func TestConditioningSplitsFailedPartsAlikeOnAnyThreads(t *testing.T) {
	p := torus(7, 8)
	whole, _ := certified(t, p, prover.Options{Parts: 1})
	result, want, _ := conditioned(t, p, prover.Options{Threads: 1})
	if !same(result.Answer, whole.Answer) || result.Stats.Parts <= 16 {
		t.Fatalf("%d parts give %v, and the whole %v", result.Stats.Parts, result.Answer, whole.Answer)
	}
	if _, got, _ := conditioned(t, p, prover.Options{Threads: 7}); !bytes.Equal(got, want) {
		t.Error("more threads give other bytes")
	}
}
