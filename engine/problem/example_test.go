package problem_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/sumcert/sumcert/engine/problem"
)

// For all x there is a y that differs from it.
func ExampleBuilder() {
	var b problem.Builder
	x, y := b.NewVar(), b.NewVar()
	b.Forall(x)
	b.Exists(y)
	b.Clause(x, y)
	b.Clause(-x, -y)
	p, err := b.Build(problem.Decide)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Question(), "over", p.Variables(), "variables")
	// Output: decide over 2 variables
}

// Mistakes need no test after each call, since Build returns the first one.
func ExampleBuilder_Build() {
	var b problem.Builder
	b.Forall(1)
	b.Exists(1)
	_, err := b.Build(problem.Decide)
	fmt.Println(errors.Is(err, problem.ErrInvalid))
	fmt.Println(err)
	// Output:
	// true
	// invalid problem: variable 1 is quantified twice
}
