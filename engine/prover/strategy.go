package prover

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/strategy"
)

// A Strategy is a circuit by which the winner of a decided formula wins: Skolem
// functions if it is true, and Herbrand functions if it is false. Its inputs are
// the loser's variables and its outputs the winner's, and an output depends only
// on inputs further out in the prefix. No proof covers it.
type Strategy struct{ circuit *strategy.Circuit }

// A decision is a plan from which a strategy can be derived.
type decision struct {
	problem *model.Problem
	steps   []plan.Step
}

// FindStrategy returns the winner's strategy for p, whose question must be to
// decide. It starts from the plan behind solved, which is the result of an
// earlier call for p. If that has none that serves, as the zero Result has not,
// it solves p first. A strategy that is too large gives a [*StoppedError].
func FindStrategy(ctx context.Context, p *problem.Problem, solved Result, options Options) (*Strategy, error) {
	m := (*model.Sealed)(p).Open()
	if m.Counting {
		return nil, fmt.Errorf("%w: a count has no strategy", problem.ErrInvalid)
	}
	var circuit *strategy.Circuit
	err := strategy.ErrUnplayable
	if solved.decision.problem == m {
		circuit, err = strategy.Find(ctx, m, solved.decision.steps, solved.Answer.True, options.Memory)
	}
	if errors.Is(err, strategy.ErrUnplayable) {
		options.Marginals = false
		solved, err = giveBack((&call{Options: options, ctx: ctx, problem: m, playable: true}).run(nil))
		if err != nil {
			return nil, err
		}
		circuit, err = strategy.Find(ctx, m, solved.decision.steps, solved.Answer.True, options.Memory)
	}
	switch {
	case err == nil:
		return &Strategy{circuit}, nil
	case errors.Is(err, plan.ErrIllegal), errors.Is(err, strategy.ErrUnplayable):
		return nil, fmt.Errorf("%w: %w", ErrInternal, err)
	}
	stopped := &StoppedError{Cause: err, Progress: Progress{Phase: Solving}, Advice: remedies(err)}
	stopped.Detail = "the strategy is not finished"
	if ctx.Err() == nil || errors.Is(err, ErrMemory) {
		stopped.Detail = "the strategy is too large"
	}
	return nil, stopped
}

// Gates returns the number of the circuit's and gates.
func (s *Strategy) Gates() int { return s.circuit.Gates() }

// WriteAIGER writes the circuit in ASCII or in binary. Inputs and outputs are
// each by ascending variable. Their symbols come from name, which must give one
// line of text, or are the variables' numbers if it is nil.
func (s *Strategy) WriteAIGER(w io.Writer, ascii bool, name func(problem.Lit) string) error {
	return s.circuit.File(symbols(name)).WriteAIGER(w, ascii)
}

// A Validator is a tool, or a standard, that wants a strategy laid out in its
// own way. Later releases may add more.
type Validator string

// The validators. docs/strategies.md describes each layout.
const (
	QBFcert   Validator = "qbfcert"   // indices and symbols are the variables' numbers, whatever their names
	Certcheck Validator = "certcheck" // a last output "result" is the answer
	QAIGER    Validator = "qaiger"    // each symbol starts with its variable's level
)

// WriteAIGERFor is [Strategy.WriteAIGER] in the layout that a validator expects.
func (s *Strategy) WriteAIGERFor(v Validator, w io.Writer, ascii bool, name func(problem.Lit) string) error {
	switch v {
	case QBFcert:
		return s.circuit.ForQBFcert().WriteAIGER(w, ascii)
	case Certcheck:
		return s.circuit.ForCertcheck(symbols(name)).WriteAIGER(w, ascii)
	case QAIGER:
		return s.circuit.ForQAIGER(symbols(name)).WriteAIGER(w, ascii)
	}
	return fmt.Errorf("%w: there is no validator %q", problem.ErrInvalid, v)
}

func symbols(name func(problem.Lit) string) func(model.Lit) string {
	if name == nil {
		return func(x model.Lit) string { return strconv.Itoa(int(x)) }
	}
	return func(x model.Lit) string { return name(problem.Lit(x)) }
}
