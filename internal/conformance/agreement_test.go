package conformance

import "testing"

func TestSecondCheckerAgreesOnTheProversProofs(t *testing.T) {
	proversProofs(t, 320, func(tr trial) {
		if got, rule := secondVerdict(t, tr.formula, tr.file); got != verdictOf(*tr.proved, 0) {
			t.Fatalf("the prover says %v, and the second checker %v %s: %s", tr.proved, got, rule, tr.about)
		}
	})
}
