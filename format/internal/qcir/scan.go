package qcir

import (
	"bytes"

	"github.com/sumcert/sumcert/format/internal/text"
)

// A scanner splits a text into tokens: names, and single other bytes. White
// space, line ends and comments only separate them.
type scanner struct {
	rest  []byte
	token []byte // empty at the end
	line  int    // of the token; at the end, of the last one
}

func newScanner(data []byte) scanner {
	s := scanner{rest: data, line: 1}
	s.advance()
	return s
}

func (s *scanner) advance() {
	rest, line := s.rest, s.line
	for len(rest) > 0 && (text.IsSpace(rest[0]) || rest[0] == '#') {
		switch rest[0] {
		case '#':
			comment, _, _ := bytes.Cut(rest, []byte{'\n'})
			rest = rest[len(comment):]
			continue
		case '\n':
			line++
		}
		rest = rest[1:]
	}
	n := 0
	for n < len(rest) && inName(rest[n]) {
		n++
	}
	if len(rest) > 0 {
		n, s.line = max(n, 1), line
	}
	s.token, s.rest = rest[:n], rest[n:]
}

// inName leaves out ! and ~, which a writer may have meant as negation, and
// everything beyond ASCII, where two different names can look the same.
func inName(c byte) bool {
	switch c {
	case '_', '.', '[', ']', '$', '@', ':', '\'':
		return true
	}
	return text.IsDigit(c) || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}

func (s *scanner) atName() bool { return len(s.token) > 0 && inName(s.token[0]) }

// accept moves past the token if it is this sign.
func (s *scanner) accept(sign byte) bool {
	if len(s.token) != 1 || s.token[0] != sign {
		return false
	}
	s.advance()
	return true
}

func (s *scanner) expect(sign byte) error {
	if !s.accept(sign) {
		return s.unexpected(text.Quote([]byte{sign}))
	}
	return nil
}

func (s *scanner) unexpected(wanted string) error {
	if len(s.token) == 0 {
		return text.Errorf(s.line, "expected %s, but the file ends", wanted)
	}
	return text.Errorf(s.line, "expected %s, found %s", wanted, text.Quote(s.token))
}

// Is reports whether a decoded text begins like QCIR: with its header, with a
// declaration, or with a gate. A DIMACS comment such as "c = 3" does not.
func Is(data []byte) bool {
	if first, _ := text.Word(data); text.Is(first[:min(len(first), len("#qcir"))], "#qcir") {
		return true
	}
	s := newScanner(data)
	first := s.token
	s.advance()
	if s.accept('=') {
		op := keywordOf(s.token)
		s.advance()
		return op.makesGate() && s.accept('(')
	}
	return keywordOf(first).declares() && s.accept('(')
}
