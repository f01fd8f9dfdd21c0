package argue

// An expansion is the goal of a player after some of the other's moves.
type expansion struct {
	goal Lit
	name int32
}

// expand is called when a turn has no move. The player's turn before it gets
// the goals that it had, as they are after the move in between.
func (g *Game) expand(t *turn) {
	goals := t.expansions
	t.expansions = nil
	judge := len(g.turns) - 1
	if t.number < 2 || t.number == judge {
		return
	}
	if t.number == judge-1 {
		goals = []expansion{t.ownGoal()}
	}
	before := g.turns[t.number-2]
	before.expansions = append(before.expansions, before.requireAfter(g.turns[t.number-1].constants(), goals)...)
}

func (t *turn) ownGoal() expansion {
	if t.player == Universal {
		return expansion{-t.goal, t.goalName}
	}
	return expansion{t.goal, t.goalName}
}

// requireAfter requires some goals as they are after a move of the next turn, and returns them.
func (t *turn) requireAfter(move []Lit, goals []expansion) (after []expansion) {
	for _, e := range goals {
		lemma, name := t.turns[t.number+1].instance(move, []Lit{e.goal}, e.name)
		t.require(lemma, name)
		if len(lemma) == 1 {
			after = append(after, expansion{lemma[0], name})
		}
	}
	return after
}

// unroll gives each existential turn the goal after all later universal moves,
// so that it needs no lemma.
func (g *Game) unroll() {
	last := len(g.turns) - 1
	if g.turns[last].player == Universal {
		last--
	}
	goals := []expansion{{goal: g.product}} // as it is, which trims better than a regrouped one
	for n := last - 2; n >= 0; n -= 2 {
		t, vars := g.turns[n], g.turns[n+1].vars
		t.beginWithoutGoal()
		var after []expansion
		for values := range 1 << len(vars) {
			var move []Lit
			for i, x := range vars {
				move = append(move, x, g.truth(values>>i&1 == 1))
			}
			after = append(after, t.requireAfter(move, goals)...)
		}
		goals = after
	}
}
