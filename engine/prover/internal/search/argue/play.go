package argue

import "github.com/sumcert/sumcert/engine/prover/internal/system/memory"

// A play is the moves so far, and the values of the vertices that have been asked for since.
type play struct {
	values  []value // by vertex
	changed []int32 // by turn: when its move, or an earlier one, last changed
	now     int32
}

type value struct {
	isTrue bool
	since  int32
}

// setMove records the move of a turn.
func (t *turn) setMove(isTrue func(x Lit) bool) {
	p, isSame := &t.play, true
	t.makeRoom()
	for _, x := range t.vars {
		value := isTrue(x)
		isSame = isSame && p.values[x].isTrue == value
		p.values[x].isTrue = value
	}
	t.spend(len(t.vars))
	if !isSame {
		p.now++
		for i := t.number; i < len(p.changed); i++ {
			p.changed[i] = p.now
		}
	}
}

func (g *Game) makeRoom() {
	g.play.values = memory.Double(g.play.values, len(g.vertices)-len(g.play.values))
	for len(g.play.values) < len(g.vertices) {
		g.play.values = append(g.play.values, value{since: -1})
	}
}

// holds returns the value of a literal in the play.
func (g *Game) holds(l Lit) bool {
	x := l.Var()
	if int(x) >= len(g.play.values) {
		g.makeRoom()
	}
	if g.isStale(x) {
		g.evaluate(x)
	}
	return g.play.values[x].isTrue == (l > 0)
}

func (g *Game) isStale(x Lit) bool {
	v := &g.vertices[x]
	return v.size >= 0 && g.play.values[x].since < g.play.changed[v.turn]
}

func (g *Game) evaluate(x Lit) {
	result := value{isTrue: true, since: g.play.now}
	for _, l := range g.operands(x) {
		g.work++
		if g.isStale(l.Var()) {
			g.evaluate(l.Var())
		}
		if g.play.values[l.Var()].isTrue != (l > 0) {
			result.isTrue = false
			break
		}
	}
	g.play.values[x] = result
}

// truth returns a value as a literal.
func (g *Game) truth(isTrue bool) Lit {
	if isTrue {
		return g.top
	}
	return -g.top
}

// constants returns the turn's move in the play.
func (t *turn) constants() []Lit {
	move := make([]Lit, 0, 2*len(t.vars))
	for _, x := range t.vars {
		move = append(move, x, t.truth(t.holds(x)))
	}
	return move
}
