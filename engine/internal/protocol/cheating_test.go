package protocol_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

type (
	formula = enginetest.Formula
	lits    = []enginetest.Lit
	clauses = [][]enginetest.Lit
	gates   = []enginetest.Gate
	weights = map[enginetest.Lit][2]*big.Rat
)

func run(f formula, plan string, answer *big.Rat, prover protocol.Prover) enginetest.Outcome {
	p := f.Problem()
	return enginetest.Run(p, enginetest.Header(p, enginetest.Steps(plan), answer), prover)
}

func isFalseClaim(err error, why string) bool {
	return errors.Is(err, protocol.ErrFalseClaim) && strings.Contains(err.Error(), why)
}

// A replyFunc is a prover written in place.
type replyFunc func(q *protocol.Query, message []byte) error

func (f replyFunc) Reply(q *protocol.Query, message []byte) error { return f(q, message) }

func TestLiarIsCaughtOnRandomPlans(t *testing.T) {
	tables, trials := enginetest.Field("plans"), enginetest.Trials(1500)
	persistent := 0
	for seed := range trials {
		r := enginetest.Rand(seed)
		f := enginetest.Random(r, 5)
		p := f.Problem()
		random, scaled := enginetest.RandomPlan(r, p, tables), enginetest.Model(p).Scale()
		if !random.Conclusive() || random.Circuit.OnlyTrue || random.Circuit.OnlyFalse {
			continue
		}
		liar := &enginetest.Liar{Total: big.NewInt(1)} // one nearer to zero, or 1: within the bound
		if random.Total.Sign() != 0 {
			liar.Total.Sub(random.Total, big.NewInt(int64(random.Total.Sign())))
		}
		answer := new(big.Rat).SetInt(liar.Total)
		outcome := enginetest.Run(p, enginetest.Header(p, random.Steps, answer.Mul(answer, scaled.Count(big.NewInt(1)))), liar)
		if !errors.Is(outcome.Err, protocol.ErrFalseClaim) {
			t.Fatalf("seed %d: %v passes with %v\nformula: %v\nplan: %s", seed, answer, outcome.Err, f, enginetest.Text(random.Steps))
		}
		if liar.Lies >= 3 {
			persistent++
		}
	}
	if persistent < trials/20 {
		t.Errorf("only %d lies in %d passed several checks", persistent, trials)
	}
}

// Each case has one check between a false count and the verifier's consent.
func TestEachCheckCatchesALie(t *testing.T) {
	and, xor, restrict := enginetest.And, enginetest.Xor, enginetest.Restrict
	two := formula{Counting: true, Variables: 2, Clauses: clauses{{1, 2}, {-1, 2}}}
	cancelling := two
	cancelling.Weights = weights{2: enginetest.Weight(-1, 1)}
	exclusive := formula{Counting: true, Variables: 2, Gates: gates{{Op: xor, Operands: lits{1, 2}}}, Asserted: lits{3}}
	shown := formula{Counting: true, Variables: 2, Shown: lits{1}, Parities: clauses{{1, 2}}}
	// Gate 5 has two parents, which want it at points that differ in variable 3.
	shared := formula{Counting: true, Variables: 3, Shown: lits{1, 2}, Asserted: lits{8}, Gates: gates{
		{Op: and, Operands: lits{1, 3}}, {Op: xor, Operands: lits{4, 2}},
		{Op: restrict, Operands: lits{5}, Bound: lits{3}}, {Op: restrict, Operands: lits{5}, Bound: lits{-3}},
		{Op: xor, Operands: lits{6, 7}},
	}}
	const sharedPlan = "build x4; build x5 0 1; build x6; build x7; build x8 0 1; sum x1 0; sum x2 0; value"
	// Here the two want it at the same point.
	twice := formula{Counting: true, Variables: 2, Asserted: lits{4}, Gates: gates{{Op: xor, Operands: lits{1, 2}}, {Op: xor, Operands: lits{3, -3}}}}
	const twicePlan = "build x3 0 1; build x4 0 1; sum x1 0; sum x2 0; value"
	const gathered, joined = "gather 0 1; sum x1 0; sum x2 0; value", "join 0 1; sum x1 0; sum x2 0; value"
	for _, c := range []struct {
		formula   formula
		plan, why string
		lies      int // a liar's replies that are false; with 0, the prover only claims a false count
	}{
		{two, joined, "another answer", 0},
		{two, gathered, "a leaf", 1},
		{two, joined, "a product", 1},
		{exclusive, "build x3 0 1; sum x1 0; sum x2 0; value", "an exclusive or", 1},
		{shown, "exists x2 0; sum x1 0; value", "a leaf", 2},
		{cancelling, gathered, "a leaf", 2},
		{shared, sharedPlan, "an exclusive or", 3},
		{twice, twicePlan, "shared gate", 2},
	} {
		truth := c.formula.BruteForce()
		if err := run(c.formula, c.plan, truth, &enginetest.Honest{}).Err; err != nil {
			t.Fatalf("%s: the truth is refused: %v", c.plan, err)
		}
		liar := &enginetest.Liar{Total: new(big.Int).Sub(truth.Num(), big.NewInt(1))}
		var prover protocol.Prover = liar
		if c.lies == 0 {
			prover = &enginetest.Honest{}
		}
		if err := run(c.formula, c.plan, new(big.Rat).SetInt(liar.Total), prover).Err; !isFalseClaim(err, c.why) || liar.Lies != c.lies {
			t.Errorf("%s: got %v after %d lies, want %q after %d", c.plan, err, liar.Lies, c.why, c.lies)
		}
	}

	// These provers lie about the final factor, and tell the truth below some topic.
	for _, c := range []struct {
		formula   formula
		plan, why string
		honestOn  protocol.Topic
	}{
		{shown, "exists x2 0; sum x1 0; value", "a quantifier", protocol.Operands},
		{cancelling, gathered, "a sum", protocol.Operands},
		{shared, sharedPlan, "shared gate", protocol.Slopes},
	} {
		liar, honest := &enginetest.Liar{Total: new(big.Int).Sub(c.formula.BruteForce().Num(), big.NewInt(1))}, &enginetest.Honest{}
		err := run(c.formula, c.plan, new(big.Rat).SetInt(liar.Total), replyFunc(func(q *protocol.Query, message []byte) error {
			if q.Topic == c.honestOn {
				return honest.Reply(q, message)
			}
			return liar.Reply(q, message)
		})).Err
		if !isFalseClaim(err, c.why) {
			t.Errorf("%s: got %v, want %q", c.plan, err, c.why)
		}
	}
}

// The seal would catch a changed file. Here the prover goes on from its change,
// so that the walk has to notice.
func TestEveryElementIsChecked(t *testing.T) {
	tables := enginetest.Field("plans")
	for seed := range enginetest.Trials(60) {
		r := enginetest.Rand(seed)
		f := enginetest.Random(r, 4)
		p := f.Problem()
		random := enginetest.RandomPlan(r, p, tables)
		header := enginetest.Header(p, random.Steps, random.Answer)
		for target, changed := 0, random.Conclusive(); changed; target++ {
			honest, sent := &enginetest.Honest{}, 0
			changed = false
			err := enginetest.Run(p, header, replyFunc(func(q *protocol.Query, message []byte) error {
				err := honest.Reply(q, message)
				if at := (target - sent) * field.Size; 0 <= at && at < len(message) {
					message[at], changed = message[at]^1, true
				}
				sent += len(message) / field.Size
				return err
			})).Err
			if changed != errors.Is(err, protocol.ErrFalseClaim) {
				t.Fatalf("seed %d, element %d of %d: %v", seed, target, sent, err)
			}
		}
	}
}

func TestElementPlusThePrimeIsRefused(t *testing.T) {
	f, honest := formula{Counting: true, Variables: 1, Clauses: clauses{{1}}}, &enginetest.Honest{}
	err := run(f, "sum x1 0; value", big.NewRat(1, 1), replyFunc(func(q *protocol.Query, message []byte) error {
		err := honest.Reply(q, message)
		carry, prime := 0, q.Field.Prime().Bytes()
		for i := range field.Size {
			carry += int(message[i]) + int(prime[field.Size-1-i])
			message[i], carry = byte(carry), carry>>8
		}
		return err
	})).Err
	if !isFalseClaim(err, "not below the prime") {
		t.Errorf("got %v", err)
	}
}

func TestCountPlusAPrimeIsRefused(t *testing.T) {
	const plan = "sum x1 0; sum x2 0; value"
	f := formula{Counting: true, Variables: 300, Clauses: clauses{{1, 2}}}
	count := new(big.Int).Lsh(big.NewInt(3), 298)
	var drawn *big.Int
	honest := &enginetest.Honest{}
	if err := run(f, plan, new(big.Rat).SetInt(count), replyFunc(func(q *protocol.Query, message []byte) error {
		drawn = q.Field.Prime()
		return honest.Reply(q, message)
	})).Err; err != nil {
		t.Fatal(err)
	}
	mersenne := func(n uint) *big.Int { return new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), n), big.NewInt(1)) }
	for _, prime := range []*big.Int{drawn, new(big.Int).Neg(drawn), mersenne(61), mersenne(127), new(big.Int).Mul(drawn, mersenne(127))} {
		claim := new(big.Int).Add(count, prime)
		for why, prover := range map[string]protocol.Prover{"another answer": &enginetest.Honest{}, "a leaf": &enginetest.Liar{Total: claim}} {
			if err := run(f, plan, new(big.Rat).SetInt(claim), prover).Err; !isFalseClaim(err, why) {
				t.Errorf("count + %v: got %v, want %q", prime, err, why)
			}
		}
	}
}

// These side claims are false, yet hold where all variables are 0.
func TestSideClaimsAreTestedAtARandomPoint(t *testing.T) {
	for plan, f := range map[string]formula{
		"drop 0; value":               {Variables: 2, Clauses: clauses{{-1, -2}}},
		"refute 0":                    {Variables: 2, Parities: clauses{{1, 2}}},
		"gather 0 1; refute 0":        {Variables: 2, Clauses: clauses{{1}, {-2}}},
		"forget x1 0; pure x2; value": {Variables: 2, Clauses: clauses{{-1, 2}}},
	} {
		for answer := range int64(2) {
			if err := run(f, plan, big.NewRat(answer, 1), &enginetest.Honest{}).Err; !errors.Is(err, protocol.ErrFalseClaim) {
				t.Errorf("%s, answering %d: got %v", plan, answer, err)
			}
		}
	}
}
