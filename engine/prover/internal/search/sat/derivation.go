package sat

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A Lemma is a clause with the reasons for it: once its literals are all
// false, each hint forces a literal in turn, and the last hint is false.
type Lemma struct {
	Lits  []Lit
	Hints []int32 // the name of a given clause, or -1-i for lemma i
}

// A record keeps all that the solver has learnt. Its methods do nothing if it is nil.
type record struct {
	lemmas []Lemma
	lits   []Lit   // room for more lemmas
	hints  []int32 // likewise
	buffer []int32
	size   int64
	vars   []recordedVariable
	visit  int
	ending int32 // the name of the empty clause, or of the last core's
}

type recordedVariable struct {
	visit int   // the last that met it
	unit  int32 // the name of the clause that fixes it
}

// Record makes the solver keep a derivation of all that it learns. Call it
// before any clause is added.
func (s *Solver) Record() { s.record = &record{vars: make([]recordedVariable, len(s.vars))} }

func (r *record) bytes() int64 {
	if r == nil {
		return 0
	}
	return r.size
}

func (r *record) noteUnit(l Lit, name int32) {
	if r != nil {
		r.vars[l.variable()].unit = name
	}
}

func (r *record) unitName(l Lit) int32 {
	if r == nil {
		return 0
	}
	return r.vars[l.variable()].unit
}

func (r *record) noteEnding(name int32) {
	if r != nil {
		r.ending = name
	}
}

// carve copies items into room, which it renews when it is used up.
func carve[T Lit | int32](room *[]T, items []T) []T {
	if cap(*room)-len(*room) < len(items) {
		*room = make([]T, 0, max(len(items), min(256+2*cap(*room), 1<<16)))
	}
	*room = append(*room, items...)
	return slices.Clip((*room)[len(*room)-len(items):])
}

func (s *Solver) deriveFrom(lits []Lit, conflict ref) int32 {
	return s.derive(lits, s.arena.lits(conflict), s.arena.name(conflict))
}

// derive records a clause, given one that is false once its literals are, and returns its name.
func (s *Solver) derive(lits, conflict []Lit, name int32) int32 {
	r := s.record
	if r == nil {
		return 0
	}
	r.visit++
	for _, l := range lits {
		r.vars[l.variable()].visit = r.visit
	}
	r.buffer = r.buffer[:0]
	s.explain(conflict, name)
	s.spend(len(r.buffer))
	r.lemmas = append(memory.Double(r.lemmas, 1), Lemma{carve(&r.lits, lits), carve(&r.hints, r.buffer)})
	r.size += 64 + 4*int64(len(lits)+len(r.buffer))
	return -int32(len(r.lemmas))
}

// explain gives as hints the reasons why a clause's literals are false, and then the clause.
func (s *Solver) explain(lits []Lit, name int32) {
	s.explainAll(lits)
	s.record.buffer = append(s.record.buffer, name)
}

// explainAll gives as hints the reasons for the values of some literals, unless this visit has met them.
func (s *Solver) explainAll(lits []Lit) {
	r := s.record
	for _, l := range lits {
		v := &r.vars[l.variable()]
		if v.visit == r.visit {
			continue
		}
		v.visit = r.visit
		if reason := s.vars[l.variable()].reason; reason == none {
			r.buffer = append(r.buffer, v.unit)
		} else {
			s.explain(s.arena.lits(reason), s.arena.name(reason))
		}
	}
}

// Explain returns hints that refute the opposite of l, which Propagate has
// implied, once the given literals are true. They include the assumed ones.
// The result lasts until the solver's next call.
func (s *Solver) Explain(l Lit, given []Lit) []int32 {
	r := s.record
	r.visit++
	for _, m := range given {
		r.vars[m.variable()].visit = r.visit
	}
	r.buffer = r.buffer[:0]
	s.explainAll([]Lit{l})
	s.spend(len(given)/8 + len(r.buffer))
	return r.buffer
}

// CoreName returns, after Solve has failed, the name of the clause that forbids its core.
func (s *Solver) CoreName() int32 { return s.record.ending }

// Derivation is DerivationOf the empty clause if the clauses are known to have
// no model, or else of the literals that are known to hold in all models.
func (s *Solver) Derivation() (lemmas []Lemma, results []int32) {
	if s.refuted {
		return s.DerivationOf(s.record.ending)
	}
	s.backtrack(0)
	for _, l := range s.trail {
		results = append(results, s.record.unitName(l))
	}
	return s.DerivationOf(results...)
}

// DerivationOf returns the lemmas that lead to some clauses, and the names
// that those have among them.
func (s *Solver) DerivationOf(names ...int32) (lemmas []Lemma, results []int32) {
	all := s.record.lemmas
	results = slices.Clone(names)
	// renamed is at first a mark on the lemmas that are needed.
	renamed := make([]int32, len(all))
	eachLemma := func(names []int32, update func(name, renamed *int32)) {
		s.spend(1 + len(names)/2)
		for i, name := range names {
			if name < 0 {
				update(&names[i], &renamed[^name])
			}
		}
	}
	mark, rename := func(_, to *int32) { *to = 1 }, func(name, to *int32) { *name = *to }
	eachLemma(results, mark)
	for i, lemma := range slices.Backward(all) {
		if renamed[i] != 0 {
			eachLemma(lemma.Hints, mark)
		}
	}
	for i, lemma := range all {
		if renamed[i] != 0 {
			lemma.Hints = slices.Clone(lemma.Hints)
			eachLemma(lemma.Hints, rename)
			renamed[i], lemmas = ^int32(len(lemmas)), append(lemmas, lemma)
		}
	}
	eachLemma(results, rename)
	return lemmas, results
}
