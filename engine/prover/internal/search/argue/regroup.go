package argue

import "slices"

// With fewer turns, regrouping saves less than its lemma costs.
const fewestTurnsToRegroup = 5

// regroup makes the goal a conjunction with one operand for each turn. A move
// then changes only its own, and a lemma names all of an earlier turn's at once.
func (g *Game) regroup() {
	if len(g.turns) <= fewestTurnsToRegroup || !g.isConjunction(g.product) {
		return
	}
	byTurn := make([][]Lit, len(g.turns))
	isMet := make([]bool, len(g.vertices))
	for pending := []Lit{g.product.Var()}; len(pending) > 0; pending = pending[1:] {
		for _, l := range g.operands(pending[0]) {
			if l < 0 || !g.isConjunction(l) {
				byTurn[g.turnOf(l)] = append(byTurn[g.turnOf(l)], l)
			} else if !isMet[l] {
				isMet[l] = true
				pending = append(pending, l)
			}
		}
	}
	groups := make([]Lit, len(byTurn))
	for i, conjuncts := range byTurn {
		groups[i] = g.and(conjuncts...)
	}
	if whole := g.and(groups...); whole > g.top && whole != g.product.Var() {
		g.goal, g.goalName = whole.WithSignOf(g.product), g.note(fact{kind: regrouped})
	}
}

// regrouped writes the lemma that takes the loser from the product to the goal.
// One of the two conjunctions is true and the other false. The hints go down
// from the first to the conjuncts, and from there up to the second.
func (w *writer) regrouped(premise int32) int32 {
	product, goal := w.twin(w.product), w.twin(w.goal)
	if w.isTrue {
		product, goal = -product, -goal
	}
	c := chain{writer: w, values: make([]Lit, len(w.unfolded.Vertices))}
	c.values[goal.Var()] = -goal
	c.use(premise, []Lit{product})
	if goal > 0 {
		c.descend(product)
		c.ascend(goal)
	} else {
		c.descend(-goal)
		c.ascend(-product)
	}
	return w.lemma([]Lit{goal}, c.hints...)
}

// A chain collects hints until one is false.
type chain struct {
	*writer
	values []Lit // by vertex: the literal that is true, or 0
	hints  []int32
	isDone bool
}

// use takes a clause that has at most one literal that is not false, and
// reports whether it has made that true.
func (c *chain) use(hint int32, clause []Lit) bool {
	open := slices.IndexFunc(clause, func(l Lit) bool { return c.values[l.Var()] != -l })
	if c.isDone || open >= 0 && c.values[clause[open].Var()] != 0 {
		return false
	}
	c.hints, c.isDone = append(c.hints, hint), open < 0
	if !c.isDone {
		c.values[clause[open].Var()] = clause[open]
	}
	return !c.isDone
}

func (c *chain) descend(x Lit) {
	for i, l := range c.unfolded.Vertices[x].Operands {
		if c.use(c.partHint(x, i), []Lit{l}) && l > 0 {
			c.descend(l)
		}
	}
}

func (c *chain) ascend(x Lit) {
	for _, l := range c.unfolded.Vertices[x].Operands {
		if l > 0 && c.values[l] != l && !c.isDone {
			c.ascend(l)
		}
	}
	c.use(c.wholeHint(x), []Lit{x})
}
