// Package protocol is the verifier's side of the sumcheck protocol. It is
// trusted. The checker runs it on the messages of a proof file, and the prover
// runs it on its own answers as it writes them.
package protocol

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/proof"
)

// Domain starts the transcript of a proof.
const Domain = "sumcert transcript 1"

// The errors of Verify wrap one of these or plan.ErrIllegal, unless they are a
// *problem.LimitError or come from the prover or the context.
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

// Verify runs the protocol on what a header claims about p, and returns the
// answer that the prover has established.
func Verify(ctx context.Context, p *model.Problem, h *proof.Header, prover Prover, coins Coins) (problem.Answer, error) {
	if h.Digest != p.Digest || (h.Question == problem.Count) != p.Counting {
		return problem.Answer{}, ErrOtherProblem
	}
	weights := p.Scale()
	total, value, err := claimedTotal(h, weights)
	if err != nil {
		return problem.Answer{}, err
	}
	circuit, err := plan.Lower(ctx, p, weights, h.Plan)
	if err != nil {
		return problem.Answer{}, err
	}
	if circuit.Version > max(h.Version, 1) {
		return problem.Answer{}, fmt.Errorf("%w: it needs format version %d", plan.ErrIllegal, circuit.Version)
	}
	if circuit.OnlyTrue && total.Sign() == 0 || circuit.OnlyFalse && total.Sign() != 0 {
		return problem.Answer{}, fmt.Errorf("%w: it assumes a move of the player who loses", plan.ErrIllegal)
	}

	// The prime comes after the answer, so a false answer cannot be chosen to agree modulo it.
	coins.Absorb(h.Bytes())
	f := field.Draw(coins.Squeeze)
	if err := newWalk(f, circuit, p.Variables, prover, coins).run(ctx, total); err != nil {
		return problem.Answer{}, err
	}
	return answerOf(p, weights, circuit, value), nil
}

// claimedTotal returns the header's answer under the integer weights, and as it
// is. It must be within the problem's bound, so that few primes can hide a difference.
func claimedTotal(h *proof.Header, weights *model.Scaled) (*big.Int, *big.Rat, error) {
	impossible := fmt.Errorf("%w: the answer is not one that the problem can have", ErrFalseClaim)
	unit := weights.Unit
	if h.Numerator.BitLen() > weights.Bits+1+unit.Num().BitLen() || h.Denominator.Cmp(unit.Denom()) > 0 {
		return nil, nil, impossible // before any arithmetic whose cost the file would decide
	}
	total := new(big.Int).Mul(h.Numerator, unit.Denom())
	total.Quo(total, new(big.Int).Mul(h.Denominator, unit.Num()))
	answer := scaled(total, unit)
	bound := new(big.Int).Lsh(big.NewInt(1), uint(weights.Bits))
	if answer.Num().Cmp(h.Numerator) != 0 || answer.Denom().Cmp(h.Denominator) != 0 || total.CmpAbs(bound) > 0 {
		return nil, nil, impossible
	}
	return total, answer, nil
}

func scaled(total *big.Int, unit *big.Rat) *big.Rat {
	answer := new(big.Rat).SetInt(total)
	return answer.Mul(answer, unit)
}

// AnswerOf says what follows if total is the total of a plan's circuit.
func AnswerOf(p *model.Problem, weights *model.Scaled, c *plan.Circuit, total *big.Int) problem.Answer {
	return answerOf(p, weights, c, scaled(total, weights.Unit))
}

func answerOf(p *model.Problem, weights *model.Scaled, c *plan.Circuit, value *big.Rat) problem.Answer {
	answer := problem.Answer{Question: problem.Decide, True: value.Sign() != 0, False: value.Sign() == 0}
	if c.Witness != nil {
		answer.Witness = make([]problem.Lit, len(c.Witness))
		for i, l := range c.Witness {
			answer.Witness[i] = problem.Lit(l)
		}
	}
	if p.Counting {
		answer.Question, answer.Count = problem.Count, value
		for _, w := range weights.Weights {
			if !c.Refuted && (w[0].Sign() <= 0 || w[1].Sign() <= 0) {
				answer.False = false // models may weigh nothing, or cancel
			}
		}
	}
	return answer
}

// SecurityBits returns b such that each hash that a forger tries for p succeeds
// with probability at most 2^-b. docs/soundness.md derives it.
func SecurityBits(p *model.Problem) int {
	atRandomPoint := 126 - bits.Len(uint(p.Variables)+2)
	atPrime := 119 - bits.Len(uint(p.Scale().Bits+1)/126)
	return min(atRandomPoint, atPrime)
}
