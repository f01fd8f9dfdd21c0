// Package argue decides a quantified formula by playing it, and gives the
// argument that the loser has no winning strategy. It is untrusted.
//
// Each turn has a solver, which looks for a move that its player could still win
// with if the other helped from then on. If there is none, the solver's core
// says which facts about the earlier turns are to blame. With the opponent's
// last move put in, that is a lemma for an earlier turn of the same player
// (Janota, "Circuit-based search space pruning in QBF"). The facts are vertices
// of the graph, so one lemma rules out many moves.
package argue

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A Lit is a vertex of the graph or its negation.
type Lit = model.Lit

// A Meter is told of work, and of the memory in use. It may panic to stop the search.
type Meter func(work int, bytes int64)

// Options choose how the game is played.
type Options struct {
	// Expand also gives an earlier turn the whole rest of the game after the
	// move that has beaten it, with copies of the later variables.
	Expand bool
	// Narrow lets a turn's solver take the later turns for granted. It is then
	// small and quick, and has to learn what it would have seen.
	Narrow bool
	// Respond puts functions into lemmas, in place of the values of a move.
	Respond bool
	// Sweep first proves the vertices equal that seem to be, in a game of one turn.
	Sweep bool
}

// A Game is a search in progress.
type Game struct {
	Options
	graph   *plan.Graph
	product Lit
	meter   Meter
	bytes   int64 // of the solvers

	turns   []*turn // the last has no variables, and only judges the play
	turnOf  []int   // by rank
	play    play
	reaches [][2]int32 // see isLater
	facts   []fact
	moves   []instance

	verdict int32 // the fact that ends the argument
	isTrue  bool
}

// New prepares the game in which the existential player wants product to be true.
func New(graph *plan.Graph, product Lit, options Options, meter Meter) *Game {
	g := &Game{Options: options, graph: graph, product: product, meter: meter, facts: []fact{{kind: goal}}}
	g.findTurns()
	return g
}

func (g *Game) spend(work int) {
	const perVertex, perFact = 160, 24
	g.meter(work, g.bytes+perVertex*int64(len(g.graph.Vertices))+perFact*int64(len(g.facts)))
}

// cone returns the vertices that the product depends on, ascending.
func (g *Game) cone() (cone []Lit) {
	used := make([]bool, len(g.graph.Vertices))
	used[g.product.Var()] = true
	for x, v := range slices.Backward(g.graph.Vertices) {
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

// findTurns groups the variables that the product depends on.
func (g *Game) findTurns() {
	vertices := g.graph.Vertices
	vars := slices.DeleteFunc(g.cone(), func(x Lit) bool { return vertices[x].Operands != nil })
	slices.SortStableFunc(vars, func(x, y Lit) int { return int(vertices[x].Rank - vertices[y].Rank) })
	for _, x := range vars {
		rank := vertices[x].Rank
		if n := len(g.turns); n == 0 || g.turns[n-1].isUniversal != rank.Universal() {
			g.addTurn(rank.Universal())
		}
		for len(g.turnOf) <= int(rank) {
			g.turnOf = append(g.turnOf, len(g.turns)-1)
		}
		t := g.turns[len(g.turns)-1]
		t.vars = append(t.vars, x)
	}
	if len(g.turns) == 0 {
		g.addTurn(false)
		g.turnOf = []int{0}
	}
	g.addTurn(!g.turns[len(g.turns)-1].isUniversal)
	g.play = play{changed: make([]int32, len(g.turns))}
}

func (g *Game) addTurn(isUniversal bool) {
	g.turns = append(g.turns, &turn{Game: g, number: len(g.turns), isUniversal: isUniversal})
}

// turnOfLit returns the turn after which a literal's value is known.
func (g *Game) turnOfLit(l Lit) int { return g.turnOf[g.graph.Vertices[l.Var()].Rank] }

func (g *Game) goalOf(t *turn) Lit {
	if t.isUniversal {
		return -g.product
	}
	return g.product
}

// Solve reports whether the formula is true.
func (g *Game) Solve() bool {
	for t := g.turns[0]; t != nil; {
		lemma, name, found := t.move()
		if found {
			t = g.turns[t.number+1]
			continue
		}
		if g.isTrue = t.isUniversal; g.Expand {
			g.expand(t)
		}
		t = g.retreat(t.isUniversal, lemma, name)
	}
	return g.isTrue
}

// retreat takes a player's lemma, which is false in the play, back to the last
// turn at which that player can do something about it. If there is none, it
// notes the verdict and returns nil.
func (g *Game) retreat(isUniversal bool, lemma []Lit, name int32) *turn {
	for len(lemma) > 0 {
		last := 0
		for _, l := range lemma {
			last = max(last, g.turnOfLit(l))
		}
		switch t := g.turns[last]; {
		case t.isUniversal == isUniversal:
			t.require(lemma, name)
			return t
		case last == 0:
			lemma, name = nil, g.blameFirstMove(lemma, name)
		default:
			lemma, name = g.instance(t.answer(lemma), lemma, name)
		}
	}
	g.verdict = name
	return nil
}

// blameFirstMove turns a lemma that the first move makes false into one about
// its variables, which then are the witness.
func (g *Game) blameFirstMove(lemma []Lit, name int32) int32 {
	t := &turn{Game: g, number: len(g.turns), blamesVariables: true}
	g.turns = append(g.turns, t)
	t.begin()
	t.require(lemma, name)
	_, name, _ = t.move()
	return name
}

// answer returns the move that a turn's player puts into the other's lemma.
func (t *turn) answer(lemma []Lit) []Lit {
	if t.Respond {
		return t.respond(lemma)
	}
	return t.constants()
}

// instance puts a move into a lemma.
func (g *Game) instance(move, lemma []Lit, name int32) ([]Lit, int32) {
	g.spend(len(move) / 2)
	first := Lit(len(g.graph.Vertices))
	g.graph.Vertices = memory.Double(g.graph.Vertices, int(first)/8)
	lemma = normal(g.graph, g.graph.Instance(move, lemma))
	g.moves = append(g.moves, instance{move, first, Lit(len(g.graph.Vertices)), int32(len(g.facts))})
	return lemma, g.note(fact{kind: instantiated, premise: name, other: Lit(len(g.moves) - 1)})
}

// normal returns a clause as an instance step would.
func normal(graph *plan.Graph, clause []Lit) []Lit {
	return slices.DeleteFunc(slices.Compact(ascending(clause)), func(l Lit) bool { return l == -graph.True })
}

func ascending(clause []Lit) []Lit {
	slices.SortFunc(clause, func(a, b Lit) int { return int(a.Var() - b.Var()) })
	return clause
}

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
	last := len(g.turns) - 1
	if t.number < 2 || t.number == last {
		return
	}
	if t.number == last-1 {
		goals = []expansion{{g.goalOf(t), 0}}
	}
	before := g.turns[t.number-2]
	for _, e := range goals {
		lemma, name := g.instance(g.turns[t.number-1].constants(), []Lit{e.goal}, e.name)
		if before.require(lemma, name); len(lemma) == 1 {
			before.expansions = append(before.expansions, expansion{lemma[0], name})
		}
	}
}
