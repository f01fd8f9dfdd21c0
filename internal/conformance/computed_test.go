package conformance

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
)

// The random formulas are too small for computed gates to pay. This circuit says
// that the parity of a prefix of its inputs rises an odd number of times.
func TestCheckersAgreeOnComputedGates(t *testing.T) {
	const n = 40
	inputs, gates := "x1", "p1 = and(x1)\nr1 = and(x1)\n"
	for i := 2; i <= n; i++ {
		inputs += fmt.Sprint(", x", i)
		gates += fmt.Sprintf("p%d = xor(p%d, x%[1]d)\nu%[1]d = and(-p%[2]d, p%[1]d)\nr%[1]d = xor(r%[2]d, u%[1]d)\n", i, i-1)
	}
	formula := fmt.Appendf(nil, "#QCIR-G14\nfree(%s)\noutput(r%d)\n%s", inputs, n, gates)
	for _, marginals := range []bool{false, true} {
		result, err := prover.Prove(t.Context(), read(t, formula, problem.Count), new(bytes.Buffer), prover.Options{Threads: 1, Marginals: marginals})
		if err != nil || result.Stats.Computed == 0 {
			t.Fatalf("got %+v, %v", result.Stats, err)
		}
		agreeOnProof(t, formula, problem.Count, marginals)
	}
}
