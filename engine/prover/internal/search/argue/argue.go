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

import "github.com/sumcert/sumcert/engine/internal/model"

// A Lit is a vertex of the graph or its negation.
type Lit = model.Lit

// A Meter is told of work, and of the memory in use. It may panic to stop the search.
type Meter func(work int, bytes int64)

// Players is a set of them.
type Players uint8

// The sets of players.
const (
	Existential Players = 1 << iota
	Universal
	Both = Existential | Universal
)

// Options choose how the game is played.
type Options struct {
	// Expand also gives an earlier turn the whole rest of the game after the
	// move that has beaten it, with copies of the later variables.
	Expand Players
	// Unroll does that at the start, for all moves of the universal player.
	Unroll bool
	// Narrow lets a turn's solver take the later turns for granted. It is then
	// small and quick, and has to learn what it would have seen.
	Narrow Players
	// Respond puts functions into lemmas, in place of the values of a move.
	Respond bool
	// Synthesise names one player, whose whole strategy is built rule by rule.
	// The other only looks for plays that beat it.
	Synthesise Players
	// Scores has the solvers favour finding models over refuting: see sat.Solver.UseScores.
	Scores bool
	// Sweep first proves the vertices equal that seem to be, in a game of one turn.
	Sweep bool
}

// A Game is a search in progress.
type Game struct {
	Options
	graph
	meter Meter
	held  int64 // bytes, apart from the graph's and the facts'

	isCounting bool // so there is no witness
	product    Lit  // that the existential player wants to be true
	goal       Lit  // the same function, perhaps regrouped
	goalName   int32

	turns   []*turn // the last has no variables, and only judges the play
	closing *turn   // see blameFirstMove
	play    play
	reaches [][2]int32 // see isLater
	facts   []fact

	instances    []instance
	copiesByMove map[string]map[Lit]Lit
	images       []image // by vertex
	stamp        int32   // of the latest substitution
	stack        []Lit
	isTrimming   bool

	rules      int   // of a synthesis
	verdict    int32 // the fact that ends the argument
	hasVerdict bool
	isTrue     bool
}

// New prepares the game in which the existential player wants all factors to be
// true. It fails if one has a parity, or a quantifier inside its circuit.
func New(f Formula, options Options, meter Meter) (g *Game, ok bool) {
	g = &Game{
		Options: options, meter: meter, isCounting: f.Problem.Counting,
		facts: []fact{{kind: wanted}}, copiesByMove: map[string]map[Lit]Lit{},
	}
	g.product, ok = g.unfold(f)
	if !ok {
		return nil, false
	}
	g.goal = g.product
	g.findTurns(f.Ranks)
	g.regroup()
	return g, true
}

// spend counts work, and tells the meter once there is enough to be worth a call.
func (g *Game) spend(work int) {
	const batch, perFact = 1 << 10, 24
	g.work += work
	if g.work >= batch {
		work, g.work = g.work, 0
		g.meter(work, g.held+g.bytes()+perFact*int64(len(g.facts)))
	}
}

// Solve reports whether the formula is true.
func (g *Game) Solve() bool {
	if g.Unroll {
		g.unroll()
	}
	if g.Synthesise != 0 {
		g.synthesise()
		return g.isTrue
	}
	for t := g.turns[0]; t != nil; {
		t = g.take(t)
	}
	return g.isTrue
}

// take plays a turn, and returns the next one, or nil once there is a verdict.
func (g *Game) take(t *turn) *turn {
	lemma, name, found := t.move()
	if found {
		return g.turns[t.number+1]
	}
	if g.Expand&t.player != 0 {
		g.expand(t)
	}
	return g.retreat(t.player, lemma, name)
}

// retreat takes a player's lemma, which is false in the play, back to the last
// turn at which that player can do something about it. If there is none, it
// notes the verdict and returns nil.
func (g *Game) retreat(loser Players, lemma []Lit, name int32) *turn {
	for len(lemma) > 0 {
		last := 0
		for _, l := range lemma {
			last = max(last, g.turnOf(l))
		}
		switch t := g.turns[last]; {
		case t.player == loser:
			t.require(lemma, name)
			return t
		case last == 0 && !g.isCounting:
			lemma, name = nil, g.blameFirstMove(loser, lemma, name)
		default:
			lemma, name = t.instance(t.answer(lemma), lemma, name)
		}
	}
	g.verdict, g.isTrue = name, loser == Universal
	return nil
}

// blameFirstMove takes a lemma that the first move makes false, whatever its
// other variables are. It derives one of that move's variables alone, which
// then are the witness.
func (g *Game) blameFirstMove(loser Players, lemma []Lit, name int32) int32 {
	g.closing = &turn{Game: g, number: len(g.turns), player: loser, isClosing: true}
	g.closing.begin()
	g.closing.require(lemma, name)
	_, name, _ = g.closing.move()
	return name
}

// answer returns the move that a turn's player puts into the other's lemma.
func (t *turn) answer(lemma []Lit) []Lit {
	if t.Respond {
		return t.respond(lemma)
	}
	return t.constants()
}
