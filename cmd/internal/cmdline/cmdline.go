// Package cmdline holds the conventions that both commands keep towards their
// caller: arguments, exit statuses and the version line. It is trusted.
package cmdline

import (
	"fmt"
	"runtime"
	"strings"

	"github.com/sumcert/sumcert/format/proof"
	"github.com/sumcert/sumcert/internal/version"
)

// Stream is the file name that stands for standard input or output.
const Stream = "-"

// ProofEnding is what a formula's name is given to name its proof.
const ProofEnding = ".proof"

// The exit statuses. Scripts rely on them.
const (
	ExitOK      = 0
	ExitFailed  = 1  // check: not verified; prove: a fault of its own
	ExitRefused = 2  // wrong usage, or a file that cannot be read or written
	ExitStopped = 3  // prove: a limit or a signal
	ExitTrue    = 10 // prove --solver-exit-codes
	ExitFalse   = 20
)

// Version returns the line that a command prints for --version. It names the
// newest proof format that the command knows.
func Version(command string) string {
	return fmt.Sprintf("%s (sumcert) %s, proof format %d, %s %s/%s",
		command, version.Release, proof.Version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// Split separates flags, with their values, from file names, because flag
// parsers stop at the first name. After "--" everything is a name.
func Split(args []string, takesValue func(flag string) bool) (flags, names []string) {
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			return flags, append(names, args[i+1:]...)
		case arg == Stream || !strings.HasPrefix(arg, "-"):
			names = append(names, arg)
		case takesValue(strings.TrimLeft(arg, "-")) && i+1 < len(args):
			flags = append(flags, arg, args[i+1])
			i++
		default:
			flags = append(flags, arg)
		}
	}
	return flags, names
}

// Display returns the name by which messages call an input file.
func Display(name string) string {
	if name == Stream {
		return "<stdin>"
	}
	return name
}
