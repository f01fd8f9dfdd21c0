package argue

import "github.com/sumcert/sumcert/engine/prover/internal/system/memory"

// A play is the moves so far, and the values of the vertices that have been asked for since.
type play struct {
	values  []value // by vertex
	changed []int32 // by turn: when its move, or an earlier one, last changed
	now     int32
	work    int
}

type value struct {
	isTrue bool
	since  int32
}

// setMove records the move of a turn.
func (g *Game) setMove(t *turn, isTrue func(x Lit) bool) {
	p, same := &g.play, true
	g.makeRoom()
	for _, x := range t.vars {
		same = same && p.values[x].isTrue == isTrue(x)
		p.values[x].isTrue = isTrue(x)
	}
	if !same {
		p.now++
		for i := t.number; i < len(p.changed); i++ {
			p.changed[i] = p.now
		}
	}
}

func (g *Game) makeRoom() {
	g.play.values = memory.Double(g.play.values, len(g.graph.Vertices)-len(g.play.values))
	for len(g.play.values) < len(g.graph.Vertices) {
		g.play.values = append(g.play.values, value{since: -1})
	}
}

// holds returns the value of a literal in the play.
func (g *Game) holds(l Lit) bool {
	if int(l.Var()) >= len(g.play.values) {
		g.makeRoom()
	}
	v, vertex := &g.play.values[l.Var()], &g.graph.Vertices[l.Var()]
	if vertex.Operands != nil && v.since < g.play.changed[g.turnOf[vertex.Rank]] {
		v.isTrue, v.since = true, g.play.now
		for _, operand := range vertex.Operands {
			if g.play.work++; !g.holds(operand) {
				v.isTrue = false
				break
			}
		}
	}
	return v.isTrue == (l > 0)
}

// constant returns a variable's value in the play as a literal.
func (g *Game) constant(x Lit) Lit {
	if g.holds(x) {
		return g.graph.True
	}
	return -g.graph.True
}

// constants returns the turn's move in the play.
func (t *turn) constants() []Lit {
	move := make([]Lit, 0, 2*len(t.vars))
	for _, x := range t.vars {
		move = append(move, x, t.constant(x))
	}
	return move
}
