package planner

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio/race"
	"github.com/sumcert/sumcert/engine/prover/internal/search/game"
)

// assumeFirstMove searches for a winning move of the outermost block that is
// left, and assumes it. The diagrams then need only the variables further in:
// none at all for a satisfiable CNF.
func (r *run) assumeFirstMove() {
	vars, first := r.outermostLeft()
	g := game.New(func(work int, bytes int64) {
		r.extraBytes += bytes
		r.spend(work)
	})
	t := translation{run: r, game: g, refs: make([]game.Ref, len(r.vars))}
	t.translate(first)
	if len(vars) == 0 || !g.Solve() {
		panic(stop{race.ErrWithdrawn})
	}
	for i, x := range vars {
		if !g.Value(t.refs[x]) {
			vars[i] = -x
		}
	}
	r.do(plan.Assume, vars)
}

// outermostLeft returns the variables of the lowest rank that still occurs.
func (r *run) outermostLeft() (vars []Lit, rank model.Rank) {
	for x := Lit(1); int(x) < len(r.vars); x++ {
		switch {
		case !r.Occurs(x):
		case vars == nil || r.Ranks[x] < rank:
			vars, rank = []Lit{x}, r.Ranks[x]
		case r.Ranks[x] == rank:
			vars = append(vars, x)
		}
	}
	return vars, rank
}

// A translation makes a game of factors that are all clauses or parities.
// Defined variables become gates, so that a counter-move need not spell them out.
type translation struct {
	*run
	game *game.Game
	refs []game.Ref // by variable
}

func (t *translation) translate(first model.Rank) {
	definitions := slices.DeleteFunc(t.findDefinitions(), func(d detect.Definition) bool { return t.Ranks[d.Output] == first })
	isOutput, isUsed := make([]bool, len(t.vars)), make([]bool, len(t.Factors))
	for _, d := range definitions {
		isOutput[d.Output] = true
	}
	for x := Lit(1); int(x) < len(t.vars); x++ {
		if t.Occurs(x) && !isOutput[x] {
			t.refs[x] = t.game.Input(int32(t.Ranks[x] - first))
		} else if t.Fixed[x] > 0 {
			t.refs[x] = game.True
		}
	}
	for _, d := range definitions {
		// The output is true just where its definition fails with it false, as refs has it so far.
		holds := game.True
		for _, id := range d.Factors {
			holds, isUsed[id] = t.game.And(holds, t.factor(id)), true
		}
		t.refs[d.Output] = holds.Not()
	}
	matrix := game.True
	for id, f := range t.Factors {
		if f.Live && !isUsed[id] {
			matrix = t.game.And(matrix, t.factor(int32(id)))
		}
	}
	if first.Universal() {
		matrix = matrix.Not()
	}
	t.game.Require(matrix)
}

func (t *translation) factor(id int32) game.Ref {
	return t.game.Leaf(&t.Circuit, t.Factors[id].Ref, t.refs)
}
