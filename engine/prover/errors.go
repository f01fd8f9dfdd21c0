package prover

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
)

var (
	// ErrMemory is the cause of a stop when no method fits in Options.Memory,
	// or the process would pass the memory limit of the Go runtime. The call has
	// then given its memory back, and a smaller problem can be tried.
	ErrMemory = portfolio.ErrMemory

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

	// Answer is the zero Answer unless the stop came while proving. Nothing has checked it.
	Answer problem.Answer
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
	stopped := &StoppedError{Cause: err, Progress: c.progress(), Answer: c.Answer}
	status := c.search.Status()
	switch {
	case c.statement != nil:
		stopped.Detail, stopped.Advice = "the answer was found, but its proof is not finished", remedies(err)
	case c.solution != nil:
		stopped.Detail, stopped.Advice = "a plan was found, but its total is not computed yet", remedies(err)
	case status.Method == "":
		stopped.Detail = "the search had hardly begun"
	default:
		stopped.Detail = fmt.Sprintf("the method that came furthest (%s) dealt with %d of %d variables and gates, and its diagrams grew to %d nodes",
			status.Method, status.Eliminated, status.Vars, status.Largest)
		stopped.Advice = c.advice(err)
	}
	if failure := c.search.SpillFailure(); failure != nil && errors.Is(err, ErrMemory) {
		stopped.Cause = fmt.Errorf("%w, after a failure in %w", err, failure)
		stopped.Advice = slices.Insert(stopped.Advice, 0, fmt.Sprintf("set TMPDIR to a folder that can be written and has room (%v)", failure))
	}
	return stopped
}

// remedies names what was short, if more of it would help.
func remedies(cause error) []string {
	switch {
	case errors.Is(cause, ErrMemory):
		return []string{"allow more memory"}
	case errors.Is(cause, context.DeadlineExceeded):
		return []string{"allow more time or threads"}
	}
	return nil
}

func (c *call) advice(cause error) []string {
	advice := remedies(cause)
	if c.Order == nil {
		advice = append(advice, "give a variable order that keeps related variables close together")
	}
	return append(advice, "if the formula is wide in every order, a search-based solver will suit it better")
}
