package argue

import "github.com/sumcert/sumcert/engine/prover/internal/system/memory"

// isLater reports whether a narrow turn takes a literal for granted: it would be
// true if both literals of each later variable were, whatever the others are.
// For that, a literal reaches as far as its variable's turn, a conjunction as
// its nearest operand, and a disjunction as its furthest. A copy is no later variable.
func (t *turn) isLater(l Lit) bool {
	if t.Narrow&t.player == 0 || t.isClosing || t.isTester {
		return false
	}
	if int(l.Var()) >= len(t.reaches) {
		t.findReaches()
	}
	return int(t.reaches[l.Var()][signOf(l)]) > t.number
}

func (g *Game) findReaches() {
	g.reaches = memory.Double(g.reaches, len(g.vertices)-len(g.reaches))
	for x := Lit(len(g.reaches)); int(x) < len(g.vertices); x++ {
		var reach [2]int32 // by sign
		switch v := g.vertices[x]; {
		case v.size == isVariable:
			reach = [2]int32{v.turn, v.turn}
		case v.size > 0:
			reach[0] = int32(len(g.turns))
		}
		for _, l := range g.operands(x) {
			operand := g.reaches[l.Var()]
			reach = [2]int32{min(reach[0], operand[signOf(l)]), max(reach[1], operand[signOf(-l)])}
		}
		g.reaches = append(g.reaches, reach)
	}
}
