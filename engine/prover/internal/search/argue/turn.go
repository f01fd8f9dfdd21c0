package argue

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
)

// A turn is a block of variables, with a solver for what its player knows.
// The solver has a conjunction only in the direction in which it is used, and
// one whose value is known before the turn is a mere variable to it.
type turn struct {
	*Game
	number          int
	isUniversal     bool
	blamesVariables bool // it knows the whole play, and takes conjunctions apart all the same
	vars            []Lit
	expansions      []expansion // since it last had no move

	solver   *sat.Solver
	charged  int64
	encoded  map[Lit]encoding // by vertex
	required map[Lit]bool     // the conjunctions that are known to be true, or false
	vertices []Lit            // by the solver's variable
	given    []given          // the literals in its clauses that earlier turns decide
	isSorted bool
	pending  []Lit // literals in its clauses that lack their own
	clause   []sat.Lit
}

type encoding struct {
	positive sat.Lit
	used     [2]bool // with each sign
}

type given struct {
	lit   Lit
	inner sat.Lit
	turn  int32
}

func sign(l Lit) sat.Lit { return sat.Lit(uint32(l) >> 31) }

func (t *turn) begin() {
	t.solver, t.encoded, t.required = sat.New(t.spend), map[Lit]encoding{}, map[Lit]bool{}
	t.solver.Record()
}

// move finds a move and records it, or else returns a lemma that is false in the play.
func (t *turn) move() (lemma []Lit, name int32, found bool) {
	if t.solver == nil {
		if t.begin(); t.Sweep && t.number == 0 && len(t.turns) == 2 {
			t.sweep()
		}
		t.require([]Lit{t.goalOf(t)}, 0)
	}
	if !t.isSorted { // the earliest turns first, as they change least and are the best to blame
		t.spend(len(t.given))
		slices.SortStableFunc(t.given, func(a, b given) int { return int(a.turn - b.turn) })
		t.isSorted = true
	}
	assumed := t.clause[:0]
	for _, g := range t.given {
		if !t.holds(g.lit) {
			assumed = append(assumed, g.inner.Not())
		}
	}
	t.spend(len(t.given) + t.play.work)
	t.clause, t.play.work = assumed, 0
	found = t.solver.Solve(assumed...)
	t.charge()
	if found {
		t.setMove(t, func(x Lit) bool {
			e, isEncoded := t.encoded[x]
			return isEncoded && t.solver.Value(e.positive)
		})
		t.spend(4 * len(t.vars))
		return nil, 0, true
	}
	for _, l := range t.solver.Core() {
		lemma = append(lemma, t.outer(l.Not()))
	}
	return lemma, t.note(fact{kind: learnt, premise: t.solver.CoreName(), other: Lit(t.number)}), false
}

func (t *turn) charge() {
	const perVertex = 40
	bytes := t.solver.Bytes() + perVertex*int64(len(t.vertices)+len(t.required))
	t.bytes, t.charged = t.bytes+bytes-t.charged, bytes
}

// outer translates one of the solver's literals back.
func (t *turn) outer(l sat.Lit) Lit { return t.vertices[l/2] * (1 - 2*Lit(l&1)) }
