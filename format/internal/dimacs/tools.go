package dimacs

import (
	"bytes"
	"cmp"
	"math/big"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/internal/text"
)

// This file reads the comments to which only some counters and preprocessors
// give a meaning. They have none when deciding, so they are kept as they stand
// until the question is known.

// A form is a kind of such a comment.
type form uint8

const (
	multiplyForm     form = iota // Arjun, GPMC
	shiftForm                    // GPMC
	weightsForm                  // miniC2D, PySDD
	optshowForm                  // Arjun
	existForm                    // Arjun
	distributionForm             // Schlandals
	maxForm                      // d4
	semiringsForm                // aspmc
	quantifyForm                 // aspmc
	unknownForm                  // may be any of these, in another tool
	projectionForm               // Dualiza and others
	formCount
)

// A toolLine is a comment of some form.
type toolLine struct {
	line        int
	whole, rest []byte // rest follows the form's words
}

// noteToolLine keeps a comment if it has one of the forms.
func (r *reader) noteToolLine(line []byte) error {
	var rest []byte
	starts := func(keywords ...string) bool {
		rest = line
		for _, keyword := range keywords {
			var word []byte
			word, rest = text.Word(rest)
			if !text.Is(word, keyword) {
				return false
			}
		}
		rest = bytes.TrimSpace(beforeComment(rest))
		return true
	}
	var f form
	switch {
	case starts("c", "must", "multiply", "by"), starts("c", "must", "mutiply", "by"): // as Arjun spelt it in 2022
		f = multiplyForm
	case starts("c", "must", "shift", "by"):
		f = shiftForm
	case starts("c", "weights") && len(rest) > 0 && consistsOf(rest[:1], "+-."):
		f = weightsForm
	case starts("c", "p", "optshow"):
		f = optshowForm
	case starts("c", "p", "exist"):
		f = existForm
	case starts("c", "p", "distribution"):
		f = distributionForm
	case starts("c", "p", "semirings"):
		f = semiringsForm
	case starts("c", "p", "quantify"):
		f = quantifyForm
	case starts("c", "p", "cnf"): // an earlier header
		return nil
	case starts("c", "p", "auxilliary"): //nolint:misspell // as aspmc spells it
		return nil // variables that the others determine
	case starts("c", "max") && consistsOf(rest, " \t") && !isDigits(rest) && endsInZero(rest):
		f = maxForm
	case starts("c", "max") && consistsOf(rest, " \t"), starts("c", "p") && len(rest) > 0, hasForeignBlank(line),
		(starts("c", "must") || starts("c", "o", "must")) && resemblesMultiplier(rest):
		f = unknownForm
	case starts("cr") && consistsOf(rest, " \t"),
		starts("c") && r.header.line == 0 && consistsOf(rest, ", ") && (bytes.Contains(rest, []byte(",")) || isDigits(rest)):
		f = projectionForm
	default:
		return nil
	}
	r.counting.tools[f] = append(r.counting.tools[f], toolLine{r.line, line, rest})
	return r.Budget.Spend(0, 128)
}

// resemblesMultiplier reports whether some words go on as those of a multiplier do: "VERB by NUMBER".
func resemblesMultiplier(words []byte) bool {
	_, words = text.Word(words)
	by, words := text.Word(words)
	number, _ := text.Word(words)
	return text.Is(by, "by") && len(number) > 0 && consistsOf(number[:1], "+-.")
}

// hasForeignBlank reports whether a comment looks like a counting line, but has a
// blank beyond ASCII before its first number, as a web page or a PDF leaves it.
func hasForeignBlank(line []byte) bool {
	isBlank := func(r rune) bool { return unicode.IsSpace(r) || r == utf8.RuneError }
	head := line[:max(0, bytes.IndexAny(line, "0123456789"))]
	if !bytes.ContainsFunc(head, func(r rune) bool { return r >= utf8.RuneSelf && isBlank(r) }) {
		return false
	}
	words := bytes.FieldsFunc(head, isBlank)
	return len(words) > 1 && slices.Contains([]string{"p", "ind", "must", "weights", "max"}, string(bytes.ToLower(words[1])))
}

// consistsOf reports whether s is not empty, and has only digits and these signs.
func consistsOf(s []byte, signs string) bool {
	return len(s) > 0 && len(bytes.TrimLeft(s, "0123456789"+signs)) == 0
}

// endsInZero reports whether the last word of s is 0. No blank may follow it.
func endsInZero(s []byte) bool {
	return string(s[bytes.LastIndexAny(s, " \t")+1:]) == "0"
}

// firstLine returns the line of the first comment of a form, or 0.
func (c *counting) firstLine(f form) int {
	if len(c.tools[f]) == 0 {
		return 0
	}
	return c.tools[f][0].line
}

// eachToolLine calls read for the comments of a form, up to its first error.
func (r *reader) eachToolLine(f form, read func(rest []byte) error) error {
	for _, l := range r.counting.tools[f] {
		r.line = l.line
		if err := read(l.rest); err != nil {
			return err
		}
	}
	return nil
}

// refuseOtherProblems refuses the lines that ask for something other than a count.
func (r *reader) refuseOtherProblems() error {
	c := &r.counting
	var maximum, distribution error
	if line := c.firstLine(maxForm); line != 0 {
		maximum = text.Errorf(line, `a "c max" line: Max#SAT is not supported`)
	}
	if line := c.firstLine(distributionForm); line != 0 {
		distribution = text.Errorf(line, `a "c p distribution" line: counting over distributions is not supported`)
	}
	semiring := r.eachToolLine(semiringsForm, r.checkSemirings)
	return cmp.Or(r.Refuses(parsed.Release1, maximum), r.Refuses(parsed.Release1, distribution), r.Refuses(parsed.Release2, semiring))
}

// checkSemirings refuses aspmc's list of semirings, unless it asks for a sum of products.
func (r *reader) checkSemirings(names []byte) error {
	name, rest := text.Word(names)
	switch {
	case atLineEnd(names):
	case string(name) != "aspmc.semirings.probabilistic":
		return text.Errorf(r.line, `"c p semirings" asks for %s, and only the probabilistic semiring is a count`, text.Quote(name))
	case !atLineEnd(rest):
		return text.Errorf(r.line, `"c p semirings" asks for several semirings, and only the probabilistic one alone is a count`)
	}
	return nil
}

// readWeightLists adds the weights of "c weights" lines to the others.
func (r *reader) readWeightLists() error {
	c := &r.counting
	line := c.firstLine(weightsForm)
	if line == 0 || !r.Heeds(parsed.Release1, line, "this list of weights") {
		return nil
	}
	c.byLiteral = true
	return r.eachToolLine(weightsForm, func(rest []byte) error {
		if c.typeLine != 0 && !c.weighted {
			return c.notWeighted(r.line)
		}
		for i := range 2 * r.Variables {
			var word []byte
			word, rest = text.Word(rest)
			if len(word) == 0 {
				return text.Errorf(r.line, `"c weights" needs two weights for each of the %d variables, but has %d in all`, r.Variables, i)
			}
			l := problem.Lit(i/2 + 1)
			if i%2 == 1 {
				l = -l
			}
			if err := r.addWeight(l, word); err != nil {
				return err
			}
		}
		if !atLineEnd(rest) {
			return text.Errorf(r.line, `"c weights" has more than two weights for each of the %d variables`, r.Variables)
		}
		return nil
	})
}

// readOptional returns the variables of "c p optshow" lines that are not shown.
// The shown ones are said to determine them, so showing one of them changes the
// count only by its weights. Those that have any other than 1 and 1 are shown.
func (r *reader) readOptional() (unweighted varSet, err error) {
	c := &r.counting
	isOne := func(w *big.Rat) bool { return w != nil && w.Cmp(big.NewRat(1, 1)) == 0 }
	var weighted []mention
	err = r.eachToolLine(optshowForm, func(rest []byte) error {
		return r.eachVariable(rest, func(x problem.Lit) {
			ifTrue, ifFalse := c.weightOf[x], c.weightOf[-x]
			switch {
			case c.byShow.has(x), c.byInd.has(x):
			case ifTrue == nil && ifFalse == nil, isOne(ifTrue) && isOne(ifFalse):
				unweighted.add(x)
			default:
				weighted = append(weighted, mention{x, r.line})
			}
		})
	})
	if len(weighted) > 0 && r.Heeds(parsed.Release1, weighted[0].line, "the weights of this line's variables") {
		c.optional = weighted
	}
	return unweighted, r.Refuses(parsed.Release1, err)
}

// multiply applies a preprocessor's multiplier M, as one more counted variable
// that is in no clause and weighs M/2 either way.
func (r *reader) multiply() error {
	product := big.NewRat(1, 1)
	for _, f := range []form{multiplyForm, shiftForm} {
		m, malformed := r.multiplier(f)
		if err := r.Refuses(parsed.Release1, malformed); err != nil {
			return err
		}
		if malformed != nil || m.Cmp(big.NewRat(1, 1)) == 0 {
			continue
		}
		if r.Heeds(parsed.Release1, r.counting.firstLine(f), "this multiplier") {
			product.Mul(product, m)
		}
	}
	if product.Cmp(big.NewRat(1, 1)) == 0 {
		return nil
	}
	r.Weighted = r.Weighted || !product.IsInt() || product.Sign() < 0
	x, half := r.b.NewVar(), product.Mul(product, big.NewRat(1, 2))
	r.b.Weight(x, half, half)
	if cmp.Or(r.counting.showLine, r.counting.indLine) != 0 {
		r.b.Show(x)
	}
	return text.At(cmp.Or(r.counting.firstLine(multiplyForm), r.counting.firstLine(shiftForm)), r.b.Err())
}

// multiplier returns the value of the lines of one form, or 1 if there are none.
func (r *reader) multiplier(f form) (*big.Rat, error) {
	lines := r.counting.tools[f]
	if len(lines) == 0 {
		return big.NewRat(1, 1), nil
	}
	line := lines[0].line
	word, _ := text.Word(lines[0].rest)
	for _, l := range lines {
		switch again, rest := text.Word(l.rest); {
		case isComplex(l.rest):
			return nil, text.At(l.line, errComplex)
		case len(again) == 0 || !atLineEnd(rest):
			return nil, text.Errorf(l.line, "malformed multiplier: expected one number and an optional 0")
		case !bytes.Equal(again, word): // tools keep the last, and a person may mean both
			return nil, text.Errorf(l.line, "a second multiplier; the first is on line %d", line)
		}
	}
	exponent, isPower := word, f == shiftForm
	if !isPower {
		exponent, isPower = bytes.CutPrefix(word, []byte("2**"))
	}
	switch k, ok := text.Natural(exponent); {
	case !isPower && len(word) > maxMultiplierLength:
		return nil, text.Limit(line, maxMultiplierLength, "characters in a multiplier")
	case !isPower:
		if err := r.Budget.Spend(int64(len(word))*int64(len(word))/128, 0); err != nil {
			return nil, text.At(line, err)
		}
		m, err := parseNumber(word, "multiplier")
		return m, text.At(line, err)
	case !ok:
		return nil, text.Errorf(line, "malformed multiplier: %s is not a number of doublings", text.Quote(exponent))
	case k > maxDoublings:
		return nil, text.Limit(line, maxDoublings, "doublings in a multiplier")
	default:
		return new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(k))), nil
	}
}

// warnOfToolLines points at the comments that may change the count in another tool.
func (r *reader) warnOfToolLines(counted func(problem.Lit) bool) {
	c := &r.counting
	unknown := c.tools[unknownForm]
	if len(unknown) == 0 && c.firstLine(semiringsForm) == 0 {
		unknown = c.tools[quantifyForm] // it gives variables to semirings, which is idle where there is one
	}
	if len(unknown) > 0 {
		r.Warn(unknown[0].line, "%s is taken as a comment, but may change the count in another tool", text.Quote(unknown[0].whole))
	}
	mayBeVariables := func(l toolLine) bool {
		n, lone := text.Natural(l.rest)
		return !lone || n <= r.Variables
	}
	if i := slices.IndexFunc(c.tools[projectionForm], mayBeVariables); i >= 0 {
		l := c.tools[projectionForm][i]
		r.Warn(l.line, `%s is taken as a comment; if it is a projection, write it as "c p show"`, text.Quote(l.whole))
	}
	var contradicted tally
	_ = r.eachToolLine(existForm, func(rest []byte) error { // a malformed one is prose
		return r.eachVariable(rest, func(x problem.Lit) {
			if counted(x) {
				contradicted.add(mention{x, r.line})
			}
		})
	})
	if contradicted.cases > 0 {
		r.Warn(contradicted.line, `variable %d is counted, though "c p exist" names it; only show lines project`, contradicted.lit)
	}
}
