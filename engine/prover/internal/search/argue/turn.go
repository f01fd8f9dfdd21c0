package argue

import "github.com/sumcert/sumcert/engine/prover/internal/search/sat"

// A turn is a block of variables, with a solver for what its player knows.
// The solver has a conjunction only in the direction in which it is used, and
// what is known before the turn is a mere condition to it.
type turn struct {
	*Game
	number     int
	player     Players
	isClosing  bool // it is given the winner's variables, and takes all conjunctions apart
	isTester   bool // see synthesis
	vars       []Lit
	expansions []expansion // since it last had no move

	solver     *sat.Solver
	charged    int64
	encoded    byVertex[encoding]
	meanings   []Lit // by the solver's variable: its vertex, or -1-i for condition i
	conditions []condition
	batches    []batch // ascending by turn
	pending    []Lit   // literals in its clauses that lack their own
	clause     []sat.Lit
	givens     []Lit
	assumed    []sat.Lit
}

func (t *turn) beginWithoutGoal() {
	t.solver = sat.New(t.spendInSolver)
	t.solver.Record()
	if t.Scores {
		t.solver.UseScores()
	}
}

// spendInSolver weighs a solver's work by its size, since a large one waits for memory.
func (t *turn) spendInSolver(work int) {
	const variablesPerWeight, heaviest = 1 << 16, 4
	t.spend(work * min(1+len(t.meanings)/variablesPerWeight, heaviest))
}

// begin makes the solver, unless the turn has one.
func (t *turn) begin() {
	if t.solver != nil {
		return
	}
	t.beginWithoutGoal()
	if t.isClosing {
		return
	}
	if t.Sweep && t.number == 0 && len(t.turns) == 2 {
		t.sweep()
	}
	own := t.ownGoal()
	t.require([]Lit{own.goal}, own.name)
}

// move finds a move and records it, or else returns a lemma that is false in the play.
func (t *turn) move() (lemma []Lit, name int32, found bool) {
	t.begin()
	found = t.solver.Solve(t.assumptions()...)
	t.charge()
	if found {
		t.setMove(t.inModel)
		return nil, 0, true
	}
	core, name := t.solver.Core(), t.solver.CoreName()
	for _, l := range core {
		lemma = t.appendMeaning(lemma, l.Not())
	}
	t.spend(len(lemma))
	return normal(lemma, t.top), t.note(fact{kind: learnt, premise: name, other: Lit(t.number)}), false
}

// inModel returns a variable's value in the solver's model.
func (t *turn) inModel(x Lit) bool {
	inner, isEncoded := t.encoded.at(x).literal(x)
	return isEncoded && t.solver.Value(inner)
}

// charge brings the game's account of the turn's memory up to date.
func (t *turn) charge() {
	const perEncoding, perCondition = 12, 80
	bytes := t.solver.Bytes() + perEncoding*pageSize*int64(t.encoded.used) + perCondition*int64(len(t.conditions))
	t.held += bytes - t.charged
	t.charged = bytes
}

// appendMeaning appends the literals whose disjunction one of the solver's stands for.
func (t *turn) appendMeaning(lits []Lit, l sat.Lit) []Lit {
	switch meaning := t.meanings[l/2]; {
	case meaning < 0:
		return append(lits, t.conditions[^meaning].lits...)
	case l%2 == 1:
		return append(lits, -meaning)
	default:
		return append(lits, meaning)
	}
}
