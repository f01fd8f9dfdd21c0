package prover

import (
	"context"
	"errors"
	"fmt"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/planner"
)

var (
	// ErrMemory is the cause of a stop when no strategy fits in Options.Memory.
	ErrMemory = planner.ErrMemory

	// ErrInternal is wrapped when the verifier refuses the prover's own plan or
	// messages. That is a fault in sumcert, and worth reporting.
	ErrInternal = errors.New("internal error")
)

// A StoppedError says that a call gave up without an answer or a whole proof.
// Detail and Advice are for people to read.
type StoppedError struct {
	Cause    error // the context's cause, ErrMemory or a *problem.LimitError
	Progress Progress
	Detail   string   // what grew too large
	Advice   []string // what to try
}

// Error names the phase and the cause.
func (e *StoppedError) Error() string {
	return fmt.Sprintf("stopped while %s: %v", e.Progress.Phase, e.Cause)
}

// Unwrap returns the cause.
func (e *StoppedError) Unwrap() error { return e.Cause }

// explain turns the errors that mean giving up into a StoppedError.
func (c *call) explain(err error) error {
	var limit *problem.LimitError
	switch {
	case errors.Is(err, plan.ErrIllegal), errors.Is(err, protocol.ErrFalseClaim):
		return fmt.Errorf("%w: %w", ErrInternal, err)
	case errors.Is(err, ErrMemory), errors.As(err, &limit):
	case c.ctx.Err() == nil || !errors.Is(err, context.Cause(c.ctx)):
		return err
	}
	stopped := &StoppedError{Cause: err, Progress: c.progress()}
	switch status := c.search.Status(); {
	case c.solution != nil:
		stopped.Detail = "a plan was found, but there was no time to finish its answer and proof"
		stopped.Advice = []string{"allow more time"}
	case status.Strategy == "":
		stopped.Detail = "the search had hardly begun"
	default:
		stopped.Detail = fmt.Sprintf("the strategy that came furthest (%s) dealt with %d of %d variables and gates, and its diagrams grew to %d nodes",
			status.Strategy, status.Eliminated, status.Vars, status.Largest)
		stopped.Advice = c.advice(err)
	}
	return stopped
}

func (c *call) advice(cause error) []string {
	advice := []string{"allow more time or threads"}
	if errors.Is(cause, ErrMemory) {
		advice = []string{"allow more memory"}
	}
	if c.Order == nil {
		advice = append(advice, "give a variable order that keeps related variables close together")
	}
	return append(advice, "if the formula is wide in every order, a search-based solver will suit it better")
}
