// Package reference is a second checker, for tests only. It follows
// docs/format.md and docs/input.md line by line and shares no code with the
// rest of the module, so that where the two checkers agree, the specification
// says what the real one does.
//
// It is plain and slow, keeps no limit on work, and reads only well-formed
// formulas. Do not give it files from strangers.
package reference

import (
	"bytes"
	"math/big"
)

// A Rule names one condition of the specification, as in the index of
// testdata/vectors.
type Rule string

// A Reason is the class of a failure, in the words of the specification.
type Reason string

// The reasons.
const (
	Damaged      Reason = "damaged file"
	NewerFormat  Reason = "newer format version"
	OtherFormula Reason = "another formula"
	FalseClaim   Reason = "false claim"
	IllegalStep  Reason = "illegal step"
	PastLimit    Reason = "past a limit"
)

// A Refusal names the first rule that a proof breaks.
type Refusal struct {
	Reason Reason
	Rule   Rule
}

// A Statement is what a verified proof states.
type Statement struct {
	// True and False say that the formula is true or false or, when counting,
	// that it has a model or has none. Neither is set if that is left open.
	True, False bool
	Count       *big.Rat // nil when deciding
	Witness     []int    // nil unless the plan ends in witness

	Marginals map[int]*big.Rat // nil unless they are stated
}

// A Verdict holds either a Statement or a Refusal.
type Verdict struct {
	Statement *Statement
	Refusal   *Refusal
	// Uses names the kinds of step, gate and message in a verified proof, such
	// as "step join", so that tests can tell what the vectors cover.
	Uses []string
}

// Check judges a proof. A nil formula stands for the embedded one. The error
// says that there is no formula, or that the given one cannot be read.
func Check(formula, proof []byte) (v Verdict, err error) {
	// A failed require ends the whole check, so it unwinds to here and the
	// rules need no error paths.
	defer func() {
		failure := recover()
		if refusal, ok := failure.(Refusal); ok {
			v, err = Verdict{Refusal: &refusal}, nil
		} else if failure != nil {
			panic(failure)
		}
	}()

	content := &cursor{rest: openFrame(proof), judge: judge{reason: Damaged}}
	h := readHeader(content)

	embedded := formula == nil && len(h.formula) > 0
	if embedded {
		formula = h.formula
	}
	p, err := readFor(formula, h)
	content.require(err == nil || !embedded, "problem.embedded")
	if err != nil {
		return Verdict{}, err
	}
	v.Statement, v.Uses = checkContent(p, h, content, h.isSplit())
	return v, nil
}

// checkContent judges what follows the header, of a whole proof or of a part.
func checkContent(p *problem, h header, content *cursor, inParts bool) (s *Statement, used []string) {
	judge{reason: OtherFormula}.require(bytes.Equal(p.digest(), h.digest) && p.counting == h.counting, "problem.digest")
	total := p.total(h)
	t := newTranscript()
	t.absorb(h.bytes)
	switch {
	case inParts:
		s, used = checkSplit(p, h, total, content)
	case h.hasMarginals():
		s, used = checkMarginals(p, h, total, t, content)
	default:
		steps := decodePlan(h.plan, h.version)
		st := replay(p, steps, total, "")
		w := newWalk(st, t, content, "")
		w.run(total)
		s, used = st.statement(h, total), uses(steps, w)
	}
	content.require(bytes.Equal(content.take(32), t.squeeze()), "seal.equal")
	content.require(len(content.rest) == 0, "seal.last")
	return s, used
}

func uses(steps []step, w *walk) (kinds []string) {
	for _, s := range steps {
		kinds = append(kinds, "step "+shapes[s.kind].name)
	}
	for _, g := range w.plan.gates {
		if g.isLeaf() || len(w.claims[g]) > 0 {
			kinds = append(kinds, "gate "+string(g.kind))
		}
	}
	for kind := range w.seen {
		kinds = append(kinds, "message "+string(kind))
	}
	return kinds
}

// A judge tests the rules of one part of the specification.
type judge struct {
	reason Reason
	// waived is empty in Check. The generator of the vectors waives one rule to
	// write a proof that breaks that rule and keeps every other.
	waived Rule
}

func (j judge) require(holds bool, rule Rule) {
	if !holds && rule != j.waived {
		panic(Refusal{j.reason, rule})
	}
}

func (st *state) statement(h header, total *big.Int) *Statement {
	s := &Statement{True: total.Sign() != 0, False: total.Sign() == 0}
	if h.counting {
		s.Count = h.answer()
		for x := range st.problem.weights {
			w0, w1, _ := st.problem.scaled(x)
			if st.ending != stepRefute && (w0.Sign() <= 0 || w1.Sign() <= 0) {
				s.False = false
			}
		}
	}
	if st.ending == stepWitness {
		s.Witness = []int{}
		W := st.repaired()
		for x := 1; x <= st.problem.n; x++ {
			switch {
			case st.problem.rank[x] != st.outermost, st.problem.local.has(x):
			case W.has(x):
				s.Witness = append(s.Witness, x)
			default:
				s.Witness = append(s.Witness, -x)
			}
		}
	}
	return s
}
