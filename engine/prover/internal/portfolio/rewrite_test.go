package portfolio

import (
	"testing"

	"github.com/sumcert/sumcert/engine/prover/internal/analyse/preprocess"
	"github.com/sumcert/sumcert/engine/prover/internal/eliminate"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func TestRewritingKeepsAnswersAndWitnesses(t *testing.T) {
	for seed := range enginetest.Trials(*formulas) {
		r := enginetest.Rand(seed)
		f := [...]*enginetest.Formula{tseitin(r), enginetest.Random(r, 4+seed%7), dense(r, seed%2 == 0)}[seed%3]
		coin := func() bool { return r.IntN(2) == 0 }
		options := preprocess.Options{
			Equivalences: coin(), Probe: coin(), Subsume: coin(), Vivify: coin(), Block: coin(),
			Eliminate: coin(), Counted: coin(), Growth: r.IntN(4), Complete: coin(), Effort: 1 << 20,
		}
		diagrams := eliminate.Method{Definitions: eliminate.Backward, Order: eliminate.GreedyOrder}
		certify(t, f, Row{Name: "rewritten", Share: 1, Method: method.Rewritten{Techniques: options, Then: diagrams}})
	}
}
