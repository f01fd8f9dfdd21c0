// Package aiger reads combinational AIGER 1.9, ASCII and binary, and QAIGER. It is trusted.
package aiger

import (
	"bytes"
	"encoding/binary"

	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/internal/text"
)

// maxIndex bounds the header's numbers, so that every literal fits 32 bits.
const maxIndex = 1 << 27

// IsBinary reports whether raw data begins like a binary AIGER file.
func IsBinary(data []byte) bool {
	word, _ := text.Word(data)
	return string(word) == "aig"
}

// IsASCII reports whether a decoded text begins like an ASCII AIGER file.
func IsASCII(data []byte) bool {
	word, _ := text.Word(data)
	return string(word) == "aag"
}

// A literal is twice an index, plus 1 if negated. Index 0 is the constant false.
type literal = int32

// A use is a literal and its line, which is 0 in and after binary data.
type use struct {
	lit  literal
	line int
}

type gate struct {
	use
	operands [2]literal
}

// A file is the content of an AIGER file, with no literal resolved yet.
type file struct {
	binary      bool
	inputCount  int
	inputs      []use // only in the ASCII form; the binary one has 2, 4, 6, ...
	outputs     int
	targets     []use // the outputs, then the bad signals
	constraints []use
	gates       []gate
	symbols     map[int]symbol // by the input's position, from 0
}

type symbol struct {
	name []byte
	line int
}

// A header has the numbers M I L O A B C J F.
type header struct {
	largest, inputs, latches, outputs, gates, bad, constraints, justice, fairness int
}

type parser struct {
	file
	header     header
	rest       []byte
	line       int
	pastBinary bool // after binary data, lines have no numbers
}

func parse(data []byte) (*file, error) {
	p := &parser{rest: data}
	p.binary = IsBinary(data)
	err := p.readHeader()
	if err == nil && !p.binary {
		p.inputs, err = p.readUses(p.header.inputs, "an input")
	}
	if err == nil {
		p.targets, err = p.readUses(p.header.outputs+p.header.bad, "an output or a bad signal")
	}
	if err == nil {
		p.constraints, err = p.readUses(p.header.constraints, "a constraint")
	}
	for err == nil && len(p.gates) < p.header.gates {
		err = p.readGate()
	}
	if err == nil {
		err = p.readSymbols()
	}
	return &p.file, err
}

// nextLine returns the next line that is not blank, or nothing at the end.
func (p *parser) nextLine() []byte {
	for len(p.rest) > 0 {
		var line []byte
		line, p.rest, _ = bytes.Cut(p.rest, []byte{'\n'})
		if !p.pastBinary {
			p.line++
		}
		if !text.Blank(line) {
			return line
		}
	}
	return nil
}

func (p *parser) readHeader() error {
	line := p.nextLine()
	if p.binary && bytes.ContainsRune(line, '\r') {
		return text.Errorf(p.line, "this binary AIGER file was damaged by saving it as text")
	}
	_, line = text.Word(line)
	h := &p.header
	for i, field := range []*int{&h.largest, &h.inputs, &h.latches, &h.outputs, &h.gates, &h.bad, &h.constraints, &h.justice, &h.fairness} {
		word, rest := text.Word(line)
		n, ok := text.Natural(word)
		switch {
		case !ok && (i < 5 || len(word) > 0):
			return p.badHeader()
		case n > maxIndex:
			return text.Limit(p.line, maxIndex, "in a number of an AIGER header")
		}
		*field, line = n, rest
	}
	switch {
	case !text.Blank(line):
		return p.badHeader()
	case h.latches > 0:
		return text.Errorf(p.line, "the circuit has latches, and only combinational circuits are supported; unroll it first")
	case h.justice > 0 || h.fairness > 0:
		return text.Errorf(p.line, "justice and fairness properties are not supported: they speak of infinite runs")
	case h.outputs+h.bad == 0:
		return text.Errorf(p.line, "the circuit has no output and no bad signal")
	case h.inputs > parsed.MaxVariables:
		return text.Limit(p.line, parsed.MaxVariables, "variables")
	case p.binary && h.largest != h.inputs+h.gates:
		return text.Errorf(p.line, "the header's largest index is %d, but inputs and gates add up to %d", h.largest, h.inputs+h.gates)
	}
	p.inputCount, p.outputs = h.inputs, h.outputs
	return nil
}

func (p *parser) badHeader() error {
	return text.Errorf(p.line, "malformed AIGER header: expected the numbers M I L O A, then optionally B C J F")
}

// readLiterals fills lits from one line.
func (p *parser) readLiterals(lits []literal, what string) error {
	line := p.nextLine()
	if line == nil {
		return text.Errorf(p.line, "expected %s, but the file ends", what)
	}
	rest := line
	for i := range lits {
		var word []byte
		word, rest = text.Word(rest)
		n, ok := text.Natural(word)
		switch {
		case !ok || i == len(lits)-1 && !text.Blank(rest):
			return text.Errorf(p.line, "expected %s, found %s", what, text.Quote(line))
		case n/2 > p.header.largest:
			return text.Errorf(p.line, "literal %s is above the header's largest index, %d", text.Quote(word), p.header.largest)
		}
		lits[i] = literal(n)
	}
	return nil
}

func (p *parser) readUses(n int, what string) ([]use, error) {
	var uses []use
	for range n {
		var lit [1]literal
		if err := p.readLiterals(lit[:], what); err != nil {
			return nil, err
		}
		uses = append(uses, use{lit[0], p.line})
	}
	return uses, nil
}

func (p *parser) readGate() error {
	var lits [3]literal
	var err error
	if p.binary {
		lits, err = p.readDeltas()
	} else {
		err = p.readLiterals(lits[:], "a gate's three literals")
	}
	p.gates = append(p.gates, gate{use{lits[0], p.line}, [2]literal{lits[1], lits[2]}})
	return err
}

// readDeltas reads a binary gate: each literal is given by its distance below the one before.
func (p *parser) readDeltas() (lits [3]literal, err error) {
	p.line, p.pastBinary = 0, true
	number := len(p.gates) + 1
	lits[0] = literal(2 * (p.inputCount + number))
	for i := range 2 {
		delta, size := binary.Uvarint(p.rest)
		switch {
		case size == 0:
			return lits, text.Errorf(0, "the file ends inside gate %d of %d", number, p.header.gates)
		case size < 0 || delta > uint64(lits[i]) || i == 0 && delta == 0:
			return lits, text.Errorf(0, "gate %d of %d has an operand out of range", number, p.header.gates)
		}
		lits[i+1], p.rest = lits[i]-literal(delta), p.rest[size:]
	}
	return lits, nil
}

// readSymbols reads lines such as "i3 name", up to the comment section.
func (p *parser) readSymbols() error {
	p.symbols = map[int]symbol{}
	counts := map[byte]int{'i': p.header.inputs, 'o': p.header.outputs, 'b': p.header.bad, 'c': p.header.constraints}
	for line := p.nextLine(); line != nil; line = p.nextLine() {
		key, name := text.Word(line)
		position, numbered := text.Natural(key[1:])
		count, known := counts[key[0]]
		_, again := p.symbols[position]
		switch {
		case key[0] == 'c' && !numbered:
			return nil
		case !known || !numbered:
			return text.Errorf(p.line, "expected a symbol or a comment after the header's %d gates, found %s", p.header.gates, text.Quote(line))
		case position >= count:
			return text.Errorf(p.line, "symbol %s names something that the header does not count", text.Quote(key))
		case key[0] != 'i':
		case again:
			return text.Errorf(p.line, "input %s is named twice", text.Quote(key))
		default:
			name = trim(name)
			if len(name) > parsed.MaxName {
				return text.Limit(p.line, parsed.MaxName, "bytes in a name")
			}
			p.symbols[position] = symbol{name, p.line}
		}
	}
	return nil
}

func trim(s []byte) []byte { return bytes.Trim(s, " \t\v\f\r") }
