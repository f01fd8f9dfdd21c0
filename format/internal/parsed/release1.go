package parsed

import (
	"errors"

	"github.com/sumcert/sumcert/format/internal/text"
)

// A Reading is a set of rules for making a problem of a file.
type Reading uint8

const (
	// Current has the rules of docs/input.md.
	Current Reading = iota
	// Release1 passes over some lines that change the answer. It is kept for the
	// proofs of that release, and every such line goes through Heeds or Refuses.
	Release1
)

// Heeds reports whether the reading applies a line that release 1 ignored.
func (f *Formula) Heeds(line int, what string) bool {
	if f.Reading == Release1 {
		f.ignore(line, "ignored "+what)
	}
	return f.Reading == Current
}

// Refuses returns err, which may be nil, if the reading refuses a fault that
// release 1 let pass.
func (f *Formula) Refuses(err error) error {
	if err == nil || f.Reading == Current {
		return err
	}
	line := 0
	if at, ok := errors.AsType[*text.Error](err); ok {
		line, err = at.Line, at.Err
	}
	f.ignore(line, "ignored what is now an error: "+err.Error())
	return nil
}

func (f *Formula) ignore(line int, what string) {
	f.Ignored = append(f.Ignored, Warning{Line: line, Cause: "the proof is about release 1's reading of this file, which " + what})
}
