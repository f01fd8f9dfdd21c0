package argue

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// This file gives a turn's solver its clauses.

// isGiven reports whether the earlier turns decide a literal.
func (t *turn) isGiven(l Lit) bool {
	if t.blamesVariables {
		return t.graph.Vertices[l.Var()].Operands == nil
	}
	return t.turnOfLit(l) < t.number && l.Var() != t.graph.True
}

// isLater reports whether a narrow turn takes a literal for granted: it would be
// true if both literals of each later variable were, whatever the others are.
// For that, a literal reaches as far as its variable's turn, a conjunction as
// its nearest operand, and a disjunction as its furthest. A copy is no later variable.
func (t *turn) isLater(l Lit) bool {
	if !t.Narrow {
		return false
	}
	t.reaches = memory.Double(t.reaches, len(t.graph.Vertices)-len(t.reaches))
	for _, v := range t.graph.Vertices[len(t.reaches):] {
		var reach [2]int32 // by sign
		if len(v.Operands) > 0 {
			reach[0] = int32(len(t.turns))
		} else if v.Original == 0 && int(v.Rank) < len(t.turnOf) {
			reach = [2]int32{int32(t.turnOf[v.Rank]), int32(t.turnOf[v.Rank])}
		}
		for _, l := range v.Operands {
			operand := t.reaches[l.Var()]
			reach = [2]int32{min(reach[0], operand[sign(l)]), max(reach[1], operand[sign(-l)])}
		}
		t.reaches = append(t.reaches, reach)
	}
	return int(t.reaches[l.Var()][sign(l)]) > t.number
}

// require gives the solver a lemma, and the clauses of the conjunctions in it.
func (t *turn) require(lemma []Lit, name int32) {
	if slices.ContainsFunc(lemma, t.isLater) {
		return
	}
	if len(lemma) == 1 {
		t.requireUnit(lemma[0], name)
	} else {
		t.add(name, lemma...)
	}
	t.addPending()
}

func (t *turn) addPending() {
	for len(t.pending) > 0 {
		l := t.pending[len(t.pending)-1]
		t.pending = t.pending[:len(t.pending)-1]
		if l < 0 {
			t.add(t.note(fact{kind: whole, vertex: -l, premise: noPremise}), append(t.opposites(-l), -l)...)
			continue
		}
		for _, operand := range t.parts(l) {
			t.add(t.note(fact{kind: part, vertex: l, other: operand, premise: noPremise}), -l, operand)
		}
	}
}

// requireUnit takes a true literal apart, so that it needs no variable.
func (t *turn) requireUnit(l Lit, name int32) {
	switch {
	case t.graph.Vertices[l.Var()].Operands == nil || t.isGiven(l):
		t.add(name, l)
	case t.isRequired(l):
	case l < 0:
		t.add(t.note(fact{kind: whole, vertex: -l, premise: name}), t.opposites(-l)...)
	default:
		for _, operand := range t.parts(l) {
			t.requireUnit(operand, t.note(fact{kind: part, vertex: l, other: operand, premise: name}))
		}
	}
}

// isRequired reports whether it has been called for l before.
func (t *turn) isRequired(l Lit) bool {
	t.spend(4)
	before := t.required[l]
	t.required[l] = true
	return before
}

func (t *turn) opposites(x Lit) []Lit {
	operands := t.graph.Vertices[x].Operands
	lits := make([]Lit, len(operands), len(operands)+1)
	for i, l := range operands {
		lits[i] = -l
	}
	return lits
}

// parts returns the operands of a conjunction that the solver needs. Those that
// are given become one, so that a lemma asks for all of them and not just for one that was false.
func (t *turn) parts(x Lit) []Lit {
	operands := t.graph.Vertices[x].Operands
	if t.blamesVariables {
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
	return append(parts, t.graph.And(givens...))
}

func (t *turn) add(name int32, lits ...Lit) {
	t.clause = t.clause[:0]
	for _, l := range lits {
		t.clause = append(t.clause, t.inner(l))
	}
	t.spend(4 * len(lits))
	t.solver.AddNamed(name, t.clause)
}

// inner returns the solver's literal for l, which is about to be used in a clause.
func (t *turn) inner(l Lit) sat.Lit {
	e, found := t.encoded[l.Var()]
	if !found {
		e.positive, t.vertices = t.solver.NewVar(), append(t.vertices, l.Var())
	}
	if !e.used[sign(l)] {
		e.used[sign(l)] = true
		t.encoded[l.Var()] = e
		if t.isGiven(l) {
			t.given, t.isSorted = append(t.given, given{l, e.positive ^ sign(l), int32(t.turnOfLit(l))}), false
		} else if t.graph.Vertices[l.Var()].Operands != nil {
			t.pending = append(t.pending, l)
		}
	}
	return e.positive ^ sign(l)
}
