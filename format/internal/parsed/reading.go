package parsed

import (
	"errors"
	"fmt"

	"github.com/sumcert/sumcert/format/internal/text"
)

// A Reading is a release's set of rules for making a problem of a file, by the
// release's number. The earlier ones pass over some lines that change the
// answer, and are kept for the proofs that those releases wrote. Every such line
// goes through [Formula.Heeds] or [Formula.Refuses].
type Reading uint8

// The readings. Current has the rules of docs/input.md.
const (
	Release1 Reading = iota + 1
	Release2
	Current
)

// NewestFormat returns the newest proof format that an earlier release wrote.
func (r Reading) NewestFormat() int {
	if r == Release1 {
		return 1
	}
	return 2
}

// Heeds reports whether the reading applies a line that the readings up to
// lastToIgnore pass over. what describes the line.
func (f *Formula) Heeds(lastToIgnore Reading, line int, what string) bool {
	if f.Reading > lastToIgnore {
		f.Earlier = max(f.Earlier, lastToIgnore)
		return true
	}
	cause := fmt.Sprintf("the proof is about release %d's reading of this file, which ignored %s", f.Reading, what)
	f.Ignored = append(f.Ignored, Warning{Line: line, Cause: cause})
	return false
}

// Refuses returns err, which may be nil, if the reading refuses a fault that
// the readings up to lastToIgnore let pass.
func (f *Formula) Refuses(lastToIgnore Reading, err error) error {
	if err == nil {
		return nil
	}
	line, cause := 0, err
	if at, ok := errors.AsType[*text.Error](err); ok {
		line, cause = at.Line, at.Err
	}
	if f.Heeds(lastToIgnore, line, "what is now an error: "+cause.Error()) {
		return err
	}
	return nil
}
