package method

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/analyse/preprocess"
)

// Rewriting has changed little unless it removes one literal in so many. With a
// higher number, more runs repeat what one on the plain clauses does.
const noticeableShare = 32

// Rewritten is a method that rewrites the clauses, and hands them on to another.
// It needs version 2 of the format.
type Rewritten struct {
	Techniques preprocess.Options
	Then       Method

	// OnlyIfShorter makes it withdraw if rewriting changes little. Set it if the
	// portfolio also runs the other method on the clauses as they are.
	OnlyIfShorter bool
}

// Solve implements [Method].
func (m Rewritten) Solve(d *Draft) Result {
	before := d.literals()
	d.continueWith(d.Task.Rewrites.Steps(d.formula, m.Techniques, d.Spend))
	switch {
	case d.Ended():
		return Finish()
	case m.OnlyIfShorter && d.literals() > before-before/noticeableShare:
		return Withdraw("rewriting changes little")
	}
	return m.Then.Solve(d)
}

// literals returns the variables of all factors, added up.
func (d *Draft) literals() (n int) {
	for _, scope := range d.scopes {
		n += len(scope)
	}
	return n
}

// formula returns the clauses for the preprocessor. They must have no fixed variable.
func (d *Draft) formula() preprocess.Formula {
	f := preprocess.Formula{Clauses: make([][]Lit, len(d.Factors)), Ranks: slices.Clone(d.Ranks), Frozen: make([]bool, len(d.vars))}
	if !d.Task.Problem.Counting {
		f.Outermost = d.Outermost()
	}
	for x := range d.Task.Weights.Weights {
		f.Frozen[x] = true
	}
	for id := range d.FactorCount() {
		if clause, ok := d.Clause(id); ok {
			f.Clauses[id] = clause
			continue
		}
		for _, x := range d.scopes[id] {
			f.Frozen[x] = true
		}
	}
	return f
}
