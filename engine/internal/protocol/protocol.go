// Package protocol is the verifier's side of the sumcheck protocol. It is
// trusted. The checker runs it on the messages of a proof file, and the prover
// runs it on its own answers as it writes them.
package protocol

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/proof"
)

// Domain starts the transcript of a proof.
const Domain = "sumcert transcript 1"

// The errors of Verify wrap one of these or plan.ErrIllegal, unless they are a
// *problem.LimitError or come from the prover or the budget.
var (
	ErrOtherProblem = errors.New("the proof is for another formula")
	ErrFalseClaim   = errors.New("false claim")
)

// Coins are the source of challenges: a transcript, or fresh randomness.
type Coins interface {
	Absorb(message []byte)
	Squeeze() [32]byte
}

// A Prover supplies the messages. Nothing about it is trusted.
type Prover interface {
	// Reply fills message with as many encoded field elements as fit.
	Reply(q *Query, message []byte) error
}

// A Topic says what a Query asks for.
type Topic uint8

// The topics. A gate's Round queries come in the sequence of Query.Rounds and
// are followed by its Operands query, if there is anything to ask.
const (
	Value    Topic = iota // the gate at Point
	Round                 // the slope and the curvature for Rounds[Done]
	Operands              // the gate's operands that are not leaves, at Point; for a forall or sum, its operand at x = 0 and 1
	Slopes                // for each of Claims, the gate's slope in Rounds[Done]
	Scale                 // the two slopes of round number Done on the marginals, which come before all gates
)

// A Query tells the prover all that the verifier knows. It is valid during one
// call of Reply.
type Query struct {
	Field   *field.Field
	Circuit *plan.Circuit

	Topic  Topic
	Gate   int
	Point  []field.Elem // by variable; holds the challenges of the rounds done
	Rounds []plan.Lit
	Done   int
	Claims []Claim // being merged; their points are as they were before the first round
}

// A Verdict is what a proof has established.
type Verdict struct {
	Answer       problem.Answer
	SecurityBits int

	// Marginals is nil unless they are proved. They are left as totals under
	// Weights, since those of parts have still to be added up.
	Marginals model.Totals
	Weights   *model.Scaled
}

// A Statement is a header, as the walk needs it: its plan as a circuit, and its
// answer as a total under the integer weights.
type Statement struct {
	Problem *model.Problem
	Weights *model.Scaled
	Circuit *plan.Circuit
	Total   *big.Int
	Value   *big.Rat // the answer that Total stands for
}

// Verify runs the protocol on what a header claims about p. It gives back to b
// all the memory that it took, and several calls may use one b at once.
func Verify(b *budget.Budget, p *model.Problem, h *proof.Header, prover Prover, coins Coins) (Verdict, error) {
	b = b.Share()
	defer b.Release()
	s, err := Claimed(b, p, h)
	if err != nil {
		return Verdict{}, err
	}
	var marginals model.Totals
	if h.Version >= 2 && len(h.Plan) > 0 && plan.Kind(h.Plan[0]) == plan.Marginals {
		marginals, err = s.verifyMarginals(b, h, prover, coins)
	} else {
		err = s.verifyPlan(b, h, prover, coins)
	}
	if err != nil {
		return Verdict{}, err
	}
	return Verdict{s.Answer(), SecurityBits(p, s.Weights), marginals, s.Weights}, nil
}

// Claimed tests a header's digest and answer, and returns its statement but for the circuit.
func Claimed(b *budget.Budget, p *model.Problem, h *proof.Header) (*Statement, error) {
	if h.Digest != p.Digest || (h.Question == problem.Count) != p.Counting {
		return nil, ErrOtherProblem
	}
	const weightMemory = 512
	if err := b.Spend(p.Arithmetic(), weightMemory*int64(len(p.Weights))); err != nil {
		return nil, err
	}
	s := &Statement{Problem: p, Weights: p.Scale()}
	// The answer must be within the problem's bound, so that few primes can hide a difference.
	s.Total, s.Value = s.Weights.Total(h.Numerator, h.Denominator)
	if s.Total == nil {
		return nil, fmt.Errorf("%w: the answer is not one that the problem can have", ErrFalseClaim)
	}
	return s, nil
}

// verifyPlan is Verify for an ordinary plan.
func (s *Statement) verifyPlan(b *budget.Budget, h *proof.Header, prover Prover, coins Coins) (err error) {
	s.Circuit, err = plan.Lower(b, s.Problem, s.Weights, h.Plan)
	if err != nil {
		return err
	}
	return s.Verify(b, h, prover, coins)
}

// Verify runs the protocol on s, which must be what h says.
func (s *Statement) Verify(b *budget.Budget, h *proof.Header, prover Prover, coins Coins) error {
	c := s.Circuit
	if c.Version > max(h.Version, 1) {
		return fmt.Errorf("%w: it needs format version %d", plan.ErrIllegal, c.Version)
	}
	if c.OnlyTrue && s.Total.Sign() == 0 || c.OnlyFalse && s.Total.Sign() != 0 {
		return fmt.Errorf("%w: it assumes a move of the player who loses", plan.ErrIllegal)
	}
	return newWalk(b, drawField(h, coins), c, s.Problem.Variables, prover, coins).run(s.Total)
}

// drawField draws the prime after all that h claims, so nothing false can be chosen to agree modulo it.
func drawField(h *proof.Header, coins Coins) *field.Field {
	for _, piece := range h.Pieces() {
		coins.Absorb(piece)
	}
	return field.Draw(coins.Squeeze)
}

// Answer says what follows if s is true.
func (s *Statement) Answer() problem.Answer {
	c := s.Circuit
	answer := problem.Answer{Question: problem.Decide, True: s.Total.Sign() != 0, False: s.Total.Sign() == 0}
	if c.Witness != nil {
		answer.Witness = make([]problem.Lit, len(c.Witness))
		for i, l := range c.Witness {
			answer.Witness[i] = problem.Lit(l)
		}
	}
	if s.Problem.Counting {
		answer.Question, answer.Count = problem.Count, s.Value
		for _, w := range s.Weights.Weights {
			if !c.Refuted && (w[0].Sign() <= 0 || w[1].Sign() <= 0) {
				answer.False = false // models may weigh nothing, or cancel
			}
		}
	}
	return answer
}

// NewStatement says that total is the total of a plan's circuit.
func NewStatement(p *model.Problem, weights *model.Scaled, c *plan.Circuit, total *big.Int) *Statement {
	return &Statement{p, weights, c, total, weights.Count(total)}
}

// SecurityBits returns b such that each hash that a forger tries for p succeeds
// with probability at most 2^-b. docs/soundness.md derives it.
func SecurityBits(p *model.Problem, weights *model.Scaled) int {
	atRandomPoint := 126 - bits.Len64(uint64(p.Variables)+2)
	atPrime := 119 - bits.Len64(uint64(weights.Bits+1)/126)
	return min(atRandomPoint, atPrime)
}
