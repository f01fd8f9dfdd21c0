package format

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/sumcert/sumcert/format/internal/text"
)

// An Error says why an input cannot be read. If it is past a stated limit,
// errors.As finds a *problem.LimitError in it.
type Error struct {
	Name string
	Line int // from 1; 0 if no one line is at fault
	Err  error
}

// Error returns "file:line: cause", or "file: cause" without a line.
func (e *Error) Error() string { return place(e.Name, e.Line) + e.Err.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// A Warning points at something that has one accepted meaning but may be a mistake.
type Warning struct {
	Name  string
	Line  int
	Cause string
	// Harmless says that the answer is the same whatever the file's writer
	// meant. A program should not hide the other warnings.
	Harmless bool
}

// String returns "file:line: cause".
func (w Warning) String() string { return place(w.Name, w.Line) + w.Cause }

func place(name string, line int) string {
	if line == 0 {
		return name + ": "
	}
	return fmt.Sprintf("%s:%d: ", name, line)
}

// locate adds the input's name to a reader's error.
func locate(name string, err error) error {
	if at, ok := errors.AsType[*text.Error](err); ok {
		return &Error{Name: name, Line: at.Line, Err: at.Err}
	}
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err // or the name would be printed twice
	}
	return &Error{Name: name, Err: err}
}
