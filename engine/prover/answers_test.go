package prover_test

import (
	"bytes"
	"math/big"
	"math/bits"
	"reflect"
	"testing"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func build(t *testing.T, b *problem.Builder, q problem.Question) *problem.Problem {
	t.Helper()
	p, err := b.Build(q)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func same(a, b problem.Answer) bool {
	return a.String() == b.String() && a.True == b.True && a.False == b.False && reflect.DeepEqual(a.Witness, b.Witness) &&
		enginetest.SameMarginals(a.Marginals, b.Marginals)
}

// certify proves p, and fails unless the checker arrives at the prover's answer.
func certify(t *testing.T, p *problem.Problem, options prover.Options) (prover.Result, []byte) {
	t.Helper()
	var proof bytes.Buffer
	proved, err := prover.Prove(t.Context(), p, &proof, options)
	if err != nil {
		t.Fatal(err)
	}
	checked, err := checker.Check(t.Context(), p, bytes.NewReader(proof.Bytes()))
	if err != nil || !same(checked.Answer, proved.Answer) {
		t.Fatalf("proved %+v, checked %+v, %v", proved.Answer, checked.Answer, err)
	}
	return proved, proof.Bytes()
}

func TestRandomFormulasAgreeWithBruteForce(t *testing.T) {
	for _, family := range enginetest.Families() {
		t.Run(family.Name, func(t *testing.T) {
			var seed, satisfiable, witnesses int
			var f *enginetest.Formula
			defer func() {
				if t.Failed() {
					t.Logf("seed %d: %v", seed, f)
				}
			}()
			trials := enginetest.Trials(120)
			for seed = range trials {
				r := enginetest.Rand(seed)
				f = family.Random(r, 4+seed%8)
				p, options := f.Problem(), prover.Options{Threads: 1 + seed%2}
				if seed%3 == 0 {
					for _, i := range r.Perm(f.Variables)[r.IntN(f.Variables):] {
						options.Order = append(options.Order, problem.Lit(i+1))
					}
				}
				proved, _ := certify(t, p, options)
				if err := f.Compare(proved.Answer); err != nil {
					t.Fatal(err)
				}
				other := prover.Solve
				if seed%4 >= 2 {
					other = prover.Interact
				}
				result, err := other(t.Context(), p, options)
				if err == nil {
					err = f.Compare(result.Answer)
				}
				if err != nil {
					t.Fatal("without a proof file: ", err)
				}
				if proved.Answer.True {
					satisfiable++
				}
				if proved.Answer.Witness != nil {
					witnesses++
				}
			}
			if satisfiable < trials/10 || trials-satisfiable < trials/20 || !family.Counting && witnesses < trials/10 {
				t.Errorf("of %d formulas, %d are true and %d have a witness", trials, satisfiable, witnesses)
			}
		})
	}
}

func TestHugeWeightsAgreeWithBruteForce(t *testing.T) {
	for seed := range enginetest.Trials(60) {
		r := enginetest.Rand(seed)
		f := enginetest.Family{Counting: true, Weighted: true, Projected: seed%2 == 0}.Random(r, 7)
		for x := range enginetest.Lit(f.Variables) {
			if w, weighted := f.Weights[x+1]; weighted {
				huge := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(3), big.NewInt(30+r.Int64N(200)), nil))
				w[0].Add(w[0], huge) // the sum of the two stays small, and may be 0
				w[1].Sub(w[1], huge)
			}
		}
		proved, _ := certify(t, f.Problem(), prover.Options{})
		if err := f.Compare(proved.Answer); err != nil {
			t.Fatalf("seed %d: %v\nformula: %v", seed, err, f)
		}
	}
}

// The strings of n bits without two zeros in a row number F(n+2).
func TestCountFarAboveThePrime(t *testing.T) {
	const n = 2000
	var b problem.Builder
	previous, want := big.NewInt(1), big.NewInt(2)
	for x := problem.Lit(1); x < n; x++ {
		b.Clause(x, x+1)
		previous, want = want, previous.Add(previous, want)
	}
	b.EnsureVariables(n + 100)
	proved, _ := certify(t, build(t, &b, problem.Count), prover.Options{})
	if proved.Answer.String() != want.Lsh(want, 100).String() {
		t.Errorf("got %v, want %v", proved.Answer, want)
	}
}

func TestEmptyProblem(t *testing.T) {
	for q, want := range map[problem.Question]string{problem.Decide: "true", problem.Count: "1"} {
		if proved, _ := certify(t, build(t, new(problem.Builder), q), prover.Options{}); proved.Answer.String() != want {
			t.Errorf("%v: got %v", q, proved.Answer)
		}
	}
}

func TestChainOfAMillionGates(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	var b problem.Builder
	either, both := b.Or(1, 2), b.And(1, 2)
	gate, table := problem.Lit(1), uint8(0b1010) // a bit for each assignment
	for i := range 1_000_000 {
		if i%3 == 0 {
			gate, table = b.And(-gate, either), ^table&0b1110
		} else {
			gate, table = b.Xor(gate, both), table^0b1000
		}
	}
	b.Assert(gate)
	want := big.NewRat(int64(bits.OnesCount8(table)), 1)
	if proved, _ := certify(t, build(t, &b, problem.Count), prover.Options{Threads: 1}); proved.Answer.Count.Cmp(want) != 0 {
		t.Errorf("got %v, want %v", proved.Answer, want)
	}
}
