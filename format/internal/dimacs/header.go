package dimacs

import (
	"errors"

	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/internal/text"
)

var errMaxSAT = errors.New("this looks like a MaxSAT file, and MaxSAT is not supported")

// A dialect is the second word of the header.
type dialect string

const (
	cnf  dialect = "cnf"
	wcnf dialect = "wcnf" // weighted, in the form of 2020
	pcnf dialect = "pcnf" // projected, in the form of 2020
)

// A header is the "p" line, but for its first two numbers.
type header struct {
	line     int // 0 until it is read
	dialect  dialect
	hasShown bool
	shown    int // a third number: how many variables are shown
}

// readHeader reads what follows "p".
func (r *reader) readHeader(line []byte) error {
	word, line := text.Word(line)
	h := header{line: r.line, dialect: dialect(word)}
	if h.dialect != cnf && h.dialect != wcnf && h.dialect != pcnf {
		return text.Errorf(r.line, "the header's format is %s, and not cnf, wcnf or pcnf", text.Quote(word))
	}
	var numbers []int
	for word, line = text.Word(line); len(word) > 0; word, line = text.Word(line) {
		n, ok := text.Natural(word)
		if !ok || len(numbers) == 3 {
			return r.badHeader()
		}
		numbers = append(numbers, n)
	}
	switch {
	case len(numbers) < 2:
		return r.badHeader()
	case len(numbers) == 3 && h.dialect == wcnf:
		return text.At(r.line, errMaxSAT)
	case len(numbers) == 3:
		h.hasShown, h.shown = true, numbers[2]
	}
	if r.header.line != 0 {
		return r.checkRepeat(h, numbers[0], numbers[1])
	}
	r.header, r.Variables, r.Clauses = h, numbers[0], numbers[1]
	if r.Variables > parsed.MaxVariables {
		return text.Limit(r.line, parsed.MaxVariables, "variables")
	}
	r.b.EnsureVariables(r.Variables)
	return nil
}

// checkRepeat refuses a second header, unless it repeats the first before any clause.
func (r *reader) checkRepeat(h header, variables, clauses int) error {
	h.line = r.header.line
	switch {
	case r.clauses+r.xors > 0:
		return text.Errorf(r.line, "a second header after a clause, as if another formula began; the first is on line %d", h.line)
	case r.opened != 0:
		return r.unclosed()
	case h != r.header || variables != r.Variables || clauses != r.Clauses:
		return text.Errorf(r.line, "a second header that differs from the one on line %d", h.line)
	case r.Reading != parsed.Current:
		return text.Errorf(r.line, "a second header")
	}
	return nil
}

func (r *reader) badHeader() error {
	return text.Errorf(r.line, `malformed header: expected "p cnf VARIABLES CLAUSES"`)
}

// missingHeader explains a word that stands where the header should.
func (r *reader) missingHeader(word []byte) error {
	_, digits := text.Sign(word)
	if _, number := text.Natural(digits); number {
		return text.Errorf(r.line, `a clause before the "p cnf" header (MaxSAT files, which have none, are not supported)`)
	}
	switch string(word) {
	case "h":
		return text.At(r.line, errMaxSAT)
	case "a", "e", "w", "vp", "x":
		return text.Errorf(r.line, `%s before the "p cnf" header`, text.Quote(word))
	}
	return text.Errorf(r.line, `not a DIMACS, QDIMACS, QCIR or AIGER formula: found %s where a header should be`, text.Quote(word))
}
