// Package text holds what the formula readers share below their grammars:
// encodings, words, numbers and errors with a line. It is trusted.
package text

import (
	"fmt"
	"math"
	"strconv"

	"github.com/sumcert/sumcert/engine/problem"
)

// An Error is a cause with the line it concerns.
type Error struct {
	Line int // from 1; 0 if no one line is at fault
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an [*Error].
func Errorf(line int, format string, args ...any) error {
	return At(line, fmt.Errorf(format, args...))
}

// At adds a line to err, and keeps nil.
func At(line int, err error) error {
	if err == nil {
		return nil
	}
	return &Error{Line: line, Err: err}
}

// Limit returns the error for an input that is past a stated limit.
func Limit(line int, limit int64, what string) error {
	return At(line, &problem.LimitError{What: what, Max: limit})
}

// Quote makes bytes from a file fit for a message: short, and printable ASCII,
// which also exposes characters that only look like blanks or minus signs.
func Quote(word []byte) string {
	const longest = 40
	if len(word) > longest {
		return strconv.QuoteToASCII(string(word[:longest])) + "..."
	}
	return strconv.QuoteToASCII(string(word))
}

// IsSpace reports whether c is ASCII white space, the line feed included.
func IsSpace(c byte) bool { return c == ' ' || c-'\t' <= '\r'-'\t' }

// IsDigit reports whether c is a decimal digit.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// Word returns the first word of s and all that follows it. The word is empty
// if s is blank.
func Word(s []byte) (word, rest []byte) {
	start := 0
	for start < len(s) && IsSpace(s[start]) {
		start++
	}
	end := start
	for end < len(s) && !IsSpace(s[end]) {
		end++
	}
	return s[start:end], s[end:]
}

// Blank reports whether s has no word.
func Blank(s []byte) bool {
	word, _ := Word(s)
	return len(word) == 0
}

// Is reports whether word is the lower-case keyword, in any ASCII case.
func Is(word []byte, keyword string) bool {
	if len(word) != len(keyword) {
		return false
	}
	for i, c := range word {
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		if c != keyword[i] {
			return false
		}
	}
	return true
}

// Huge stands for itself and every larger number. It is above every limit, and
// the same on 32-bit machines.
const Huge = math.MaxInt32

// Natural returns the value of a word of digits, or Huge if that is less.
func Natural(word []byte) (n int, ok bool) {
	var value int64
	for _, c := range word {
		if !IsDigit(c) {
			return 0, false
		}
		value = min(value*10+int64(c-'0'), Huge)
	}
	return int(value), len(word) > 0
}

// Sign takes an optional plus or minus sign off a word.
func Sign(word []byte) (negative bool, rest []byte) {
	if len(word) > 0 && (word[0] == '-' || word[0] == '+') {
		return word[0] == '-', word[1:]
	}
	return false, word
}
