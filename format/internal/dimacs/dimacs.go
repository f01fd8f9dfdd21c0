// Package dimacs reads DIMACS CNF and QDIMACS, with XOR lines and the forms that
// model counters use for weights and projections. It is trusted.
package dimacs

import (
	"bytes"
	"errors"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/internal/text"
)

// A list is a kind of run of numbers that ends in 0.
type list uint8

const (
	clauseList list = iota // the only one without a keyword
	xorList
	existsList
	forallList
)

type reader struct {
	*parsed.Formula
	b    problem.Builder
	data []byte
	line int

	header header
	list   list          // the kind of the open list
	lits   []problem.Lit // its numbers so far
	opened int           // the line of its first word, or 0 if none is open

	clauses, xors int
	prefix        parsed.Prefix
	blockOf       []int32                      // by variable: its block, from 1, or else 0
	units         [2]varSet                    // the variables of positive and of negative unit clauses
	empty         struct{ line, position int } // of the last empty clause, among all lists
	above         mention                      // the first variable above the header's count
	counting      counting
}

// A mention is a literal and the line where it stands.
type mention struct {
	lit  problem.Lit
	line int
}

// Read reads a decoded text. The zero question stands for the file's default,
// which namedQBF settles where the content fits a QBF and a count alike.
func Read(f *parsed.Formula, data []byte, q problem.Question, namedQBF bool) error {
	r := &reader{Formula: f, data: data, line: 1}
	r.b.Charge(f.Budget.Spend)
	if err := r.scan(); err != nil {
		return err
	}
	if err := r.finishLists(); err != nil {
		return err
	}
	if err := r.checkCountingLines(); err != nil {
		return err
	}
	if q == 0 {
		q = r.defaultQuestion(namedQBF)
	}
	if err := r.ask(q); err != nil {
		return err
	}
	return f.Build(&r.b, q)
}

// scan reads all words. Its own loop takes the plain numbers that make up
// nearly all of a file, and leaves every other word to r.word.
func (r *reader) scan() error {
	const safeDigits = 9 // these cannot overflow
	data := r.data
	for i := 0; i < len(data); {
		c := data[i]
		if text.IsSpace(c) {
			if c == '\n' {
				r.line++
			}
			i++
			continue
		}
		digits, sign := i, 1
		if c == '-' {
			digits, sign = i+1, -1
		}
		end, x := digits, 0
		for ; end < len(data) && text.IsDigit(data[end]); end++ {
			x = x*10 + int(data[end]-'0')
		}
		plain := end-digits <= safeDigits && end < len(data) && text.IsSpace(data[end])
		var err error
		switch {
		case plain && x > 0 && x <= r.Variables:
			r.push(problem.Lit(sign * x))
		case plain && c == '0' && x == 0:
			err = r.closeList()
		default:
			end, err = r.word(i)
		}
		if err != nil {
			return err
		}
		i = end
	}
	return nil
}

// word reads the word at data[i] with all that belongs to it, and returns where to go on.
func (r *reader) word(i int) (int, error) {
	word, _ := text.Word(r.data[i:])
	switch c := word[0]; {
	case c == 'c' && (len(word) == 1 || r.startsLine(i)):
		line := r.restOfLine(i)
		return i + len(line), r.comment(line)
	case string(word) == "p":
		line := beforeComment(r.restOfLine(i))
		return i + len(line), r.readHeader(line[1:])
	case r.header.line == 0 && (string(word) != "w" || r.Reading == parsed.Release1):
		return 0, r.missingHeader(word)
	case string(word) == "%" && r.startsLine(i) && text.Blank(r.restOfLine(i+1)):
		r.ignore(r.data[i+1:])
		return len(r.data), nil
	case text.IsDigit(c) || c == '-' || c == '+':
		return i + len(word), r.number(word)
	}
	return r.keyword(word, i)
}

// keyword reads a word that starts a list or a line of its own kind.
func (r *reader) keyword(word []byte, i int) (int, error) {
	next := i + len(word)
	switch string(word) {
	case "e":
		return next, r.openList(existsList)
	case "a":
		return next, r.openList(forallList)
	case "w", "vp":
		if r.opened != 0 {
			return 0, r.unclosed()
		}
		line := beforeComment(r.restOfLine(next))
		if word[0] == 'w' {
			return next + len(line), r.weightLine(line, &r.counting.oldWeightLine)
		}
		return next + len(line), r.oldShowLine(line)
	case "d":
		return 0, text.Errorf(r.line, `a "d" line: DQBF is not supported`)
	case "r":
		return 0, text.Errorf(r.line, `an "r" line: stochastic SAT is not supported`)
	case "h":
		return 0, text.At(r.line, errMaxSAT)
	}
	if startsXOR(word) {
		return i + 1, r.openList(xorList)
	}
	return 0, text.Errorf(r.line, "%s is not a literal", text.Quote(word))
}

// startsXOR reports whether a word is "x", alone or with a literal attached.
func startsXOR(word []byte) bool {
	_, digits := text.Sign(word[1:])
	return word[0] == 'x' && (len(word) == 1 || len(digits) > 0 && text.IsDigit(digits[0]))
}

func (r *reader) restOfLine(i int) []byte {
	line, _, _ := bytes.Cut(r.data[i:], []byte{'\n'})
	return line
}

func (r *reader) startsLine(i int) bool {
	for i--; i >= 0 && r.data[i] != '\n'; i-- {
		if !text.IsSpace(r.data[i]) {
			return false
		}
	}
	return true
}

// beforeComment cuts a line before the word "c".
func beforeComment(line []byte) []byte {
	for word, rest := text.Word(line); len(word) > 0; word, rest = text.Word(rest) {
		if string(word) == "c" {
			return line[:len(line)-len(rest)-1]
		}
	}
	return line
}

// ignore passes over what follows "%", where SATLIB's files have a lone 0.
func (r *reader) ignore(rest []byte) {
	if word, after := text.Word(rest); len(word) > 0 && (string(word) != "0" || !text.Blank(after)) {
		r.Warn(r.line, `"%%" ends the formula, and the text after it is ignored`)
	}
}

// literal returns the value of a word that has to be a literal or 0.
func (r *reader) literal(word []byte) (problem.Lit, error) {
	negative, digits := text.Sign(word)
	x, ok := text.Natural(digits)
	switch {
	case !ok || x == 0 && len(digits) < len(word):
		return 0, text.Errorf(r.line, "%s is not a literal", text.Quote(word))
	case x > parsed.MaxVariables:
		return 0, text.Limit(r.line, parsed.MaxVariables, "variables")
	case negative:
		return problem.Lit(-x), nil
	}
	return problem.Lit(x), nil
}

func (r *reader) number(word []byte) error {
	l, err := r.literal(word)
	switch {
	case err != nil:
		return err
	case l == 0:
		return r.closeList()
	case int(variable(l)) > r.Variables && r.above.line == 0:
		r.above = mention{variable(l), r.line}
	}
	r.push(l)
	return nil
}

func variable(l problem.Lit) problem.Lit { return max(l, -l) }

func (r *reader) push(l problem.Lit) {
	if r.opened == 0 {
		r.opened = r.line
	}
	r.lits = append(r.lits, l)
}

func (r *reader) openList(kind list) error {
	switch {
	case r.opened != 0:
		return r.unclosed()
	case kind != xorList && r.clauses+r.xors > 0:
		return text.Errorf(r.line, "a quantifier line after the first clause")
	}
	r.list, r.opened = kind, r.line
	return nil
}

func (r *reader) unclosed() error {
	return text.Errorf(r.opened, "the list that starts here lacks its final 0")
}

func (r *reader) closeList() error {
	switch {
	case r.header.line == 0:
		return r.missingHeader([]byte("0"))
	case r.list == clauseList:
		r.b.Clause(r.lits...)
		r.clauses++
		if len(r.lits) == 0 {
			r.empty.line, r.empty.position = r.line, r.clauses+r.xors
		} else if len(r.lits) == 1 {
			r.unitsLike(r.lits[0]).add(variable(r.lits[0]))
		}
	case r.list == xorList:
		r.b.Parity(r.lits...)
		r.xors++
	default:
		if err := r.quantify(); err != nil {
			return err
		}
	}
	r.list, r.lits, r.opened = clauseList, r.lits[:0], 0
	return text.At(r.line, r.b.Err())
}

// unitsLike returns the variables of the unit clauses with the sign of l.
func (r *reader) unitsLike(l problem.Lit) *varSet {
	if l < 0 {
		return &r.units[1]
	}
	return &r.units[0]
}

func (r *reader) quantify() error {
	r.Quantified = true
	universal := r.list == forallList
	block := int32(r.prefix.Next(universal))
	for _, x := range r.lits {
		more := max(0, int(x)+1-len(r.blockOf))
		if err := r.Budget.Spend(0, 10*int64(more)+16); err != nil {
			return text.At(r.opened, err)
		}
		r.blockOf = append(r.blockOf, make([]int32, more)...)
		switch {
		case x < 0:
			return text.Errorf(r.opened, "a quantifier takes variables, and %d is negative", x)
		case r.blockOf[x] == 0:
			r.blockOf[x] = block
			r.prefix.Add(universal, x)
		case r.blockOf[x] != block || r.Reading == parsed.Release1:
			return text.Errorf(r.opened, "variable %d is quantified twice", x)
		}
	}
	return nil
}

// finishLists deals with a list that is open at the end, and with the header's
// clause count.
func (r *reader) finishLists() error {
	if r.header.line == 0 {
		return errors.New("no formula: the file is empty or has only comments")
	}
	if opened := r.opened; opened != 0 {
		if r.list == existsList || r.list == forallList {
			return text.Errorf(opened, "the file ends inside a quantifier line")
		}
		// Only the header can tell a missing 0 from a file that was cut short.
		last := r.clauses+r.xors+1 == r.Clauses || r.list == clauseList && r.clauses+1 == r.Clauses
		if !last || len(r.lits) == 0 {
			return text.Errorf(opened, "the file ends inside a clause")
		}
		r.Warn(opened, "the last clause lacks its final 0")
		if err := r.closeList(); err != nil {
			return err
		}
	}
	return r.checkClauseCount()
}

// checkClauseCount compares the lists with the header, which may leave out XOR lists.
func (r *reader) checkClauseCount() error {
	const mismatch = "the header says %d clauses, but the file has %d"
	switch lists := r.clauses + r.xors; {
	case r.Clauses == lists:
	case r.Clauses < lists && r.empty.position == lists && (r.Clauses != r.clauses || r.xors == 1):
		return r.Refuses(parsed.Release1, text.Errorf(r.empty.line,
			"this 0 is past the header's %d clauses, and may be an empty clause or a mark of the end; remove it or correct the header", r.Clauses))
	case r.Clauses == r.clauses:
	case r.Clauses > r.clauses:
		r.Warn(r.header.line, mismatch+": it may have been cut short", r.Clauses, lists)
	case r.empty.line != 0:
		r.Warn(r.header.line, mismatch+", and the 0 on line %d is an empty one", r.Clauses, lists, r.empty.line)
	default:
		r.Remark(r.header.line, mismatch, r.Clauses, lists)
	}
	return nil
}

func (r *reader) defaultQuestion(namedQBF bool) problem.Question {
	line := r.counting.someLine()
	switch {
	case r.Quantified && line != 0:
		r.Warn(line, "a formula with quantifiers is decided, so its counting lines have no effect; use --count to count")
		return problem.Decide
	case r.Quantified, namedQBF && line == 0 && r.header.dialect == cnf:
		return problem.Decide
	}
	return problem.Count
}

// ask gives the builder the part of the problem that depends on the question.
func (r *reader) ask(q problem.Question) error {
	if q == problem.Count {
		return r.askCount()
	}
	if r.above.line != 0 {
		r.Remark(r.above.line, "variable %d is above the header's count of %d", r.above.lit, r.Variables)
	}
	r.prefix.Declare(&r.b)
	return nil
}

// A varSet is a set of variables, one bit each. The zero value is empty.
type varSet []uint64

func (s varSet) has(x problem.Lit) bool { return int(x/64) < len(s) && s[x/64]>>(x%64)&1 != 0 }

// add reports whether x is new.
func (s *varSet) add(x problem.Lit) bool {
	if s.has(x) {
		return false
	}
	for int(x/64) >= len(*s) {
		*s = append(*s, 0)
	}
	(*s)[x/64] |= 1 << (x % 64)
	return true
}
