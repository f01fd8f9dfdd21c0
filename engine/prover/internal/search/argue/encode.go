package argue

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
)

// This file gives a turn's solver its clauses.

// An encoding is what a solver knows of a vertex. Each field is by sign.
type encoding struct {
	inner      [2]sat.Lit // opposite literals, or two conditions if the vertex is given
	isUsed     [2]bool    // it is in a clause
	isRequired [2]bool    // it has been taken apart
}

func signOf(l Lit) uint32 { return uint32(l) >> 31 }

// literal returns the solver's literal for one that is not given, if it has any.
func (e *encoding) literal(l Lit) (inner sat.Lit, isEncoded bool) {
	return e.inner[signOf(l)], e.isUsed[0] || e.isUsed[1]
}

// require gives the solver a lemma, and the clauses of the conjunctions in it.
func (t *turn) require(lemma []Lit, name int32) {
	if slices.ContainsFunc(lemma, t.isLater) {
		return
	}
	if len(lemma) == 1 {
		t.requireUnit(lemma[0], name)
	} else {
		t.addClause(name, lemma)
	}
	t.addPending()
}

func (t *turn) addPending() {
	for len(t.pending) > 0 {
		l := t.pending[len(t.pending)-1]
		t.pending = t.pending[:len(t.pending)-1]
		unless := t.encoded.at(l).inner[signOf(-l)]
		if l < 0 {
			t.addWhole(t.note(fact{kind: whole, vertex: -l, premise: noPremise}), -l, unless)
			continue
		}
		for _, operand := range t.parts(l) {
			t.addClause(t.note(fact{kind: part, vertex: l, other: operand, premise: noPremise}), []Lit{operand}, unless)
		}
	}
}

// requireUnit takes a true literal apart, so that it needs no variable.
func (t *turn) requireUnit(l Lit, name int32) {
	if !t.isConjunction(l) || t.isGiven(l) {
		t.addClause(name, []Lit{l})
		return
	}
	isRequired := &t.encoded.at(l).isRequired[signOf(l)]
	if *isRequired {
		return
	}
	*isRequired = true
	if l < 0 {
		t.addWhole(t.note(fact{kind: whole, vertex: -l, premise: name}), -l)
		return
	}
	for _, operand := range t.parts(l) {
		t.requireUnit(operand, t.note(fact{kind: part, vertex: l, other: operand, premise: name}))
	}
}

// parts returns the operands of a conjunction that the solver needs. Those that
// are given become one, so that a lemma asks for all of them and not just for one that was false.
func (t *turn) parts(x Lit) []Lit {
	operands := t.operands(x)
	if t.isClosing || !slices.ContainsFunc(operands, t.isGiven) && !slices.ContainsFunc(operands, t.isLater) {
		return operands
	}
	t.spend(len(operands) / 2)
	var givens, parts []Lit
	for _, l := range operands {
		if t.isGiven(l) {
			givens = append(givens, l)
		} else if !t.isLater(l) {
			parts = append(parts, l)
		}
	}
	if len(givens) == 0 {
		return parts
	}
	return append(parts, t.and(givens...))
}

// addWhole is addClause for the opposites of a conjunction's operands.
func (t *turn) addWhole(name int32, x Lit, more ...sat.Lit) {
	t.stack = t.stack[:0]
	for _, l := range t.operands(x) {
		t.stack = append(t.stack, -l)
	}
	t.addClause(name, t.stack, more...)
}

// addClause gives the solver a clause, of which some literals may be its own already.
func (t *turn) addClause(name int32, lits []Lit, more ...sat.Lit) {
	t.clause, t.givens = append(t.clause[:0], more...), t.givens[:0]
	for _, l := range lits {
		if t.isGiven(l) {
			t.givens = append(t.givens, l)
		} else {
			t.clause = append(t.clause, t.inner(l))
		}
	}
	if len(t.givens) > 0 {
		t.clause = append(t.clause, t.conditionOf(t.givens))
	}
	t.spend(2 * len(lits))
	t.solver.AddNamed(name, t.clause)
}

// inner returns the solver's literal for one that is not given, and is about to be used in a clause.
func (t *turn) inner(l Lit) sat.Lit {
	e, sign := t.encoded.at(l), signOf(l)
	if e.isUsed[sign] {
		return e.inner[sign]
	}
	if !e.isUsed[1-sign] {
		positive := t.newVariable(l.Var())
		e.inner = [2]sat.Lit{positive, positive.Not()}
	}
	e.isUsed[sign] = true
	if t.isConjunction(l) {
		t.pending = append(t.pending, l)
	}
	return e.inner[sign]
}

func (t *turn) newVariable(x Lit) sat.Lit {
	t.meanings = append(t.meanings, x)
	if t.isConjunction(x) {
		return t.solver.NewGate()
	}
	return t.solver.NewVar()
}
