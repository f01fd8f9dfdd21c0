package conformance

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format"
	"github.com/sumcert/sumcert/format/proof"
)

// A verdict is spelled as in the index of the vectors.
type verdict struct {
	verified bool
	says     string // the answer, or the reason for a refusal
	witness  string
}

func refused(reason string) verdict { return verdict{says: reason, witness: "-"} }

func verified[Lit ~int | ~int32](isTrue, isFalse bool, count *big.Rat, witness []Lit, marginals map[Lit]*big.Rat) verdict {
	v := verdict{verified: true, says: "open", witness: "-"}
	switch {
	case isTrue && isFalse:
		v.says = "both"
	case isTrue:
		v.says = "true"
	case isFalse:
		v.says = "false"
	}
	if count != nil {
		v.says = count.RatString() + " " + v.says
	}
	if marginals != nil {
		v.says += ", marginals"
		for _, x := range slices.Sorted(maps.Keys(marginals)) {
			v.says += " " + marginals[x].RatString()
		}
	}
	if witness != nil {
		v.witness = ""
		for _, l := range witness {
			v.witness += fmt.Sprint(int(l), " ")
		}
		v.witness += "0"
	}
	return v
}

// checkVerdict does what the command check does. A nil formula stands for the
// embedded one.
func checkVerdict(t *testing.T, formula, file []byte) verdict {
	t.Helper()
	p := problemFor(t, formula, file)
	if p == nil {
		return refused(checker.Damaged.String())
	}
	return verdictOf(check(t, p, file))
}

// problemFor reads a formula as a proof asks for it. It returns nil if that is
// the embedded one, and cannot be read.
func problemFor(t *testing.T, formula, file []byte) *problem.Problem {
	t.Helper()
	// A header that cannot be read leaves the question open. Check then names
	// the fault, whichever problem it is given.
	header, embedded := &proof.Header{Question: problem.Count}, formula == nil
	if r, err := proof.NewReader(bytes.NewReader(file)); err == nil {
		r.Close()
		header = r.Header()
	}
	if embedded {
		formula = header.Formula
	}
	f, err := format.ReadFor(bytes.NewReader(formula), header, format.Options{OldReading: true})
	switch {
	case err == nil:
		return f.Problem
	case !embedded:
		t.Fatalf("%v in\n%s", err, formula)
	}
	return nil
}

// check returns the answer that a file proves, or else the reason for its refusal.
func check(t *testing.T, p *problem.Problem, file []byte) (problem.Answer, checker.Reason) {
	t.Helper()
	result, err := checker.Check(t.Context(), p, bytes.NewReader(file))
	if refusal, ok := errors.AsType[*checker.Error](err); ok {
		return problem.Answer{}, refusal.Reason
	}
	if err != nil {
		t.Fatalf("check gives no verdict: %v", err)
	}
	return result.Answer, 0
}

func verdictOf(a problem.Answer, reason checker.Reason) verdict {
	if reason != 0 {
		return refused(reason.String())
	}
	return verified(a.True, a.False, a.Count, a.Witness, a.Marginals)
}

func read(t *testing.T, formula []byte, question problem.Question) *problem.Problem {
	t.Helper()
	f, err := format.Read(bytes.NewReader(formula), format.Options{Question: question})
	if err != nil {
		t.Fatalf("%v in\n%s", err, formula)
	}
	return f.Problem
}
