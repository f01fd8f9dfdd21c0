// Package qcir reads QCIR, prenex or not, with the extra gate restrict. It is trusted.
package qcir

import (
	"errors"
	"slices"

	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/internal/text"
)

const (
	maxNames    = 1 << 26 // of variables and gates together
	maxLiterals = 1 << 28 // in all statements
)

type keyword uint8

const (
	none keyword = iota
	free
	output
	exists
	forall
	restrict
	and
	or
	xor
	ite
)

func keywordOf(word []byte) keyword {
	for k, spelling := range [...]string{
		free: "free", output: "output", exists: "exists", forall: "forall",
		restrict: "restrict", and: "and", or: "or", xor: "xor", ite: "ite",
	} {
		if text.Is(word, spelling) {
			return keyword(k)
		}
	}
	return none
}

func (k keyword) declares() bool  { return free <= k && k <= forall }
func (k keyword) binds() bool     { return exists <= k && k <= restrict }
func (k keyword) makesGate() bool { return k >= exists }

// A ref is the index of a symbol, negative for its negation.
type ref = int32

// A symbol is a name with all that the file says about it.
type symbol struct {
	name     string
	line     int     // where it is defined as a gate, or else first used
	op       keyword // none for a variable
	declared keyword // free, exists, forall or none
	block    int     // of the prefix, from 1; 0 outside it
	bound    bool    // some gate binds it
	// args are a gate's operands. A gate that binds has its bound literals
	// first and its body last.
	args []ref
}

// A circuit is a file's content, with names resolved but nothing numbered.
type circuit struct {
	symbols  []symbol // from index 1
	gates    int
	hasFree  bool
	free     []ref
	prefix   []ref
	output   ref
	outputAt int
}

type parser struct {
	scanner
	circuit
	index    map[string]ref
	list     []ref // the statement's literals so far
	literals int
	blocks   int     // in the prefix so far
	inner    keyword // the quantifier of the last
}

func parse(data []byte) (*circuit, error) {
	p := &parser{scanner: newScanner(data), index: map[string]ref{}}
	p.symbols = make([]symbol, 1)
	for len(p.token) > 0 {
		if err := p.statement(); err != nil {
			return nil, err
		}
	}
	if p.output == 0 {
		return nil, errors.New("the circuit has no output(...) statement")
	}
	return &p.circuit, nil
}

func (p *parser) statement() error {
	if !p.atName() {
		return p.unexpected("a statement")
	}
	first, line := p.token, p.line
	p.list = p.list[:0]
	p.advance()
	if p.accept('=') {
		return p.gate(first, line)
	}
	k := keywordOf(first)
	if !k.declares() {
		return text.Errorf(line, `%s is not free, exists, forall or output, and no "=" follows it`, text.Quote(first))
	}
	if err := p.expect('('); err != nil {
		return err
	}
	if err := p.literalsUpTo(')'); err != nil {
		return err
	}
	if k == output {
		return p.setOutput(line)
	}
	return p.declare(k, line)
}

func (p *parser) setOutput(line int) error {
	switch {
	case p.output != 0:
		return text.Errorf(line, "a second output; the first is on line %d", p.outputAt)
	case len(p.list) != 1:
		return text.Errorf(line, "output takes 1 literal, not %d", len(p.list))
	}
	p.output, p.outputAt = p.list[0], line
	return nil
}

func (p *parser) declare(k keyword, line int) error {
	p.hasFree = p.hasFree || k == free
	vars, block := &p.free, 0
	if k != free && len(p.list) > 0 {
		if k != p.inner {
			p.inner, p.blocks = k, p.blocks+1
		}
		vars, block = &p.prefix, p.blocks
	}
	for _, x := range p.list {
		s := p.symbol(x)
		switch {
		case x < 0:
			return s.negated(line)
		case s.op != none:
			return s.gateAndVariable(line)
		case s.declared == none:
			s.declared, s.block, *vars = k, block, append(*vars, x)
		case s.block != block:
			return text.Errorf(line, "variable %s is declared twice", s.quoted())
		}
	}
	return nil
}

// gate reads what follows "name =".
func (p *parser) gate(name []byte, line int) error {
	g, err := p.lookUp(name, line)
	if err != nil {
		return err
	}
	op := keywordOf(p.token)
	if !op.makesGate() {
		return p.unexpected("and, or, xor, ite, exists, forall or restrict")
	}
	p.advance()
	if err := p.expect('('); err != nil {
		return err
	}
	if op.binds() {
		if err := p.bind(op, line); err != nil {
			return err
		}
	}
	bound := len(p.list)
	if err := p.literalsUpTo(')'); err != nil {
		return err
	}
	s := p.symbol(g)
	switch n := len(p.list) - bound; {
	case s.op == op && slices.Equal(s.args, p.list) && (n == 1 || !op.binds()):
		return nil
	case s.op != none:
		return text.Errorf(line, "gate %s is defined twice; first on line %d", s.quoted(), s.line)
	case s.declared != none || s.bound:
		return s.gateAndVariable(line)
	case op == xor && n != 2: // tools differ on whether more mean parity or exactly one
		return text.Errorf(line, "xor takes 2 literals, not %d", n)
	case op == ite && n != 3:
		return text.Errorf(line, "ite takes 3 literals, not %d", n)
	case op.binds() && n != 1:
		return text.Errorf(line, `expected 1 literal after ";", not %d`, n)
	}
	s.op, s.line, s.args = op, line, slices.Clone(p.list)
	p.gates++
	return nil
}

// bind reads the list before a semicolon.
func (p *parser) bind(op keyword, line int) error {
	if err := p.literalsUpTo(';'); err != nil {
		return err
	}
	sorted := slices.Sorted(slices.Values(p.list))
	for _, x := range p.list {
		s := p.symbol(x)
		_, opposed := slices.BinarySearch(sorted, -x)
		switch {
		case x < 0 && op != restrict:
			return s.negated(line)
		case s.op != none:
			return s.gateAndVariable(line)
		case opposed && op == restrict:
			return text.Errorf(line, "restrict gives variable %s both values", s.quoted())
		}
		s.bound = true
	}
	return nil
}

// literalsUpTo appends to p.list the literals between commas before a closing sign.
func (p *parser) literalsUpTo(end byte) error {
	if p.accept(end) {
		return nil
	}
	for {
		negated := p.accept('-')
		if !p.atName() {
			return p.unexpected("a name")
		}
		x, err := p.lookUp(p.token, p.line)
		if err != nil {
			return err
		}
		p.literals++
		if p.literals > maxLiterals {
			return text.Limit(p.line, maxLiterals, "literals in a QCIR file")
		}
		if negated {
			x = -x
		}
		p.list = append(p.list, x)
		p.advance()
		if p.accept(end) {
			return nil
		}
		if !p.accept(',') {
			return p.unexpected(`"," or ` + text.Quote([]byte{end}))
		}
	}
}

func (p *parser) lookUp(name []byte, line int) (ref, error) {
	if x, known := p.index[string(name)]; known {
		return x, nil
	}
	switch {
	case len(name) > parsed.MaxName:
		return 0, text.Limit(line, parsed.MaxName, "bytes in a name")
	case len(p.symbols) > maxNames:
		return 0, text.Limit(line, maxNames, "names in a QCIR file")
	}
	x := ref(len(p.symbols))
	p.symbols = append(p.symbols, symbol{name: string(name), line: line})
	p.index[p.symbols[x].name] = x
	return x, nil
}

// symbol returns a pointer that is good until the next call of lookUp.
func (c *circuit) symbol(x ref) *symbol { return &c.symbols[max(x, -x)] }

func (s *symbol) quoted() string { return text.Quote([]byte(s.name)) }

func (s *symbol) negated(line int) error {
	return text.Errorf(line, "expected a variable, found the negation of %s", s.quoted())
}

func (s *symbol) gateAndVariable(line int) error {
	return text.Errorf(line, "%s is both a gate and a declared or bound variable", s.quoted())
}
