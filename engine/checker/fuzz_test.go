package checker_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
	"github.com/sumcert/sumcert/format/proof"
	"github.com/sumcert/sumcert/transcript"
)

// corpus returns the samples and some proofs by random plans, with those plans.
func corpus() (all []sample, plans [][]byte) {
	field := enginetest.Field("plans")
	for seed := range 40 {
		r := enginetest.Rand(seed)
		f := enginetest.Random(r, 5)
		random := enginetest.RandomPlan(r, f.Problem(), field)
		all, plans = append(all, prove(*f, enginetest.Text(random.Steps), random.Answer)), append(plans, plan.Encode(random.Steps))
	}
	return append(all, samples()...), plans
}

func rightOrRefused(t *testing.T, s sample, result checker.Result, err error) {
	t.Helper()
	if err == nil {
		err = s.formula.Compare(result.Answer)
	} else if reason(result, err) != 0 {
		return
	}
	if err != nil {
		t.Fatalf("%v\nformula: %v", err, s.formula)
	}
}

// FuzzCheck changes the content of a file, so that the checksum does not hide the checker.
func FuzzCheck(f *testing.F) {
	packer := enginetest.NewPacker()
	all, _ := corpus()
	for i, s := range all {
		f.Add(uint8(i), s.content)
	}
	f.Fuzz(func(t *testing.T, which uint8, content []byte) {
		s := all[int(which)%len(all)]
		result, err := checker.Check(t.Context(), s.problem, packer.Pack(content))
		rightOrRefused(t, s, result, err)
	})
}

// FuzzPlan changes the plan and the answer, and has the messages and the seal
// made to fit, which a change to a file would never achieve.
func FuzzPlan(f *testing.F) {
	packer := enginetest.NewPacker()
	all, plans := corpus()
	for i, encoded := range plans {
		f.Add(uint8(i), false, encoded)
	}
	f.Fuzz(func(t *testing.T, which uint8, flip bool, encoded []byte) {
		s := all[int(which)%len(all)]
		answer := s.formula.BruteForce()
		if flip {
			answer.SetInt64(int64(1 - answer.Sign()*answer.Sign()))
		}
		h := enginetest.Header(s.problem, nil, answer)
		h.Plan = encoded
		result, err := checker.Check(t.Context(), s.problem, packer.Pack(enginetest.Run(s.problem, h, &enginetest.Honest{}).Content))
		rightOrRefused(t, s, result, err)
	})
}

// FuzzCost repeats a stretch of a plan, which a change to a few bytes would
// never achieve, and compares what is allocated with what the budget allows.
func FuzzCost(f *testing.F) {
	all, plans := corpus()
	for i, encoded := range plans {
		f.Add(uint8(i), encoded[:len(encoded)/2], []byte{byte(plan.Join), 0, 1, 0}, uint8(i), encoded[len(encoded)/2:])
		f.Add(uint8(i), []byte{}, []byte{byte(plan.Forget), 1, 0, 1, 0}, uint8(15), encoded)
	}
	f.Fuzz(func(t *testing.T, which uint8, start, middle []byte, doublings uint8, end []byte) {
		s := all[int(which)%len(all)]
		h := enginetest.Header(s.problem, nil, s.formula.BruteForce())
		times := min(1<<(doublings%20), testedMemory/8/max(1, len(middle)))
		h.Version, h.Plan = proof.Version, slices.Concat(start, bytes.Repeat(middle, times), end)
		var err error
		allocated := allocatedBy(func() {
			_, err = protocol.Verify(smallBudget(t, nil), enginetest.Model(s.problem), h, silent{}, transcript.New(protocol.Domain))
		})
		if allocated > mostGarbage*testedMemory {
			t.Fatalf("%d bytes were allocated before: %v", allocated, err)
		}
	})
}

// A silent prover says 0 to everything.
type silent struct{}

func (silent) Reply(_ *protocol.Query, message []byte) error {
	clear(message)
	return nil
}
