package checker

import (
	"errors"
	"fmt"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/proof"
)

// A Reason says why a proof is not verified. Later releases may add more.
type Reason uint8

// The reasons. The zero Reason is none of them.
const (
	OtherFormula Reason = iota + 1 // the proof is for another formula or question
	Damaged                        // the file is not a whole proof
	NewerFormat                    // a later release wrote it
	IllegalStep                    // its plan breaks a rule
	FalseClaim                     // its answer or its messages fail a check
	PastLimit                      // checking it would pass a stated limit
)

// String returns the reason as the command check reports it, such as "damaged file".
func (r Reason) String() string {
	switch r {
	case OtherFormula:
		return "another formula"
	case Damaged:
		return "damaged file"
	case NewerFormat:
		return "newer format version"
	case IllegalStep:
		return "illegal step"
	case FalseClaim:
		return "false claim"
	case PastLimit:
		return "past a limit"
	}
	return fmt.Sprintf("reason %d", uint8(r))
}

// An Error says that a proof is not verified.
type Error struct {
	Reason Reason
	Err    error // the details
}

// Error returns the details.
func (e *Error) Error() string { return e.Err.Error() }

// Unwrap returns Err. For [PastLimit] it wraps a [*problem.LimitError].
func (e *Error) Unwrap() error { return e.Err }

// classify wraps the errors that are the proof's fault.
func classify(err error) error {
	var limit *problem.LimitError
	switch {
	case errors.Is(err, protocol.ErrOtherProblem):
		return &Error{OtherFormula, err}
	case errors.Is(err, proof.ErrDamaged):
		return &Error{Damaged, err}
	case errors.Is(err, proof.ErrNewer):
		return &Error{NewerFormat, err}
	case errors.Is(err, plan.ErrIllegal):
		return &Error{IllegalStep, err}
	case errors.Is(err, protocol.ErrFalseClaim):
		return &Error{FalseClaim, err}
	case errors.As(err, &limit):
		return &Error{PastLimit, err}
	}
	return err
}
