package planner

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
)

// A plan that gives a witness may not eliminate outermost variables, but
// eliminating them is how values for them are found. So the run marks the
// point where only they are left, and goes on. If the formula is false, all
// steps stay. If it is true, the factors that were eliminated give the values,
// last first, and the plan is taken back to the mark.
type witness struct {
	marked bool
	steps  int          // at the mark
	open   []Lit        // the variables left at the mark
	trail  []dd.Operand // the factors from which variables were eliminated since
}

// isOutermost reports whether a witness would speak of variables of this rank.
func (r *run) isOutermost(rank model.Rank) bool { return !r.problem.Counting && rank <= r.Outermost() }

func (r *run) mayEliminate(x Lit) bool { return r.witness.marked || !r.isOutermost(r.problem.Ranks[x]) }

func (r *run) mark() {
	w := &r.witness
	if w.marked || r.Outermost().Universal() {
		return
	}
	w.marked, w.steps = true, len(r.Steps)
	for x := Lit(1); int(x) < len(r.vars); x++ {
		if r.Occurs(x) {
			w.open = append(w.open, x)
		}
	}
	for _, f := range r.Factors {
		if f.Live {
			r.Preserve(f.Ref)
		}
	}
}

// noteForWitness is called before variables are eliminated from a factor.
func (r *run) noteForWitness(id int32) {
	if w := &r.witness; w.marked && !r.problem.Counting {
		d := r.diagram(id)
		w.trail, r.extraBytes = append(w.trail, d), r.extraBytes+d.Bytes()
	}
}

// endWithValue ends a plan that has no variables left and no false factor.
func (r *run) endWithValue() {
	if r.problem.Counting || r.Outermost().Universal() {
		r.end(plan.Value)
	}
	r.mark()
	w, values := &r.witness, make([]Lit, len(r.vars))
	for _, d := range slices.Backward(w.trail) {
		r.spend(d.Size())
		path, _ := d.Path(true, values)
		for _, l := range path {
			values[l.Var()] = l
		}
	}
	var ending []plan.Step
	if len(w.open) > 0 {
		for i, x := range w.open {
			if values[x] != x {
				w.open[i] = -x
			}
		}
		ending = append(ending, plan.Step{Kind: plan.Assume, Lits: w.open})
	}
	fresh, err := plan.New(r.problem, r.weights)
	if err == nil {
		err = r.Rewind(fresh, w.steps, append(ending, plan.Step{Kind: plan.Witness})...)
	}
	panic(stop{err})
}

// endWithFalse ends with a factor that is 0, or that the outermost block, if
// universal, can make 0.
func (r *run) endWithFalse(id int32) {
	if r.problem.Counting || !r.Outermost().Universal() {
		r.end(plan.Refute, id)
	}
	if path, _ := r.diagram(id).Path(false, r.Fixed); path != nil {
		r.do(plan.Assume, path)
	}
	r.end(plan.Witness, id)
}
