package dimacs

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/internal/text"
)

// checkCountingLines refuses lines that contradict each other or the header,
// whatever the question.
func (r *reader) checkCountingLines() error {
	c := &r.counting
	weightLine, showLine := cmp.Or(c.weightLine, c.oldWeightLine), cmp.Or(c.showLine, c.indLine)
	switch {
	case c.weightLine != 0 && c.oldWeightLine != 0:
		return text.Errorf(max(c.weightLine, c.oldWeightLine), `"w" and "c p weight" lines in one file: they disagree on missing weights`)
	case r.header.dialect == pcnf && c.oldWeightLine != 0:
		return text.Errorf(c.oldWeightLine, `a "w" line needs the header "p wcnf" or "p cnf"`)
	case r.header.dialect == wcnf && c.weightLine != 0:
		return text.Errorf(c.weightLine, `"c p weight" needs the header "p cnf"`)
	case r.header.dialect == wcnf && c.oldWeightLine == 0:
		// Its clauses would start with their weights, which look like literals.
		return text.Errorf(r.header.line, `"p wcnf" without a "w" line: %w`, errMaxSAT)
	case r.header.dialect == cnf && r.header.hasShown && showLine == 0:
		return text.Errorf(r.header.line, "the header has a third number, but there is no show line")
	case c.typeLine != 0 && !c.weighted && weightLine != 0:
		return c.notWeighted(weightLine)
	case c.typeLine != 0 && !c.projected && showLine != 0 && r.Reading == parsed.Release1:
		return text.Errorf(showLine, "a show line, but the counting type on line %d is not projected", c.typeLine)
	case r.isCachet():
		return r.checkCachet()
	}
	return nil
}

func (c *counting) notWeighted(line int) error {
	return text.Errorf(line, "a weight, but the counting type on line %d is not weighted", c.typeLine)
}

func (r *reader) isCachet() bool {
	return r.header.dialect == cnf && r.counting.oldWeightLine != 0 && !r.counting.byLiteral
}

func (r *reader) checkCachet() error {
	for _, w := range r.counting.weights {
		if w.lit < 0 || !isProbability(w.value) && !isMinusOne(w.value) {
			return text.Errorf(w.line, `under "p cnf", a "w" line takes a variable and a probability or -1; for weights of literals, give both signs or use "c p weight"`)
		}
	}
	return nil
}

func isProbability(w *big.Rat) bool { return w.Sign() >= 0 && w.Num().Cmp(w.Denom()) <= 0 }

func isMinusOne(w *big.Rat) bool { return w.IsInt() && w.Num().IsInt64() && w.Num().Int64() == -1 }

func complement(w *big.Rat) *big.Rat { return new(big.Rat).Sub(big.NewRat(1, 1), w) }

// askCount gives the builder the prefix, the projection, the weights and the multiplier.
func (r *reader) askCount() error {
	if err := cmp.Or(r.refuseOtherProblems(), r.readWeightLists(), r.checkRange()); err != nil {
		return err
	}
	// The builder counts what is outside the prefix, unless some variables are shown.
	_, inner := r.prefix.SplitOuter()
	inner.Declare(&r.b)
	var hidden varSet
	for _, block := range inner {
		for _, x := range block.Vars {
			hidden.add(x)
		}
	}
	counted := func(x problem.Lit) bool { return !hidden.has(x) }

	c := &r.counting
	var weightless varSet
	switch showLine := cmp.Or(c.showLine, c.indLine); {
	case showLine != 0:
		var err error
		weightless, err = r.readOptional()
		if err != nil {
			return err
		}
		shown, err := r.show(hidden)
		if err != nil {
			return err
		}
		counted = shown.has
	case r.header.dialect == pcnf:
		return text.Errorf(r.header.line, `"p pcnf" without a "vp" line: write "vp 0" to show no variable`)
	case c.projected:
		return text.Errorf(c.typeLine, `a projected count without a show line: write "c p show 0" to show no variable`)
	default:
		r.Projected = len(inner) > 0
	}

	r.Weighted = c.weighted || len(c.weights) > 0
	r.warnOfHiddenWeights(func(x problem.Lit) bool { return counted(x) || weightless.has(x) })
	r.warnOfToolLines(counted)
	weigh := r.weigh
	if r.isCachet() {
		weigh = r.weighAsCachet
	}
	if err := weigh(counted); err != nil {
		return err
	}
	return r.multiply()
}

// checkRange refuses variables above the header's count. Whether those in
// between exist would be a guess, and each doubles the answer.
func (r *reader) checkRange() error {
	above := r.above
	note := func(m mention) {
		if int(variable(m.lit)) > r.Variables && (above.line == 0 || m.line < above.line) {
			above = m
		}
	}
	for _, m := range r.counting.shown {
		note(m)
	}
	for _, w := range r.counting.weights {
		note(w.mention)
	}
	if above.line == 0 {
		return nil
	}
	return text.Errorf(above.line, "variable %d is above the header's count of %d, which a model count depends on; correct the header",
		variable(above.lit), r.Variables)
}

// show passes the shown variables to the builder and returns them.
func (r *reader) show(hidden varSet) (varSet, error) {
	c := &r.counting
	var set varSet
	var vars []problem.Lit
	listed := 0 // in show lines
	for i, m := range slices.Concat(c.shown, c.optional) {
		if hidden.has(m.lit) {
			return nil, text.Errorf(m.line, "variable %d is shown, but is not in the outermost existential block", m.lit)
		}
		if set.add(m.lit) {
			vars = append(vars, m.lit)
		}
		if i < len(c.shown) {
			listed = len(vars)
		}
	}
	r.b.Show(vars...)
	plainType := c.typeLine != 0 && !c.projected
	r.Projected = !plainType || len(vars) < r.Variables
	if r.Projected && plainType {
		r.Warn(cmp.Or(c.showLine, c.indLine), "the counting type on line %d is not projected, but only the shown variables are counted", c.typeLine)
	}
	if c.showLine != 0 && c.indLine != 0 && !slices.Equal(c.byShow, c.byInd) {
		r.Warn(c.indLine, `"c ind" and the other show lines name different variables; all of them are counted`)
	}
	if r.header.hasShown && r.header.shown != listed {
		r.Warn(r.header.line, "the header says %d shown variables, but the file has %d", r.header.shown, listed)
	}
	return set, nil
}

// A tally remembers the first of some cases and how many there are.
type tally struct {
	mention
	cases int
}

func (t *tally) add(m mention) {
	t.cases++
	if t.cases == 1 {
		t.mention = m
	}
}

func (r *reader) warnOfHiddenWeights(counted func(problem.Lit) bool) {
	var ignored tally
	for _, w := range r.counting.weights {
		if !counted(variable(w.lit)) {
			ignored.add(w.mention)
		}
	}
	if ignored.cases > 0 {
		r.Warn(ignored.line, "the weight of %d is ignored, as its variable is outside the projection%s", ignored.lit, parsed.Others(ignored.cases))
	}
}

// weigh passes on weights that are given literal by literal.
func (r *reader) weigh(counted func(problem.Lit) bool) error {
	var completed tally
	for _, w := range r.counting.weights {
		other, paired := r.counting.weightOf[-w.lit]
		forced := r.unitsLike(w.lit).has(variable(w.lit)) // then the other weight is of no account
		switch {
		case !counted(variable(w.lit)), paired && w.lit < 0:
			continue
		case paired:
		case r.header.dialect == wcnf:
			other = big.NewRat(1, 1)
		case r.counting.oldWeightLine != 0 && !forced:
			return text.Errorf(w.line, `literal %d needs a "w" line too: tools disagree on its default weight`, -w.lit)
		case isProbability(w.value):
			other = complement(w.value)
			if !forced {
				completed.add(w.mention)
			}
		case forced && r.Reading != parsed.Release1:
			other = big.NewRat(1, 1)
		default:
			return text.Errorf(w.line, "the weight of %d is outside [0, 1], so %d needs a weight too", w.lit, -w.lit)
		}
		if w.lit > 0 {
			r.b.Weight(w.lit, other, w.value)
		} else {
			r.b.Weight(-w.lit, w.value, other)
		}
		if err := r.b.Err(); err != nil {
			return text.At(w.line, err)
		}
	}
	if completed.cases > 0 {
		r.Warn(completed.line, "literal %d has no weight, and gets 1 minus that of %d%s", -completed.lit, completed.lit, parsed.Others(completed.cases))
	}
	return nil
}

// weighAsCachet passes on weights that are given as one probability per variable.
func (r *reader) weighAsCachet(counted func(problem.Lit) bool) error {
	line, half := r.counting.oldWeightLine, big.NewRat(1, 2)
	var missing tally
	for x := problem.Lit(1); int(x) <= r.Variables && r.b.Err() == nil; x++ {
		switch p, given := r.counting.weightOf[x]; {
		case !counted(x):
		case !given:
			r.b.Weight(x, half, half)
			missing.add(mention{x, line})
		case !isMinusOne(p):
			r.b.Weight(x, complement(p), p)
		}
	}
	if missing.cases > 0 {
		r.Warn(line, `variable %d has no "w" line, and gets the weights 1/2 and 1/2 as in Cachet%s`, missing.lit, parsed.Others(missing.cases))
	}
	return text.At(line, r.b.Err())
}
