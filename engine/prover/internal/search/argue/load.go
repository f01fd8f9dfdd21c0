package argue

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// load finds the turns, and copies the unfolded graph with the same numbers.
func (g *Game) load() {
	turnOf := g.findTurns()
	all := g.unfolded.Vertices
	g.top, g.vertices = g.unfolded.True, memory.Make[vertex](0, len(all)+len(all)/4)
	for _, v := range all[:g.top] {
		g.add(vertex{size: isVariable, turn: turnOf[min(int(v.Rank), len(turnOf)-1)]})
	}
	g.add(vertex{})
	for _, v := range all[g.top+1:] {
		g.conjunction(v.Operands)
		g.spend(1)
	}
	g.play.changed = make([]int32, len(g.turns))
}

// cone returns the unfolded vertices that the product depends on, ascending.
func (g *Game) cone() (cone []Lit) {
	used := make([]bool, len(g.unfolded.Vertices))
	used[g.product.Var()] = true
	for x, v := range slices.Backward(g.unfolded.Vertices) {
		if used[x] {
			cone = append(cone, Lit(x))
			for _, l := range v.Operands {
				used[l.Var()] = true
			}
		}
	}
	slices.Reverse(cone)
	return cone
}

// findTurns groups the variables that the product depends on, and returns the turn of each rank.
func (g *Game) findTurns() (turnOf []int32) {
	vertices := g.unfolded.Vertices
	vars := slices.DeleteFunc(g.cone(), func(x Lit) bool { return x >= g.unfolded.True })
	slices.SortStableFunc(vars, func(x, y Lit) int { return int(vertices[x].Rank - vertices[y].Rank) })
	for _, x := range vars {
		rank := vertices[x].Rank
		if n := len(g.turns); n == 0 || g.turns[n-1].player != playerOf(rank) {
			g.addTurn(playerOf(rank))
		}
		for len(turnOf) <= int(rank) {
			turnOf = append(turnOf, int32(len(g.turns)-1))
		}
		t := g.turns[len(g.turns)-1]
		t.vars = append(t.vars, x)
	}
	if len(g.turns) == 0 {
		g.addTurn(Existential)
		turnOf = []int32{0}
	}
	g.addTurn(Both ^ g.turns[len(g.turns)-1].player)
	return turnOf
}

func playerOf(rank model.Rank) Players {
	if rank.Universal() {
		return Universal
	}
	return Existential
}

func (g *Game) addTurn(player Players) {
	g.turns = append(g.turns, &turn{Game: g, number: len(g.turns), player: player})
}
