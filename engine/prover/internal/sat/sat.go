// Package sat is a small incremental solver with clause learning. It is
// untrusted: it suggests values and lemmas, which a plan then has to justify.
//
// It uses integers alone, so that it runs the same way on every machine.
package sat

import "slices"

// A Lit is twice a variable's number, plus 1 if it is negated.
type Lit uint32

// Not returns the opposite of l.
func (l Lit) Not() Lit { return l ^ 1 }

func (l Lit) variable() int32 { return int32(l >> 1) }

type clause struct {
	lits []Lit // the first two are watched; a reason has the literal that it implies first
	glue int32 // the levels that a learnt clause spanned; 0 for a given one
	name int32 // for hints
}

type watch struct {
	clause  *clause
	blocker Lit // while it is true, the clause needs no visit
}

type variable struct {
	reason *clause
	level  int32
	phase  Lit // the literal that was true last
	seen   bool
}

// A Solver holds a growing set of clauses.
type Solver struct {
	spend func(work int)

	vars    []variable
	isTrue  []bool    // by literal
	watches [][]watch // by literal
	trail   []Lit
	levels  []int // where each decision stands in the trail
	head    int   // of the literals in the trail that are still to be propagated
	queue   queue

	learnt     []*clause
	mostLearnt int
	literals   int
	refutation *clause // the empty clause, once it is known

	recording bool
	lemmas    []Lemma
	recorded  int64 // bytes
	hints     []int32
	visited   []int // by variable: the last visit that met it
	visit     int
}

// New returns a solver without clauses. It reports its work to spend, which may panic to stop it.
func New(spend func(work int)) *Solver {
	const firstReduction = 2000
	return &Solver{spend: spend, queue: newQueue(), mostLearnt: firstReduction}
}

// Bytes estimates the memory in use.
func (s *Solver) Bytes() int64 { return 120*int64(len(s.vars)) + 24*int64(s.literals) + s.recorded }

// NewVar returns the positive literal of a new variable.
func (s *Solver) NewVar() Lit {
	l := Lit(2 * len(s.vars))
	s.vars = append(s.vars, variable{phase: l.Not()})
	s.isTrue, s.watches = append(s.isTrue, false, false), append(s.watches, nil, nil)
	s.visited = append(s.visited, 0)
	s.queue.add()
	return l
}

// Add adds a clause. It ends the model that Value reads.
func (s *Solver) Add(lits ...Lit) { s.AddNamed(0, lits) }

// AddNamed is Add for a clause that hints will call by a name, which is not negative.
func (s *Solver) AddNamed(name int32, lits []Lit) {
	s.backtrack(0)
	s.spend(4 + len(lits))
	if slices.ContainsFunc(lits, s.Value) {
		return
	}
	c := &clause{lits: slices.Compact(slices.Sorted(slices.Values(lits))), name: name}
	if isFalse := func(l Lit) bool { return s.isTrue[l.Not()] }; slices.ContainsFunc(c.lits, isFalse) {
		c = s.derive(slices.DeleteFunc(slices.Clone(c.lits), isFalse), c)
	}
	switch len(c.lits) {
	case 0:
		s.refutation = c
	case 1:
		s.assign(c.lits[0], c)
	default:
		s.attach(c)
	}
}

// Value reports whether l is true in the model that Solve has found.
func (s *Solver) Value(l Lit) bool { return s.isTrue[l] }

// Solve reports whether the clauses have a model.
func (s *Solver) Solve() bool { return s.solve(nil) }

// solve looks for a model with at most one assumed literal. If there is none
// with it, its opposite ends up assigned without a decision.
func (s *Solver) solve(assumed []Lit) bool {
	const restartUnit = 64
	// Knuth's reluctant doubling yields the Luby sequence in run.
	for period, run, conflicts := 1, 1, 0; s.refutation == nil; {
		switch conflict := s.propagate(); {
		case conflict != nil && len(s.levels) == 0:
			s.refutation = s.derive(nil, conflict)
		case conflict != nil:
			s.learn(conflict)
			conflicts++
		case conflicts >= run*restartUnit:
			if conflicts, run = 0, 2*run; period&-period < run {
				period, run = period+1, 1
			}
			s.backtrack(0)
			s.reduce()
		case assumed != nil && !s.isTrue[assumed[0]]:
			if s.isTrue[assumed[0].Not()] {
				return false
			}
			s.choose(assumed[0])
		case !s.decide():
			return true
		}
	}
	return false
}

func (s *Solver) attach(c *clause) {
	s.literals += len(c.lits)
	for i, l := range c.lits[:2] {
		s.watches[l] = append(s.watches[l], watch{c, c.lits[1-i]})
	}
}

func (s *Solver) assign(l Lit, reason *clause) {
	if s.recording && len(s.levels) == 0 && len(reason.lits) > 1 {
		reason = s.derive([]Lit{l}, reason) // so that later hints need not go further back
	}
	s.vars[l.variable()] = variable{reason: reason, level: int32(len(s.levels)), phase: l}
	s.isTrue[l], s.trail = true, append(s.trail, l)
}

// decide assigns a variable, and reports whether one was left.
func (s *Solver) decide() bool {
	x := s.queue.next(func(x int32) bool { return s.isTrue[s.vars[x].phase] })
	if x == end {
		return false
	}
	s.choose(s.vars[x].phase)
	return true
}

func (s *Solver) choose(l Lit) {
	s.levels = append(s.levels, len(s.trail))
	s.assign(l, nil)
}

func (s *Solver) backtrack(level int) {
	if level >= len(s.levels) {
		return
	}
	s.head = s.levels[level]
	for _, l := range s.trail[s.head:] {
		s.isTrue[l] = false
		s.queue.free(l.variable())
	}
	s.trail, s.levels = s.trail[:s.head], s.levels[:level]
}

// propagate assigns what the clauses imply, and returns a clause that is false, if it meets one.
func (s *Solver) propagate() (conflict *clause) {
	visits := 0
	for ; s.head < len(s.trail) && conflict == nil; s.head++ {
		falsified := s.trail[s.head].Not()
		kept := s.watches[falsified][:0]
		visits += 4 + len(s.watches[falsified])
		for _, w := range s.watches[falsified] {
			if conflict == nil && !s.isTrue[w.blocker] {
				if s.moveWatch(w.clause, falsified) {
					continue
				}
				if w.blocker = w.clause.lits[0]; s.isTrue[w.blocker.Not()] {
					conflict = w.clause
				} else if !s.isTrue[w.blocker] {
					s.assign(w.blocker, w.clause)
				}
			}
			kept = append(kept, w)
		}
		s.watches[falsified] = kept
	}
	s.spend(1 + visits/2)
	return conflict
}

// moveWatch puts a clause's other watched literal first, and unless that is
// true, looks for one to watch in place of the falsified one.
func (s *Solver) moveWatch(c *clause, falsified Lit) bool {
	lits := c.lits
	lits[0], lits[1] = lits[0]^lits[1]^falsified, falsified
	for i := 2; i < len(lits) && !s.isTrue[lits[0]]; i++ {
		if l := lits[i]; !s.isTrue[l.Not()] {
			lits[1], lits[i] = l, falsified
			s.watches[l] = append(s.watches[l], watch{c, lits[0]})
			return true
		}
	}
	return false
}
