package protocol_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
	"github.com/sumcert/sumcert/transcript"
)

func TestOtherProblemIsRefused(t *testing.T) {
	p := (&formula{Variables: 1}).Problem()
	other, question := enginetest.Header(p, enginetest.Steps("value"), big.NewRat(1, 1)), enginetest.Header(p, enginetest.Steps("value"), big.NewRat(1, 1))
	other.Digest[31]++
	question.Question = problem.Count
	for _, err := range []error{enginetest.Run(p, other, nil).Err, enginetest.Run(p, question, nil).Err} {
		if !errors.Is(err, protocol.ErrOtherProblem) {
			t.Errorf("got %v", err)
		}
	}
}

func TestAnswerMustBeOneThatTheProblemCanHave(t *testing.T) {
	// The total is 4 in units of 2/3, and its bound is 4.
	third := big.NewRat(2, 3)
	p := (&formula{Counting: true, Variables: 2, Weights: weights{1: {third, third}}}).Problem()
	for fraction, why := range map[[2]int64]string{
		{8, 3}: "", {-8, 3}: "another answer", {2, 1}: "another answer", {0, 1}: "another answer",
		{10, 3}: "can have", {-10, 3}: "can have", {1 << 62, 1}: "can have", // outside the bound
		{5, 3}: "can have", {3, 1}: "can have", {8, 1 << 62}: "can have", {2, 2}: "can have", // no multiple of the unit
		{16, 6}: "can have", {6, 3}: "can have", {0, 3}: "can have", {4, 2}: "can have", // not reduced
	} {
		h := enginetest.Header(p, enginetest.Steps("value"), new(big.Rat))
		h.Numerator, h.Denominator = big.NewInt(fraction[0]), big.NewInt(fraction[1])
		if err := enginetest.Run(p, h, nil).Err; why == "" && err != nil || why != "" && !isFalseClaim(err, why) {
			t.Errorf("%v: got %v, want %q", fraction, err, why)
		}
	}
}

func TestHugeAnswerIsRefusedWithoutArithmetic(t *testing.T) {
	const size = 1 << 22
	p := (&formula{Counting: true, Variables: 1}).Problem()
	huge, one := new(big.Int).Lsh(big.NewInt(1), 8*size), big.NewInt(1)
	for _, fraction := range [][2]*big.Int{{huge, one}, {one, huge}} {
		h := enginetest.Header(p, enginetest.Steps("value"), new(big.Rat))
		h.Numerator, h.Denominator = fraction[0], fraction[1]
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := protocol.Verify(nil, enginetest.Model(p), h, nil, nil)
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; !isFalseClaim(err, "can have") || allocated >= size {
			t.Errorf("got %v after allocating %d bytes", err, allocated)
		}
	}
}

func TestWitnessIsPartOfTheAnswer(t *testing.T) {
	f := formula{Variables: 2, Clauses: clauses{{2}}}
	for plan, want := range map[string]lits{"pure x2; witness": {-1, 2}, "pure x2; value": nil} {
		if got := run(f, plan, big.NewRat(1, 1), nil).Answer.Witness; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %#v", plan, got)
		}
	}
}

func TestLoserMayAssumeNothing(t *testing.T) {
	exists := formula{Variables: 1, Clauses: clauses{{1}}}
	forall := formula{Variables: 1, Clauses: clauses{{1}}, Prefix: []enginetest.Block{enginetest.Forall(1)}}
	empty := formula{Variables: 1, Clauses: clauses{{}}}
	for _, c := range []struct {
		formula formula
		plan    string
		answer  int64
		legal   bool
	}{
		{exists, "assume x1; value", 1, true}, {exists, "assume -x1; value", 0, false}, {exists, "assume -x1; refute 0", 0, false},
		{forall, "assume -x1; refute 0", 0, true}, {forall, "assume x1; value", 1, false}, {empty, "witness", 0, false},
	} {
		if err := run(c.formula, c.plan, big.NewRat(c.answer, 1), nil).Err; c.legal && err != nil || !c.legal && !errors.Is(err, plan.ErrIllegal) {
			t.Errorf("%s, answering %d: got %v", c.plan, c.answer, err)
		}
	}
}

func TestZeroCountIsFalseOnlyIfNoModelCanVanish(t *testing.T) {
	for _, c := range []struct {
		weight  [2]*big.Rat
		plan    string
		isFalse bool
	}{
		{enginetest.Weight(2, 3), "value", true}, {enginetest.Weight(0, 3), "value", false},
		{enginetest.Weight(3, 0), "value", false}, {enginetest.Weight(-2, 3), "value", false},
		{enginetest.Weight(0, 3), "refute 0", true},
	} {
		outcome := run(formula{Counting: true, Variables: 1, Clauses: clauses{{}}, Weights: weights{1: c.weight}}, c.plan, new(big.Rat), nil)
		if outcome.Err != nil || outcome.Answer.True || outcome.Answer.False != c.isFalse {
			t.Errorf("%v by %s: got %+v, %v", c.weight, c.plan, outcome.Answer, outcome.Err)
		}
	}
}

// A diary is a transcript and an honest prover that note what happens to them.
type diary struct {
	*transcript.Transcript
	enginetest.Honest
	events         []string
	said, absorbed []byte
}

func (d *diary) Absorb(message []byte) {
	d.Transcript.Absorb(message)
	d.absorbed, d.events = append(d.absorbed, message...), append(d.events, "absorb")
}

func (d *diary) Squeeze() [32]byte {
	d.events = append(d.events, "?")
	return d.Transcript.Squeeze()
}

func (d *diary) Reply(q *protocol.Query, message []byte) error {
	err := d.Honest.Reply(q, message)
	topic := [...]string{protocol.Value: "value", protocol.Round: "round", protocol.Operands: "operands", protocol.Slopes: "slopes"}[q.Topic]
	d.said, d.events = append(d.said, message...), append(d.events, fmt.Sprint(topic, len(message)/field.Size))
	return err
}

func TestEverythingIsAbsorbedBeforeTheNextChallenge(t *testing.T) {
	p := (&formula{Variables: 2, Parities: clauses{{1, 2}, {1, 2}}}).Problem()
	h := enginetest.Header(p, enginetest.Steps("join 0 1; define x2 0; exists x2 0; assume x1; value"), big.NewRat(1, 1))
	h.Formula = []byte("embedded")
	d := &diary{Transcript: transcript.New(protocol.Domain), said: h.Bytes()}
	if _, err := protocol.Verify(nil, enginetest.Model(p), h, d, d); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(d.absorbed, d.said) {
		t.Error("what was absorbed is not the header and the messages")
	}
	d.events = d.events[len(h.Pieces())-1:]
	candidates := slices.IndexFunc(d.events[1:], func(event string) bool { return event != "?" })
	got := strings.Join(slices.Delete(d.events, 2, 1+candidates), " ")
	want := "absorb ? value1 absorb ? " + // the header, the prime, the total, the side claim's point
		"round2 absorb ? operands2 absorb ? " + // the quantifier
		"slopes2 absorb ? slopes2 absorb ? round2 absorb ? round2 absorb ?" // the product, which has two claims
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestFirstErrorEndsTheWalk(t *testing.T) {
	p := (&formula{Counting: true, Variables: 2, Parities: clauses{{1, 2}, {1, 2}}}).Problem()
	h := enginetest.Header(p, enginetest.Steps("join 0 1; sum x1 0; sum x2 0; value"), big.NewRat(2, 1))
	honest, failures := &enginetest.Honest{}, 0
	err := enginetest.Run(p, h, replyFunc(func(q *protocol.Query, message []byte) error {
		if q.Topic == protocol.Value {
			return honest.Reply(q, message)
		}
		failures++
		return io.ErrClosedPipe
	})).Err
	if !errors.Is(err, io.ErrClosedPipe) || failures != 1 {
		t.Errorf("got %v after %d failures", err, failures)
	}

	ctx, cancel := context.WithCancel(t.Context())
	honest = &enginetest.Honest{}
	_, err = protocol.Verify(budget.New(ctx, budget.Limits{}), enginetest.Model(p), h, replyFunc(func(q *protocol.Query, message []byte) error {
		cancel()
		return honest.Reply(q, message)
	}), transcript.New(protocol.Domain))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: got %v", err)
	}
}

// pairs returns n clauses on separate variables, which split into 2^n cubes,
// and a step that gathers them.
func pairs(n int) (f formula, gather string) {
	f, gather = formula{Variables: 2 * n}, "gather"
	for i := range n {
		f.Clauses, gather = append(f.Clauses, lits{enginetest.Lit(2*i + 1), enginetest.Lit(2*i + 2)}), fmt.Sprint(gather, " ", i)
	}
	return f, gather
}

func isLimit(err error, what string) bool {
	var limit *problem.LimitError
	return errors.As(err, &limit) && strings.Contains(limit.What, what)
}

func TestOneLeafCannotTakeExponentialTime(t *testing.T) {
	f, gather := pairs(32)
	if err := run(f, gather+"; refute 0", new(big.Rat), nil).Err; !isLimit(err, "clauses once") {
		t.Errorf("got %v", err)
	}
}

func TestNoLeafIsEvaluatedAfterAnError(t *testing.T) {
	f, gather := pairs(32)
	f.Clauses = append(f.Clauses, lits{1})
	if err := run(f, gather+"; fix -x1 32; refute 0", new(big.Rat), nil).Err; !isFalseClaim(err, "a leaf") {
		t.Errorf("got %v", err)
	}
}

func TestOneClauseMayBeOfAnyLength(t *testing.T) {
	f := formula{Variables: 100, Clauses: clauses{nil}}
	for x := range enginetest.Lit(100) {
		f.Clauses[0] = append(f.Clauses[0], x+1)
	}
	f.Counting = true
	text := ""
	for _, x := range f.Clauses[0] {
		text += fmt.Sprintf("sum x%d 0; ", x)
	}
	count := new(big.Int).Lsh(big.NewInt(1), 100)
	count.Sub(count, big.NewInt(1))
	if err := run(f, text+"value", new(big.Rat).SetInt(count), replyFunc(func(q *protocol.Query, message []byte) error {
		q.Field.Encode(message, q.Field.FromInt(count))
		return nil
	})).Err; err != nil {
		t.Error(err)
	}
}

func TestSecurityBits(t *testing.T) {
	for _, c := range []struct {
		formula formula
		want    int
	}{
		{formula{Variables: 1}, 119},
		{formula{Variables: 1000}, 116},
		{formula{Counting: true, Variables: 1000}, 116},
		{formula{Counting: true, Variables: 1, Weights: weights{1: {big.NewRat(1, 1), new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 126<<10))}}}, 108},
	} {
		m := enginetest.Model(c.formula.Problem())
		if got := protocol.SecurityBits(m, m.Scale()); got != c.want {
			t.Errorf("%d variables: got %d, want %d", c.formula.Variables, got, c.want)
		}
	}
}
