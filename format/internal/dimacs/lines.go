package dimacs

import (
	"bytes"
	"cmp"
	"math/big"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/internal/text"
)

// maxWeightBits bounds the weights that are held before any is known to be
// used. Without it, short lines with large exponents could fill the memory.
const maxWeightBits = 1 << 26

// counting collects the lines that say what to count. They may stand anywhere,
// so they get their meaning only at the end of the file. Each field that names
// a line is 0 if there is no such line, and else the first.
type counting struct {
	typeLine            int
	weighted, projected bool // what the type line says

	showLine      int
	shown         []mention
	indLine       int
	byInd, byShow varSet    // the variables of "c ind" lines, and of the others
	optional      []mention // shown for the sake of their weights

	weightLine    int // "c p weight"
	oldWeightLine int // "w"
	weights       []weight
	weightOf      map[problem.Lit]*big.Rat
	weightBits    int
	byLiteral     bool // some weight is given in a way that Cachet's form has not

	tools [formCount][]toolLine
}

type weight struct {
	mention
	value *big.Rat
}

func (c *counting) someLine() int {
	return cmp.Or(c.typeLine, c.showLine, c.indLine, c.weightLine, c.oldWeightLine,
		c.firstLine(multiplyForm), c.firstLine(shiftForm), c.firstLine(weightsForm))
}

// comment reads a comment, from its "c" on, since some are not comments at all.
func (r *reader) comment(whole []byte) error {
	first, line := text.Word(whole)
	second, line := text.Word(line)
	third, rest := text.Word(line)
	switch {
	case len(first) > 1:
	case text.Is(second, "t"):
		return r.typeLine(third, rest)
	case text.Is(second, "ind") && (len(third) == 0 || bytes.ContainsAny(line, "0123456789")):
		return r.showLine(beforeComment(line), &r.counting.indLine, &r.counting.byInd)
	case len(third) > 0 && text.IsDigit(second[0]):
		if err := r.noteLabel(second, line); err != nil {
			return err
		}
	case !text.Is(second, "p"):
	case text.Is(third, "show"):
		return r.showLine(beforeComment(rest), &r.counting.showLine, &r.counting.byShow)
	case text.Is(third, "weight"):
		return r.weightLine(beforeComment(rest), &r.counting.weightLine)
	case startsWith(third, "show"), startsWith(third, "weight"):
		return text.Errorf(r.line, `%s after "c p": expected "show" or "weight"`, text.Quote(third))
	}
	return text.At(r.line, cmp.Or(r.noteToolLine(whole), r.Budget.Spend(500, 0)))
}

func startsWith(word []byte, keyword string) bool {
	return text.Is(word[:min(len(word), len(keyword))], keyword)
}

// atLineEnd reports whether nothing is left of a line but an optional 0.
func atLineEnd(rest []byte) bool {
	word, rest := text.Word(rest)
	return len(word) == 0 || string(word) == "0" && text.Blank(rest)
}

// typeLine reads "c t NAME REST", which is prose unless NAME looks like a type.
func (r *reader) typeLine(name, rest []byte) error {
	both := text.Is(name, "pwmc") || text.Is(name, "wpmc")
	weighted, projected := both || text.Is(name, "wmc"), both || text.Is(name, "pmc")
	known, alone := weighted || projected || text.Is(name, "mc"), atLineEnd(beforeComment(rest))
	c := &r.counting
	switch {
	case alone && text.Is(name, "amc-complex"):
		return text.At(r.line, errComplex)
	case !known && alone && bytes.Contains(bytes.ToLower(name), []byte("mc")):
		return text.Errorf(r.line, "the counting type %s is not one of mc, wmc, pmc and pwmc", text.Quote(name))
	case !known:
	case !alone:
		return text.Errorf(r.line, "text after the counting type")
	case c.typeLine == 0:
		c.typeLine, c.weighted, c.projected = r.line, weighted, projected
	case c.weighted != weighted || c.projected != projected:
		return text.Errorf(r.line, "the counting type contradicts that on line %d", c.typeLine)
	}
	return nil
}

// showLine reads "VARIABLE ... [0]" into a set, and notes the first line of its form.
func (r *reader) showLine(line []byte, first *int, set *varSet) error {
	*first = cmp.Or(*first, r.line)
	return r.eachVariable(line, func(x problem.Lit) {
		if set.add(x) {
			r.counting.shown = append(r.counting.shown, mention{x, r.line})
		}
	})
}

func (r *reader) eachVariable(line []byte, visit func(x problem.Lit)) error {
	for word, rest := text.Word(line); len(word) > 0; word, rest = text.Word(rest) {
		x, err := r.literal(word)
		switch {
		case err != nil:
			return err
		case x < 0:
			return text.Errorf(r.line, "a show line takes variables, and %d is negative", x)
		case x == 0 && !text.Blank(rest):
			return text.Errorf(r.line, "text after the final 0 of a show line")
		case x > 0:
			visit(x)
		}
	}
	return nil
}

func (r *reader) oldShowLine(line []byte) error {
	if r.header.dialect != pcnf {
		return text.Errorf(r.line, `a "vp" line needs the header "p pcnf"`)
	}
	return r.showLine(line, &r.counting.showLine, &r.counting.byShow)
}

// weightLine reads "LITERAL WEIGHT [0]", and notes the first line of its form.
func (r *reader) weightLine(line []byte, first *int) error {
	*first = cmp.Or(*first, r.line)
	literal, line := text.Word(line)
	number, rest := text.Word(line)
	switch {
	case isComplex(line):
		return text.At(r.line, errComplex)
	case bytes.ContainsRune(number, ';') || bytes.HasPrefix(number, []byte("(")):
		return text.At(r.line, errTuple)
	case len(number) == 0 || !atLineEnd(rest):
		return text.Errorf(r.line, "malformed weight line: expected a literal, its weight and an optional 0")
	}
	l, err := r.literal(literal)
	if err != nil {
		return err
	}
	if l == 0 {
		return text.Errorf(r.line, "a weight for 0, which is not a literal")
	}
	r.counting.byLiteral = r.counting.byLiteral || l < 0 && r.Reading != parsed.Release1
	return r.addWeight(l, number)
}

func (r *reader) addWeight(l problem.Lit, number []byte) error {
	if len(number) > maxWeightLength {
		return text.Limit(r.line, maxWeightLength, "characters in a weight")
	}
	value, err := parseNumber(number, "weight")
	if err != nil {
		return text.At(r.line, err)
	}
	if err := r.Budget.Spend(1000+int64(len(number))*int64(len(number))/16+int64(value.Denom().BitLen()+value.Num().BitLen()), 320); err != nil {
		return text.At(r.line, err)
	}
	c := &r.counting
	c.weightBits += value.Num().BitLen() + value.Denom().BitLen()
	if c.weightBits > maxWeightBits {
		return text.Limit(r.line, maxWeightBits, "bits in all weight lines")
	}
	if earlier, again := c.weightOf[l]; again {
		if earlier.Cmp(value) != 0 {
			return text.Errorf(r.line, "literal %d already has another weight", l)
		}
		return nil
	}
	if c.weightOf == nil {
		c.weightOf = map[problem.Lit]*big.Rat{}
	}
	c.weightOf[l] = value
	c.weights = append(c.weights, weight{mention{l, r.line}, value})
	return nil
}
