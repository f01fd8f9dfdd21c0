package game

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
)

// Method is the scout that searches for a winning move of the outermost block
// that is left, and assumes it. The diagrams then need only the variables
// further in: none at all for a satisfiable CNF.
type Method struct{}

// Solve implements [method.Method].
func (Method) Solve(d *method.Draft) method.Result {
	move, first := outermostLeft(d)
	g := New(func(work int, bytes int64) {
		d.Meter.Held += bytes
		d.Spend(work)
	})
	t := translation{draft: d, game: g, refs: make([]Ref, d.LastVariable()+1)}
	t.translate(first)
	if len(move) == 0 || !g.Solve() {
		return method.Withdraw("no first move wins")
	}
	for i, x := range move {
		if !g.Value(t.refs[x]) {
			move[i] = -x
		}
	}
	d.Do(plan.Assume, move)
	return method.Find()
}

// outermostLeft returns the variables of the lowest rank that still occurs.
func outermostLeft(d *method.Draft) (vars []model.Lit, rank model.Rank) {
	for x := model.Lit(1); x <= d.LastVariable(); x++ {
		switch {
		case !d.Occurs(x):
		case vars == nil || d.Ranks[x] < rank:
			vars, rank = []model.Lit{x}, d.Ranks[x]
		case d.Ranks[x] == rank:
			vars = append(vars, x)
		}
	}
	return vars, rank
}

// A translation makes a game of factors that are all clauses or parities.
// Defined variables become gates, so that a counter-move need not spell them out.
type translation struct {
	draft *method.Draft
	game  *Game
	refs  []Ref // by variable
}

func (t *translation) translate(first model.Rank) {
	d := t.draft
	gates := slices.DeleteFunc(d.FindDefinitions(), func(gate detect.Definition) bool { return d.Ranks[gate.Output] == first })
	isOutput, isUsed := make([]bool, len(t.refs)), make([]bool, len(d.Factors))
	for _, gate := range gates {
		isOutput[gate.Output] = true
	}
	for x := model.Lit(1); x <= d.LastVariable(); x++ {
		if d.Occurs(x) && !isOutput[x] {
			t.refs[x] = t.game.Input(int32(d.Ranks[x] - first))
		} else if d.Fixed[x] > 0 {
			t.refs[x] = True
		}
	}
	for _, gate := range gates {
		// The output is true just where its definition fails with it false, as refs has it so far.
		holds := True
		for _, id := range gate.Factors {
			holds, isUsed[id] = t.game.And(holds, t.factor(id)), true
		}
		t.refs[gate.Output] = holds.Not()
	}
	matrix := True
	for id, f := range d.Factors {
		if f.Live && !isUsed[id] {
			matrix = t.game.And(matrix, t.factor(int32(id)))
		}
	}
	if first.Universal() {
		matrix = matrix.Not()
	}
	t.game.Require(matrix)
}

func (t *translation) factor(id int32) Ref {
	return t.game.Leaf(&t.draft.Circuit, t.draft.Factors[id].Ref, t.refs)
}
