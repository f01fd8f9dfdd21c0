package split

import "github.com/sumcert/sumcert/engine/prover/internal/search/sat"

// backbone returns open literals that hold in all models of what is left, and
// false if there is no model, as far as a little clause learning shows. Branching
// on one of them would waste a part, and the part's own solver will find them too.
//
// The solver is new each time, so the result does not depend on earlier calls.
func (f *formula) backbone(effort int64) (lits []Lit, satisfiable bool) {
	if f.conflict {
		return nil, false
	}
	var solver *sat.Solver
	var vars []Lit // by the solver's numbers
	satisfiable = true
	f.within(effort, func(spend func(int)) {
		solver = sat.New(spend)
		number := make([]sat.Lit, len(f.value)) // 0 for none, else the negative literal
		var clause []sat.Lit
		eachOpen(f.clauses, f.value, true, func(open []Lit) {
			clause = clause[:0]
			for _, l := range open {
				if number[l.Var()] == 0 {
					number[l.Var()], vars = solver.NewVar().Not(), append(vars, l.Var())
				}
				clause = append(clause, number[l.Var()])
				if l > 0 {
					clause[len(clause)-1] = number[l].Not()
				}
			}
			solver.Add(clause...)
		})
		satisfiable = solver.Solve()
		if satisfiable {
			solver.FindBackbone()
		}
	})
	for i, x := range vars {
		if positive := sat.Lit(2 * i); solver.IsFixed(positive) {
			lits = append(lits, x)
		} else if solver.IsFixed(positive.Not()) {
			lits = append(lits, -x)
		}
	}
	return lits, satisfiable
}

// within runs a computation, and breaks it off once it has spent more than so much.
func (f *formula) within(most int64, compute func(spend func(work int))) {
	type spent struct{}
	defer func() {
		if cause := recover(); cause != nil && cause != (spent{}) {
			panic(cause)
		}
	}()
	compute(func(work int) {
		most, f.work = most-int64(work), f.work+int64(work)
		if most < 0 {
			panic(spent{})
		}
	})
}
