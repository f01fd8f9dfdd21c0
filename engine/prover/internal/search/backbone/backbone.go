// Package backbone is the scout that finds the literals that hold in all models
// of the clauses, or that there is no model. It is untrusted.
//
// Clause learning can find these where the diagrams would grow too large before
// they showed them.
package backbone

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
)

// A Lit is a variable or its negation.
type Lit = model.Lit

const (
	// briefSearch is the work up to which a search for a count often pays. It has
	// twice its share until then, and after that loses half with each doubling.
	briefSearch                     = 1 << 24
	highestPriority, lowestPriority = 1, -3

	// After a long search, the race starts again only if one variable in so many is
	// fixed. With a higher number, the other runs lose their work for a smaller gain.
	variablesPerLiteral = 64
)

// Method derives the backbone as lemmas, and adopts it.
type Method struct{}

// Solve implements [method.Method].
func (Method) Solve(d *method.Draft) method.Result {
	var solver *sat.Solver
	var spent int64
	solver = sat.New(func(work int) {
		spent += int64(work)
		d.Meter.Held = solver.Bytes()
		if d.Task.Problem.Counting {
			doublings := bits.Len64(uint64(spent / briefSearch))
			d.Meter.Priority = method.Priority(max(lowestPriority, highestPriority-doublings))
		}
		d.Spend(work)
	})
	solver.Record()
	vars := load(d, solver)
	solver.FindBackbone()
	lemmas, results := solver.Derivation()
	if results == nil {
		return method.Withdraw("no literal holds in all models")
	}
	if spent > 2*briefSearch && len(results) < d.Left()/variablesPerLiteral && solver.Solve() {
		return method.Withdraw("a few literals are not worth starting a long race again")
	}
	for _, lemma := range lemmas {
		d.Do(plan.Lemma, clauseOf(lemma.Lits, vars), lemma.Hints...)
	}
	for _, name := range results {
		d.Do(plan.Adopt, nil, name)
	}
	return method.Find()
}

// load gives the solver the clauses, and returns the variables by its numbers.
func load(d *method.Draft, solver *sat.Solver) (vars []Lit) {
	positive := make([]sat.Lit, d.LastVariable()+1)
	for x := Lit(1); x <= d.LastVariable(); x++ {
		if d.Occurs(x) {
			positive[x], vars = solver.NewVar(), append(vars, x)
		}
	}
	for id := range d.FactorCount() {
		clause, ok := d.Clause(id)
		if !ok {
			continue
		}
		lits := make([]sat.Lit, len(clause))
		for i, l := range clause {
			lits[i] = positive[l.Var()]
			if l < 0 {
				lits[i] = lits[i].Not()
			}
		}
		solver.AddNamed(id, lits)
	}
	return vars
}

// clauseOf translates a solver's clause back.
func clauseOf(lits []sat.Lit, vars []Lit) []Lit {
	clause := make([]Lit, len(lits))
	for i, l := range lits {
		clause[i] = vars[l/2]
		if l%2 == 1 {
			clause[i] = -clause[i]
		}
	}
	slices.SortFunc(clause, func(a, b Lit) int { return cmp.Compare(a.Var(), b.Var()) })
	return clause
}
