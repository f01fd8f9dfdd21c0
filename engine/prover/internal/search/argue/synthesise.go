package argue

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
)

// A synthesis builds a whole strategy for one player, as a function for each
// variable. A variable has its usual value unless one of its rules applies: a
// conjunction of what is known before it, under which that value loses.
//
// A tester looks for a play that beats the functions. The player then takes the
// turns of that play, keeping to the usual values where it can, and each other
// value that no rule has foreseen gives a new one. Independent parts of the
// formula need their rules once, where lemmas need all their combinations.
// Rules need no proof: the argument puts the final functions into the goal, and
// refutes what is left.
type synthesis struct {
	*Game
	player    Players
	tester    *turn
	functions [][]function // by turn, in the order in which the variables are chosen
	settled   []int32      // by turn: when its move last followed the rules
	places    byVertex[place]
	fanouts   []int32 // by variable
}

// A function is what is known of how to choose a variable.
type function struct {
	usual Lit
	rules []Lit
	// In the tester, the usual value is forced unless a rule applies or this
	// literal is true, which stands for the rules to come.
	more sat.Lit
}

// A place is that of the last variable of its turn that a vertex depends on, counted from 1.
type place int32

func (g *Game) synthesise() {
	s := &synthesis{Game: g, player: g.Synthesise, functions: make([][]function, len(g.turns)), settled: make([]int32, len(g.turns))}
	s.fanouts = make([]int32, g.top)
	for _, l := range g.pool {
		if l.Var() < g.top {
			s.fanouts[l.Var()]++
		}
	}
	s.tester = &turn{Game: g, player: Both ^ s.player, isTester: true}
	s.tester.solver = sat.New(s.tester.spendInSolver)
	s.tester.require([]Lit{s.tester.ownGoal().goal}, 0)
	for first := g.turns[0]; s.playFrom(first); first = g.turns[1] {
		if !s.findCounterplay() {
			s.conclude()
			return
		}
	}
}

// playFrom plays against the opponent's moves as they are, until the player has
// won the play. It reports false if the player has lost the game.
func (s *synthesis) playFrom(t *turn) bool {
	judge := s.turns[len(s.turns)-1]
	for isForced := false; t != nil; {
		next := judge
		if t != judge {
			next = s.turns[t.number+1]
		}
		switch {
		case t == judge && (t.player != s.player || s.holds(t.ownGoal().goal)):
			return true
		case t.player != s.player:
		case !isForced && s.functions[t.number] != nil && s.settled[t.number] >= s.play.changed[t.number]:
		default:
			next = s.take(t)
			if next != nil && next.number > t.number && t.number > 0 {
				s.learnRules(t)
			}
		}
		isForced = next != nil && next.number < t.number
		t = next
	}
	return false
}

// start takes the move of a turn as the usual one. The variables that most gates
// use are chosen first, as the others tend to follow from them.
func (s *synthesis) start(t *turn) {
	vars := slices.Clone(t.vars)
	slices.SortStableFunc(vars, func(x, y Lit) int { return int(s.fanouts[y] - s.fanouts[x]) })
	for i, x := range vars {
		*s.places.at(x) = place(i + 1)
		f := function{usual: x, more: s.newMore()}
		if !s.holds(x) {
			f.usual = -x
		}
		s.tester.solver.Add(s.tester.inner(f.usual), f.more)
		s.functions[t.number] = append(s.functions[t.number], f)
	}
}

func (s *synthesis) newMore() sat.Lit {
	s.tester.meanings = append(s.tester.meanings, 0)
	return s.tester.solver.NewGate()
}

// learnRules is called when a turn has a move. It makes the first one in the
// order of the variables, and adds the rules that give it.
func (s *synthesis) learnRules(t *turn) {
	if s.functions[t.number] == nil {
		s.start(t)
	}
	functions := s.functions[t.number]
	usual := make([]sat.Lit, len(functions))
	for i, f := range functions {
		usual[i] = t.inner(f.usual)
	}
	t.solver.SolveInOrder(t.assumptions(), usual)
	t.setMove(t.inModel)
	for i := range functions {
		if f := &functions[i]; !s.holds(f.usual) && !slices.ContainsFunc(f.rules, s.holds) {
			s.addRule(f, s.ruleFor(t, usual[i].Not(), place(i+1)))
		}
	}
	s.settled[t.number] = s.play.now
}

// ruleFor returns what has forced a literal of the move, in terms of what is known before its place.
func (s *synthesis) ruleFor(t *turn, forced sat.Lit, before place) Lit {
	var failed []Lit
	isKnown := func(l sat.Lit) bool {
		if t.meanings[l/2] < 0 {
			return true
		}
		m := t.appendMeaning(failed[:0], l)[0]
		return s.turnOf(m) == t.number && s.placeOf(m) < before && s.holds(m)
	}
	failed = make([]Lit, 0, 1)
	for _, l := range t.solver.Causes(forced, isKnown) {
		failed = t.appendMeaning(failed, l.Not())
	}
	return -s.or(failed)
}

func (s *synthesis) placeOf(l Lit) place {
	p := s.places.at(l)
	if *p == 0 {
		for _, operand := range s.operands(l) {
			if s.turnOf(operand) == s.turnOf(l) {
				*p = max(*p, s.placeOf(operand))
			}
		}
	}
	return *p
}

func (s *synthesis) addRule(f *function, rule Lit) {
	tester, more := s.tester, s.newMore()
	s.rules++
	tester.solver.Add(tester.inner(-rule), tester.inner(-f.usual))
	tester.solver.Add(f.more.Not(), tester.inner(rule), more)
	tester.addPending()
	f.rules, f.more = append(f.rules, rule), more
}

// findCounterplay looks for a play in which the functions lose, and records the opponent's moves.
func (s *synthesis) findCounterplay() bool {
	var assumed []sat.Lit
	if first := s.turns[0]; first.player == s.player {
		for _, x := range first.vars {
			if !s.holds(x) {
				x = -x
			}
			assumed = append(assumed, s.tester.inner(x))
		}
	}
	for _, f := range slices.Concat(s.functions...) {
		assumed = append(assumed, f.more.Not())
	}
	s.spend(len(assumed))
	found := s.tester.solver.Solve(assumed...)
	s.tester.charge()
	for _, t := range s.turns {
		if found && t.player != s.player {
			t.setMove(s.tester.inModel)
		}
	}
	return found
}

// conclude puts the functions into the opponent's goal, from the last turn to the first.
func (s *synthesis) conclude() {
	goal := s.tester.ownGoal()
	lemma, name := []Lit{goal.goal}, goal.name
	for n, functions := range slices.Backward(s.functions) {
		if functions != nil && len(lemma) > 0 {
			lemma, name = s.turns[n].instance(s.moveOf(s.turns[n]), lemma, name)
		}
	}
	s.verdict, s.isTrue = s.blameFirstMove(s.tester.player, lemma, name), s.player == Existential
}

// moveOf returns a turn's functions, each in terms of the earlier turns alone.
func (s *synthesis) moveOf(t *turn) (move []Lit) {
	applies := make([]Lit, len(t.vars))
	for i, f := range s.functions[t.number] {
		applies[i] = s.or(f.rules)
	}
	earlier := t.substitution(nil)
	for i, f := range s.functions[t.number] {
		value := earlier.of(applies[i]).WithSignOf(-f.usual)
		earlier.put(f.usual.Var(), value)
		move = append(move, f.usual.Var(), value)
	}
	return move
}
