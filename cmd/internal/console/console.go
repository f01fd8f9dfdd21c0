// Package console is the only way by which the commands print. It is trusted.
//
// File names and messages can carry any bytes of a file. Each line is escaped
// as a whole, so those can neither drive the terminal nor forge a further line
// such as "s VERIFIED".
package console

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"runtime"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// A Console buffers results, and prints notes at once. It is not safe for
// concurrent use.
type Console struct {
	command string
	results *bufio.Writer
	notes   io.Writer
	err     error
}

// New returns a Console whose notes start with the command's name.
func New(command string, results, notes io.Writer) *Console {
	return &Console{command: command, results: bufio.NewWriter(results), notes: notes}
}

// Divert sends results after the notes, for when their stream carries a file.
func (c *Console) Divert() { c.results.Reset(c.notes) }

// Linef prints one line of results.
func (c *Console) Linef(format string, args ...any) {
	fmt.Fprintln(c.results, Escape(fmt.Sprintf(format, args...)))
}

// Notef prints a warning, an error or a hint.
func (c *Console) Notef(format string, args ...any) {
	fmt.Fprintf(c.notes, "%s: %s\n", c.command, Escape(fmt.Sprintf(format, args...)))
}

// Text prints lines of the command's own, such as its help.
func (c *Console) Text(text string) {
	for line := range strings.Lines(text) {
		c.Linef("%s", strings.TrimSuffix(line, "\n"))
	}
}

// JSON prints a value as one line of results.
func (c *Console) JSON(value any) {
	text, err := json.Marshal(value)
	c.err = cmp.Or(c.err, err)
	// Marshal lets DEL, the C1 controls and direction marks through.
	var line strings.Builder
	for _, r := range string(text) {
		if unicode.IsPrint(r) {
			line.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&line, `\u%04x`, unit)
		}
	}
	fmt.Fprintln(c.results, line.String())
}

// Flush writes out the results, and returns the first error in writing any.
func (c *Console) Flush() error { return cmp.Or(c.results.Flush(), c.err) }

// Escape replaces whatever is not printable, line ends included, by Go's escapes.
func Escape(text string) string {
	var out strings.Builder
	out.Grow(len(text))
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r != utf8.RuneError && unicode.IsPrint(r) {
			out.WriteString(text[:size])
		} else {
			quoted := strconv.QuoteToASCII(text[:size])
			out.WriteString(quoted[1 : len(quoted)-1])
		}
		text = text[size:]
	}
	return out.String()
}

// IsTerminal reports whether f is a character device other than the null device.
func IsTerminal(f *os.File) bool {
	info, err := f.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	// Windows gives all devices one identity, so there the two cannot be told apart.
	return err != nil || runtime.GOOS == "windows" || !os.SameFile(info, null)
}
