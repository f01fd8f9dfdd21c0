// Package game looks for a winning first move of a quantified formula, by
// expansion that counter-moves guide (Janota, Klieber, Marques-Silva, Clarke).
// It is untrusted: a plan that assumes the move still has to prove the rest.
package game

import "github.com/sumcert/sumcert/engine/prover/internal/search/sat"

// A Meter is told of work and of memory taken or given back. It may panic to stop the search.
type Meter func(work int, bytes int64)

// A Game is an and-inverter graph whose inputs are chosen in turns. The first
// player has the even turns, from 0, and wins if all goals come out true.
type Game struct {
	graph
	goals []Ref

	// A game of one turn is a matter for a solver.
	solver  *sat.Solver
	lits    []sat.Lit // by node: 1 + its literal, or 0
	encoded int       // goals

	// A longer one has an abstraction: the same player's game against the
	// counter-moves seen so far. Goals are only ever added, so it stays valid.
	abstraction *Game
	images      []Ref // by node: an input of turn 0 in the abstraction

	charged int64 // bytes
}

// New returns a game without inputs or goals.
func New(meter Meter) *Game {
	return &Game{graph: graph{meter: meter, nodes: make([]node, 1), known: map[node]Ref{}}}
}

// Require adds a goal.
func (g *Game) Require(goal Ref) { g.goals = append(g.goals, goal) }

// Solve reports whether the first player wins.
func (g *Game) Solve() bool {
	defer g.charge()
	if g.lastTurn == 0 {
		return g.satisfy()
	}
	if g.abstraction == nil {
		g.abstraction = New(g.meter)
	}
	for _, n := range g.nodes[len(g.images):] {
		image := False
		if n.isInput && n.turn == 0 {
			image = g.abstraction.Input(0)
		}
		g.images = append(g.images, image)
	}
	for g.abstraction.Solve() {
		if !g.refine() {
			return true
		}
	}
	return false
}

// Value returns the value of an input of turn 0 in the move that Solve has found.
func (g *Game) Value(input Ref) bool {
	if g.lastTurn > 0 {
		return g.abstraction.Value(g.images[input.node()])
	}
	return input.node() < len(g.lits) && g.lits[input.node()] != 0 && g.solver.Value(g.lits[input.node()]-1)
}

// refine looks for a counter-move to the abstraction's move. If there is one,
// the abstraction gains the rest of the game after it.
func (g *Game) refine() bool {
	opponent := New(g.meter)
	defer opponent.release()
	theirs := g.copyTo(&opponent.graph, g.goals, func(input Ref, turn int32) Ref {
		if turn == 0 {
			return constant(g.Value(input))
		}
		return opponent.Input(turn - 1)
	})
	all := True
	for _, goal := range g.goals {
		all = opponent.And(all, theirs.of(goal))
	}
	opponent.Require(all.Not())
	if !opponent.Solve() {
		return false
	}
	rest := g.copyTo(&g.abstraction.graph, g.goals, func(input Ref, turn int32) Ref {
		switch turn {
		case 0:
			return g.images[input.node()]
		case 1:
			return constant(opponent.Value(theirs.of(input)))
		}
		return g.abstraction.Input(turn - 2)
	})
	for _, goal := range g.goals {
		g.abstraction.Require(rest.of(goal))
	}
	return true
}

// charge brings the meter's account of this game's memory up to date.
func (g *Game) charge() {
	const perNode = 64
	bytes := perNode*int64(len(g.nodes)) + 4*int64(len(g.goals))
	if g.solver != nil {
		bytes += g.solver.Bytes()
	}
	bytes, g.charged = bytes-g.charged, bytes
	g.meter(0, bytes)
}

// release gives the game's memory back to the meter.
func (g *Game) release() {
	for ; g != nil; g = g.abstraction {
		g.meter(0, -g.charged)
	}
}
