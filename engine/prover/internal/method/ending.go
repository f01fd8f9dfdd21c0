package method

import (
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// Ended reports whether the draft is a whole plan. A method must then return,
// without a further step or further work.
func (d *Draft) Ended() bool { return d.ended }

// IsOutermost reports whether a witness would speak of variables of this rank.
func (d *Draft) IsOutermost(rank model.Rank) bool {
	return !d.Task.Problem.Counting && rank <= d.Outermost()
}

// End adds the last step.
func (d *Draft) End(kind plan.Kind, ids ...int32) { d.EndWith(plan.Step{Kind: kind, Numbers: ids}) }

// EndWith is End for a step that has been put together.
func (d *Draft) EndWith(step plan.Step) {
	d.add(step)
	d.ended = true
}

// EndWithFalse ends with a factor that is 0, or that the outermost block, if
// universal, can make 0.
func (d *Draft) EndWithFalse(id int32) {
	if d.Task.Problem.Counting || !d.Outermost().Universal() {
		d.End(plan.Refute, id)
		return
	}
	if path, _ := d.DiagramOf(id).Path(false, d.Fixed); path != nil {
		d.Do(plan.Assume, path)
	}
	d.End(plan.Witness, id)
}

// EndWithWitness takes back all steps after the first n, and ends with a model
// of the variables that were then left, which must all be outermost.
func (d *Draft) EndWithWitness(n int, lits []Lit) {
	var ending []plan.Step
	if len(lits) > 0 {
		ending = append(ending, plan.Step{Kind: plan.Assume, Lits: lits})
	}
	fresh, err := plan.New(d.Task.Problem, d.Task.Weights)
	if err == nil {
		err = d.Rewind(fresh, n, append(ending, plan.Step{Kind: plan.Witness})...)
	}
	if err != nil {
		interrupt(err)
	}
	d.ended = true
}
