package cmdline

import (
	"errors"
	"io"
	"os"

	"github.com/sumcert/sumcert/cmd/internal/atomicfile"
	"github.com/sumcert/sumcert/cmd/internal/console"
)

// An Output is a file in the making.
type Output interface {
	io.Writer
	Commit() error
	Discard()
}

// Create starts an output file. Its bytes are not escaped, so it refuses a terminal.
func Create(name string) (Output, error) {
	if !IsStdout(name) {
		return atomicfile.Create(name)
	}
	if console.IsTerminal(os.Stdout) {
		return nil, errors.New("standard output is a terminal: redirect it, or name a file")
	}
	return stream{os.Stdout}, nil
}

// A stream cannot take back what was written to it.
type stream struct{ io.Writer }

func (stream) Commit() error { return nil }
func (stream) Discard()      {}
