package plan

import (
	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/internal/model"
)

// Split is the kind of a step that stands for a whole plan. It is never
// lowered: its literals are a decision tree, from which package derive makes problems.
const Split Kind = 128

// Tree returns the literals of a plan that starts with Split.
func Tree(b *budget.Budget, encoded []byte) (_ []Lit, err error) {
	defer meter.Catch(&err)
	d := decoder{data: encoded, budget: b}
	step := d.step()
	if d.malformed || len(step.Numbers) > 0 || len(d.data) > 0 {
		return nil, illegal("its split is malformed")
	}
	return step.Lits, nil
}

// SplitRank returns the rank of the variables that a split of p may branch on.
func SplitRank(b *budget.Budget, p *model.Problem) (model.Rank, error) {
	if p.Counting {
		return model.Counted, nil
	}
	b = b.Share()
	defer b.Release()
	s, err := start(b, p, p.Scale())
	if err != nil {
		return 0, err
	}
	return s.outermost, nil
}
