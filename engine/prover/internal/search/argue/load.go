package argue

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
)

// A Formula is a plan's state, as an argument would unfold it. The definitions
// are still clauses: making factors of them takes diagrams, so that waits until a search has won.
type Formula struct {
	*plan.State
	Problem     *model.Problem
	Definitions []detect.Definition // each after those of its inputs
}

// An unfolding makes the vertices that an unfold step would, though perhaps with other numbers.
type unfolding struct {
	*Game
	Formula
	images []Lit // by variable, and then by node
}

// unfold returns the product of the factors, if an argument can begin. The
// vertices have their ranks in place of turns.
func (g *Game) unfold(f Formula) (product Lit, ok bool) {
	u := unfolding{Game: g, Formula: f}
	for _, rank := range f.Ranks {
		u.images = append(u.images, g.add(vertex{size: isVariable, turn: int32(rank)}))
	}
	g.top = g.add(vertex{})
	for x, l := range f.Fixed {
		if l != 0 {
			u.images[x] = g.truth(l > 0)
		}
	}
	isDefining := make([]bool, len(f.Factors))
	for _, d := range f.Definitions {
		var clauses [][]Lit
		for _, id := range d.Factors {
			clauses, isDefining[id] = append(clauses, f.Clause(id)), true
		}
		u.images[d.Output] = g.top
		function := u.allOf(clauses)
		u.images[d.Output] = function
	}
	for _, node := range f.Problem.Nodes {
		if !u.addNode(node) {
			return 0, false
		}
	}
	var conjuncts []Lit
	for id, factor := range f.Factors {
		switch gate := f.Gate(factor.Ref); {
		case !factor.Live || isDefining[id]:
		case f.IsClauses(factor.Ref):
			conjuncts = append(conjuncts, u.allOf(gate.Clauses))
		case gate.Kind == plan.UnbuiltGate:
			conjuncts = append(conjuncts, u.imagesOf(gate.Lits)...)
		default:
			return 0, false
		}
	}
	return g.and(conjuncts...), true
}

func (u *unfolding) imagesOf(lits []Lit) []Lit {
	u.spend(len(lits))
	images := make([]Lit, len(lits))
	for i, l := range lits {
		images[i] = u.images[l.Var()].WithSignOf(l)
	}
	return images
}

func (u *unfolding) allOf(clauses [][]Lit) Lit {
	operands := make([]Lit, len(clauses))
	for i, clause := range clauses {
		operands[i] = u.or(u.imagesOf(clause))
	}
	return u.and(operands...)
}

// addNode gives the next node its image, unless it binds variables.
func (u *unfolding) addNode(node model.Node) bool {
	operands := u.imagesOf(node.Operands)
	switch node.Op {
	case model.And:
		u.images = append(u.images, u.and(operands...))
	case model.Xor:
		a := operands[0]
		for _, b := range operands[1:] {
			a = u.and(-u.and(a, b), -u.and(-a, -b))
		}
		u.images = append(u.images, a)
	default:
		return false
	}
	return true
}

// cone returns the vertices that the product depends on, ascending.
func (g *Game) cone() (cone []Lit) {
	isUsed := make([]bool, g.product.Var()+1)
	isUsed[g.product.Var()] = true
	for x := g.product.Var(); x > 0; x-- {
		if isUsed[x] {
			cone = append(cone, x)
			for _, l := range g.operands(x) {
				isUsed[l.Var()] = true
			}
		}
	}
	slices.Reverse(cone)
	return cone
}

// findTurns groups the variables that the product depends on, and gives each vertex its turn.
func (g *Game) findTurns(ranks []model.Rank) {
	vars := slices.DeleteFunc(g.cone(), g.isConjunction)
	slices.SortStableFunc(vars, func(x, y Lit) int { return int(ranks[x] - ranks[y]) })
	var turnOf []int32 // by rank
	for _, x := range vars {
		if n := len(g.turns); n == 0 || g.turns[n-1].player != playerOf(ranks[x]) {
			g.addTurn(playerOf(ranks[x]))
		}
		for len(turnOf) <= int(ranks[x]) {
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
	for i, v := range g.vertices {
		g.vertices[i].turn = turnOf[min(int(v.turn), len(turnOf)-1)]
	}
	g.play.changed = make([]int32, len(g.turns))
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
