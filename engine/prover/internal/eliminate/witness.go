package eliminate

import (
	"slices"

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

func (r *run) mayEliminate(x Lit) bool { return r.witness.marked || !r.IsOutermost(r.problem.Ranks[x]) }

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

// markIfOnlyOutermost is mark, if no variable further in is left.
func (r *run) markIfOnlyOutermost() {
	if !slices.ContainsFunc(r.Scopes(), func(vars []Lit) bool { return len(vars) > 0 && !r.IsOutermost(r.TopRank(vars)) }) {
		r.mark()
	}
}

// noteForWitness is called before variables are eliminated from a factor.
func (r *run) noteForWitness(id int32) {
	if w := &r.witness; w.marked && !r.problem.Counting {
		d := r.DiagramOf(id)
		w.trail = append(w.trail, d)
		r.Meter.Held += d.Bytes()
	}
}

// endWithValue ends a plan that has no variables left and no false factor.
func (r *run) endWithValue() {
	if r.problem.Counting || r.Outermost().Universal() {
		r.End(plan.Value)
		return
	}
	r.mark()
	w, values := &r.witness, make([]Lit, len(r.vars))
	for _, d := range slices.Backward(w.trail) {
		r.Spend(d.Size())
		path, _ := d.Path(true, values)
		for _, l := range path {
			values[l.Var()] = l
		}
	}
	for i, x := range w.open {
		if values[x] != x {
			w.open[i] = -x
		}
	}
	r.EndWithWitness(w.steps, w.open)
}
