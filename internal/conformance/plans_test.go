package conformance

import (
	"io"
	"math/rand/v2"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// On formulas that the second checker can take, the prover never needs to
// rewrite clauses. Random plans do, and repair their witnesses.
func TestCheckersAgreeOnRandomPlans(t *testing.T) {
	field, packer, newer := enginetest.Field("conformance"), enginetest.NewPacker(), 0
	for seed := range 1500 * *effort {
		w := &writer{Rand: rand.New(rand.NewPCG(seed, 3))}
		w.cnf(false, seed%2 == 0, seed%2 == 1)
		formula := []byte(w.String())
		p := read(t, formula, [...]problem.Question{problem.Count, problem.Decide, problem.Decide}[seed%3])
		random := enginetest.RandomPlan(w.Rand, p, field)
		header := enginetest.Header(p, random.Steps, random.Answer)
		if header.Version == 1 || !random.Conclusive() {
			continue
		}
		newer++
		file, err := io.ReadAll(packer.Pack(enginetest.Run(p, header, &enginetest.Honest{}).Content))
		if err != nil {
			t.Fatal(err)
		}
		first := realVerdict(t, formula, file)
		if second, rule := secondVerdict(t, formula, file); first != second || !first.verified {
			t.Fatalf("the real checker says %v, the second %v %s, of\n%s%s", first, second, rule, formula, enginetest.Text(random.Steps))
		}
	}
	if newer < 50 {
		t.Errorf("only %d plans rewrite clauses", newer)
	}
}
