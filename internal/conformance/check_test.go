package conformance

import (
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/checker"
)

const stepKinds = "order build gather join exists forall sum drop forget fix pure assume " +
	"define substitute discard hoist value refute witness lemma adopt erase insert strike resolve compute " +
	"unfold oppose conjoin instance conclude enumerate"

// A census counts what the trials have reached, so that agreement on them means something.
type census map[string]int

func (c census) add(tr trial, got verdict) {
	if !got.verified {
		c[got.says]++
		return
	}
	c["verified"]++
	for _, kind := range tr.kinds {
		c[kind]++
	}
	if got.witness != "-" {
		c["a witness"]++
	}
	if strings.Contains(got.says, "marginals") {
		c["marginals"]++
	}
}

func (c census) require(t *testing.T, features ...string) {
	t.Helper()
	t.Log(c)
	outcomes := []string{"verified", "a witness", "marginals", checker.IllegalStep.String(), checker.FalseClaim.String()}
	for _, feature := range append(outcomes, features...) {
		if c[feature] == 0 && !testing.Short() {
			t.Errorf("no trial has: %s", feature)
		}
	}
}

func TestOnlyTrueAnswersVerify(t *testing.T) {
	judge := func(seen census) func(trial) {
		return func(tr trial) {
			answer, reason := check(t, tr.problem, tr.file)
			seen.add(tr, verdictOf(answer, reason))
			if reason != 0 {
				return
			}
			if err := tr.source.Compare(answer); err != nil {
				t.Fatalf("%v: %s", err, tr.about)
			}
		}
	}
	plans, splits := census{}, census{}
	randomPlans(t, 3000, judge(plans))
	plans.require(t, strings.Fields(stepKinds)...)
	randomSplits(t, 400, judge(splits))
	splits.require(t)
}

func TestTheProversProofsVerify(t *testing.T) {
	proversProofs(t, 320, func(tr trial) {
		if got, want := verdictOf(check(t, tr.problem, tr.file)), verdictOf(*tr.proved, 0); got != want {
			t.Fatalf("the prover says %v, and check %v: %s", want, got, tr.about)
		}
	})
}

func TestNoChangedVectorVerifies(t *testing.T) {
	changedVectors(t, 50, func(tr trial) {
		if _, reason := check(t, tr.problem, tr.file); reason == 0 {
			t.Fatalf("%s is verified: %x", tr.about, tr.file)
		}
	})
}
