// Package preprocess simplifies the clauses of a formula, and returns what it
// did as steps of a plan. It is untrusted.
//
// It keeps its own copy of the clauses, numbered as the plan's factors are, so
// it needs no plan and no diagram. Its steps keep the value of a formula, the
// weighted count and the witness alike. Most need version 2 of the format.
package preprocess

import (
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// A Lit is a variable or its negation.
type Lit = model.Lit

// A Formula is the state of a plan in which no variable has been hoisted, and no
// lemma is remembered.
type Formula struct {
	// Clauses has, by factor, the literals of each that is one clause, ascending
	// by variable, and nil for the others. None is fixed. It is not changed.
	Clauses [][]Lit
	Ranks   []model.Rank // by variable
	// Frozen marks the variables that are weighted or are in another kind of
	// factor. They may be fixed, and are never eliminated.
	Frozen []bool
	// Outermost is the rank that a witness assigns, or 0 when counting.
	Outermost model.Rank
}

// Options choose the techniques. Unit propagation, pure literals and universal
// reduction are always used.
type Options struct {
	Equivalences bool // replace a variable by a literal that binary clauses make equal to it
	Probe        bool // fix the literals whose opposites fail by unit propagation
	Subsume      bool // remove subsumed clauses, and strengthen by self-subsumption
	Vivify       bool // shorten or remove clauses by unit propagation
	Block        bool // remove blocked clauses and literals, and with Vivify those that have QRAT
	Eliminate    bool // resolve on existential variables
	Counted      bool // with Eliminate, also on counted variables that a gate dictates
	Growth       int  // how many clauses an elimination may add, in the last round
	Unguard      bool // at the end, free the gates that hold only under a condition
	Complete     bool // at the end, add the other half of gates that are encoded in one direction

	Effort int // the work after which no further technique starts; a round may pass it a little
}

// A Result is a simplified formula, and the way to it.
type Result struct {
	Steps   []plan.Step
	Clauses [][]Lit // by factor, as in Formula
}

// Simplify applies the techniques until they find nothing more or the effort is
// used up. It stops early at a clause that settles the answer: an empty one, or
// one of outermost universal variables alone. spend may panic to stop it.
func Simplify(f Formula, options Options, spend func(work int)) Result {
	s := newSimplifier(f, options, spend)
	s.propagate()
	for growth := 0; s.active(); {
		before := len(s.steps)
		s.round(growth)
		// A round that changes little is taken for a fixed point.
		if len(s.steps)-before > s.live/128 {
			continue
		}
		if growth >= s.Growth {
			break
		}
		growth = min(s.Growth, max(2, 4*growth))
		s.touchAll()
	}
	if s.Unguard && !s.settled {
		s.unguard()
	}
	if s.Complete && !s.settled {
		s.complete()
	}
	return Result{s.steps, s.clauses}
}

func (s *simplifier) round(growth int) {
	for _, pass := range []struct {
		wanted bool
		run    func()
	}{
		{s.Equivalences, s.substituteEquivalent},
		{s.Subsume, s.subsume},
		{s.Block, s.removeBlocked},
		{s.Eliminate, func() { s.eliminate(growth) }},
		{s.Probe, s.probe},
		{s.Vivify, s.vivify},
	} {
		if pass.wanted && s.active() {
			pass.run()
		}
	}
}
