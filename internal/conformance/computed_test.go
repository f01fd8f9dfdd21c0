package conformance

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
)

// The random formulas are too small for computed gates to pay. Here each of n
// variables is copied to one that is only quantified much later.
func TestCheckersAgreeOnComputedGates(t *testing.T) {
	const n = 40
	var prefix [3]strings.Builder
	var clauses, wide strings.Builder
	for i := 1; i <= n; i++ {
		for block := range prefix {
			fmt.Fprint(&prefix[block], " ", block*n+i)
		}
		fmt.Fprintf(&clauses, "%d %d %d 0\n-%[1]d -%[2]d %[3]d 0\n", i, n+i, 2*n+i)
		fmt.Fprint(&wide, -2*n-i, " ")
	}
	formula := fmt.Appendf(nil, "p cnf %d %d\ne%s 0\na%s 0\ne%s 0\n%s%s0\n", 3*n, 2*n+1, &prefix[0], &prefix[1], &prefix[2], &clauses, &wide)
	for _, question := range []problem.Question{problem.Decide, problem.Count} {
		result, err := prover.Prove(t.Context(), read(t, formula, question), new(bytes.Buffer), prover.Options{Threads: 1})
		if err != nil || question == problem.Count && result.Stats.Computed == 0 {
			t.Fatalf("%v: got %+v, %v", question, result.Stats, err)
		}
		agreeOnProof(t, formula, question, false)
	}
	agreeOnProof(t, formula, problem.Count, true)
}
