package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/cmd/internal/console"
	"github.com/sumcert/sumcert/cmd/internal/results"
	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format"
	"github.com/sumcert/sumcert/format/proof"
)

// The reasons that the command adds to those of package checker.
const (
	reasonUnchecked  = "unchecked"
	reasonUnexpected = "unexpected answer"
	reasonOldReading = "old reading"
	reasonError      = "error"
)

// An unchecked claim can have millions of digits, which take minutes to spell.
const maxClaimBits = 1 << 22

// A verdict is the outcome for one proof. Its JSON fields are kept for ever.
type verdict struct {
	Verified bool   `json:"verified"`
	Reason   string `json:"reason,omitempty"`
	results.Remarks
	results.Outcome
	SecurityBits int `json:"security_bits,omitempty"`
	results.Files
	EmbeddedBytes int `json:"embedded_bytes,omitempty"`
	PlanBytes     int `json:"plan_bytes,omitempty"`
	FormatVersion int `json:"format_version,omitempty"`
	contents
	Ignored []string `json:"ignored,omitempty"`

	status  int
	serious []string // the warnings that bear on the answer
	note    string   // Error, for standard error
	hint    string
	formula *format.Formula // set once answer is proved
	answer  problem.Answer
}

// newVerdict returns a verdict that has accepted nothing.
func newVerdict(name string) *verdict {
	return &verdict{Outcome: results.Unknown(), Files: results.Files{Proof: name}, status: cmdline.ExitFailed}
}

func (v *verdict) accept(f *format.Formula, result checker.Result) {
	v.Verified, v.status = true, cmdline.ExitOK
	v.formula, v.answer, v.SecurityBits = f, result.Answer, result.SecurityBits
	v.SetAnswer(f, v.answer)
}

func (v *verdict) warn(warning string, harmless bool) {
	v.Warnings = append(v.Warnings, warning)
	if !harmless {
		v.serious = append(v.serious, warning)
	}
}

func (v *verdict) describe(h *proof.Header) {
	v.Reason, v.status = reasonUnchecked, cmdline.ExitOK
	v.PlanBytes, v.FormatVersion = len(h.Plan), h.Version
	switch {
	case h.Question == problem.Decide:
		v.Answer = strconv.FormatBool(h.Numerator.Sign() != 0)
	case h.Numerator.BitLen()+h.Denominator.BitLen() > maxClaimBits:
	case h.Denominator.BitLen() == 1:
		v.Answer = h.Numerator.String()
	default:
		v.Answer = h.Numerator.String() + "/" + h.Denominator.String()
	}
}

// An unexpectedError reports a sound proof of an answer other than --expect's.
type unexpectedError struct{ proved, expected string }

func (e *unexpectedError) Error() string {
	return fmt.Sprintf("the answer proved is %s, not %s", abbreviate(e.proved), abbreviate(e.expected))
}

func (v *verdict) fail(err error) {
	switch {
	case errors.Is(err, budget.ErrMemory):
		err = &checker.Error{Reason: checker.PastLimit, Err: fmt.Errorf("%w; --memory raises it", err)}
	case errors.Is(err, budget.ErrTime):
		err = &checker.Error{Reason: checker.PastLimit, Err: fmt.Errorf("%w; --timeout raises it", err)}
	case errors.Is(err, format.ErrOldReading):
		err = fmt.Errorf("%w; --old-reading accepts that", err)
	}
	v.Verified, v.status, v.Error = false, cmdline.ExitFailed, err.Error()
	v.note = cmdline.Display(v.Proof) + ": " + v.Error
	rejection, rejected := errors.AsType[*checker.Error](err)
	switch {
	case rejected:
		v.Reason, v.hint = rejection.Reason.String(), v.hintFor(rejection.Reason)
	case errors.As(err, new(*unexpectedError)):
		v.Reason = reasonUnexpected
	case errors.Is(err, format.ErrOldReading):
		v.Reason = reasonOldReading
	default:
		v.Reason, v.status, v.note = reasonError, cmdline.ExitRefused, v.Error
	}
}

func (v *verdict) hintFor(reason checker.Reason) string {
	switch {
	case reason == checker.OtherFormula && v.Formula != "":
		return "comments, line ends and compression may change; clauses, prefix, weights and projection may not"
	case reason == checker.NewerFormat:
		return "use a newer release of check"
	case reason == checker.Damaged && v.Digest == "" && !strings.HasSuffix(v.Proof, cmdline.ProofEnding):
		return "the proof is named last: check FORMULA PROOF"
	}
	return ""
}

// printNotes prints what belongs on standard error.
func (v *verdict) printNotes(c *console.Console, o *options) {
	warnings := v.Warnings
	if o.quiet {
		warnings = v.serious
	}
	for _, warning := range warnings {
		c.Notef("warning: %s", warning)
	}
	if v.note != "" {
		c.Notef("%s", v.note)
	}
	if v.hint != "" && !o.quiet && !o.directory {
		c.Notef("hint: %s", v.hint)
	}
}

func (v *verdict) print(c *console.Console, o *options) {
	switch {
	case o.quiet:
	case v.Reason == reasonUnchecked:
		v.printClaim(c)
	case v.formula != nil:
		v.printProved(c)
	}
	if v.status != cmdline.ExitOK && !o.quiet {
		c.Linef("c reason    %s", v.Reason)
	}
	c.Linef("s %s", v.word())
}

func (v *verdict) printClaim(c *console.Console) {
	c.Linef("c This proof is unchecked. What follows is only what it claims.")
	c.Linef("c proof     %s, %d bytes, format %d", cmdline.Display(v.Proof), v.ProofBytes, v.FormatVersion)
	if v.EmbeddedBytes > 0 {
		c.Linef("c formula   embedded, %d bytes", v.EmbeddedBytes)
	} else {
		c.Linef("c formula   not embedded")
	}
	v.printContents(c, v.PlanBytes)
	c.Linef("c digest    %s", v.Digest)
	c.Linef("c question  %s", v.Question)
	c.Linef("c claim     %s", v.Answer)
}

func (v *verdict) printProved(c *console.Console) {
	source := cmdline.Display(v.Formula)
	if v.Formula == "" {
		source = "embedded in the proof"
	}
	c.Linef("c formula   %s (%s)", source, v.formula.Kind)
	c.Linef("c digest    %s", v.Digest)
	if v.Type != "" {
		c.Linef("c question  %s (%s)", v.Question, v.Type)
	} else {
		c.Linef("c question  %s", v.Question)
	}
	for _, line := range v.Ignored {
		c.Linef("c reading   %s", line)
	}
	c.Linef("c answer    %s", v.Answer)
	c.Linef("c forgery   probability at most 2^-%d for each hash tried", v.SecurityBits)
	results.PrintWitness(c, v.formula, v.answer)
	v.PrintMarginals(c, "c", v.formula, v.answer)
}

func (v *verdict) word() string {
	switch {
	case v.Verified:
		return "VERIFIED"
	case v.Reason == reasonUnchecked:
		return "UNCHECKED"
	}
	return "NOT VERIFIED"
}

// abbreviate shortens an answer that has to share a line.
func abbreviate(answer string) string {
	const kept = 30
	if len(answer) <= 3*kept {
		return answer
	}
	return fmt.Sprintf("%s...%s (%d characters)", answer[:kept], answer[len(answer)-kept:], len(answer))
}
