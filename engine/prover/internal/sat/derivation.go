package sat

import "slices"

// A Lemma is a clause with the reasons for it: once its literals are all
// false, each hint forces a literal in turn, and the last hint is false.
type Lemma struct {
	Lits  []Lit
	Hints []int32 // the name of a given clause, or -1-i for lemma i
}

// Record makes the solver keep a derivation of all that it learns. Call it
// before any clause is added.
func (s *Solver) Record() { s.recording = true }

// derive makes a clause of some literals, which are false, given a clause that
// is false because they are.
func (s *Solver) derive(lits []Lit, conflict *clause) *clause {
	c := &clause{lits: lits}
	if !s.recording {
		return c
	}
	s.visit++
	for _, l := range lits {
		s.visited[l.variable()] = s.visit
	}
	s.hints = s.explain(s.hints[:0], conflict)
	hints := slices.Clone(s.hints)
	s.spend(2 * len(hints))
	c.name, s.lemmas = ^int32(len(s.lemmas)), append(s.lemmas, Lemma{slices.Clone(lits), hints})
	s.recorded += 64 + 4*int64(len(lits)+len(hints))
	return c
}

// explain appends the reasons why c's literals are false, and then c.
func (s *Solver) explain(hints []int32, c *clause) []int32 {
	for _, l := range c.lits {
		if x := l.variable(); s.visited[x] != s.visit {
			s.visited[x] = s.visit
			hints = s.explain(hints, s.vars[x].reason)
		}
	}
	return append(hints, c.name)
}

// Derivation returns the lemmas that lead to the empty clause if the clauses
// have no model, or else to the literals that are known to hold in all models.
// It also returns the names of those results, as hints would give them.
func (s *Solver) Derivation() (lemmas []Lemma, results []int32) {
	s.backtrack(0)
	for _, l := range s.trail {
		results = append(results, s.vars[l.variable()].reason.name)
	}
	if s.refutation != nil {
		results = []int32{s.refutation.name}
	}
	// renamed is at first a mark on the lemmas that are needed.
	renamed := make([]int32, len(s.lemmas))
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
	for i, lemma := range slices.Backward(s.lemmas) {
		if renamed[i] != 0 {
			eachLemma(lemma.Hints, mark)
		}
	}
	for i, lemma := range s.lemmas {
		if renamed[i] != 0 {
			lemma.Hints = slices.Clone(lemma.Hints)
			eachLemma(lemma.Hints, rename)
			renamed[i], lemmas = ^int32(len(lemmas)), append(lemmas, lemma)
		}
	}
	eachLemma(results, rename)
	return lemmas, results
}
