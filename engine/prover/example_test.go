package prover_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
)

// The first figure of "Making IP = PSPACE Practical": ¬x ∨ (x ∧ y) is evaluated
// at both values of y, and the results are joined. That leaves ¬x, with one model.
func Example() {
	var b problem.Builder
	x, y := b.NewVar(), b.NewVar()
	shared := b.Or(-x, b.And(x, y))
	b.Assert(b.And(b.Restrict([]problem.Lit{y}, shared), b.Restrict([]problem.Lit{-y}, shared)))
	p, err := b.Build(problem.Count)
	if err != nil {
		log.Fatal(err)
	}

	var proof bytes.Buffer
	if _, err := prover.Prove(context.Background(), p, &proof, prover.Options{}); err != nil {
		log.Fatal(err)
	}
	checked, err := checker.Check(context.Background(), p, &proof)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("models:", checked.Answer)
	// Output: models: 1
}

// The grass is wet if it rains or the sprinkler runs. How likely is that?
func ExampleProve_weightedCount() {
	var b problem.Builder
	rain, sprinkler := b.NewVar(), b.NewVar()
	b.Weight(rain, big.NewRat(4, 5), big.NewRat(1, 5))
	b.Weight(sprinkler, big.NewRat(2, 3), big.NewRat(1, 3))
	b.Clause(rain, sprinkler)
	p, err := b.Build(problem.Count)
	if err != nil {
		log.Fatal(err)
	}

	var proof bytes.Buffer
	result, err := prover.Prove(context.Background(), p, &proof, prover.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Answer.Count)
	// Output: 7/15
}

// The verifier draws its challenges afresh, so no hash function has to be trusted.
func ExampleInteract() {
	var b problem.Builder
	x, y := b.NewVar(), b.NewVar()
	b.Forall(x)
	b.Exists(y)
	b.Assert(b.Xor(x, y))
	p, err := b.Build(problem.Decide)
	if err != nil {
		log.Fatal(err)
	}

	result, err := prover.Interact(context.Background(), p, prover.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Answer)
	// Output: true
}

// A witness gives winning values to the outermost block.
func ExampleSolve() {
	var b problem.Builder
	b.Exists(1, 2)
	b.Forall(3)
	b.Clause(1, 3)
	b.Clause(-2, -3)
	p, err := b.Build(problem.Decide)
	if err != nil {
		log.Fatal(err)
	}

	result, err := prover.Solve(context.Background(), p, prover.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Answer, result.Answer.Witness)
	// Output: true [1 -2]
}
