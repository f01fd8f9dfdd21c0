package checker_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
)

func clause(lits ...problem.Lit) *problem.Problem {
	var b problem.Builder
	b.Clause(lits...)
	p, err := b.Build(problem.Count)
	if err != nil {
		log.Fatal(err)
	}
	return p
}

// A proof verifies against its own problem and no other.
func ExampleCheck() {
	ctx := context.Background()
	var proof bytes.Buffer
	if _, err := prover.Prove(ctx, clause(1, 2, 3), &proof, prover.Options{}); err != nil {
		log.Fatal(err)
	}

	for _, p := range []*problem.Problem{clause(1, 2, 3), clause(1, 2, -3)} {
		result, err := checker.Check(ctx, p, bytes.NewReader(proof.Bytes()))
		var refusal *checker.Error
		switch {
		case errors.As(err, &refusal):
			fmt.Println("not verified:", refusal.Reason)
		case err != nil:
			log.Fatal(err)
		default:
			fmt.Println("verified:", result.Answer)
		}
	}
	// Output:
	// verified: 7
	// not verified: another formula
}
