// Package sat is a small incremental solver with clause learning. It is
// untrusted: it suggests values and lemmas, which a plan then has to justify.
//
// It runs the same way on every machine.
package sat

import (
	"math"
	"slices"
)

// A Lit is twice a variable's number, plus 1 if it is negated.
type Lit uint32

// Not returns the opposite of l.
func (l Lit) Not() Lit { return l ^ 1 }

func (l Lit) variable() int32 { return int32(l >> 1) }

type variable struct {
	reason ref   // none for a decision, and at level 0
	level  int32 // the decisions that stood when it was assigned
	phase  Lit   // the literal that was true last
	mark   mark
	role   role
}

// A Solver holds a growing set of clauses.
type Solver struct {
	spend      func(work int)
	unreported int // small steps, which count with those of the next propagation

	arena   arena
	watches [][]watch // by literal
	room    []watch   // for short lists
	vars    []variable
	isTrue  []bool // by literal
	trail   []Lit
	levels  []int // where each decision stands in the trail
	head    int   // of the literals in the trail that are still to be propagated
	queue   queue
	scores  *scores // nil unless they are used
	pace    pace
	refuted bool
	core    []Lit

	inputs     []Lit
	openInput  int   // see hasOpenInput
	wanted     []Lit // during SolveInOrder
	nextWanted int   // those before it are assigned

	analysis analysis
	record   *record // nil unless a derivation is kept
}

// New returns a solver without clauses. It reports its work to spend, which may panic to stop it.
func New(spend func(work int)) *Solver {
	return &Solver{spend: spend, arena: make(arena, 1), queue: newQueue(), pace: newPace()}
}

// Bytes estimates the memory in use.
func (s *Solver) Bytes() int64 {
	return 120*int64(len(s.vars)) + 10*int64(len(s.arena)) + s.record.bytes()
}

// Prefer makes l the first choice for its variable.
func (s *Solver) Prefer(l Lit) { s.vars[l.variable()].phase = l }

// Add adds a clause. It ends the model that Value reads.
func (s *Solver) Add(lits ...Lit) { s.AddNamed(0, lits) }

// AddNamed is Add for a clause that hints will call by a name. That is not
// negative, unless it is what CoreName has said of this clause.
func (s *Solver) AddNamed(name int32, lits []Lit) {
	s.backtrack(0)
	s.spend(4 + len(lits))
	if s.refuted || slices.ContainsFunc(lits, s.Value) {
		return
	}
	s.analysis.lits = append(s.analysis.lits[:0], lits...)
	open := s.analysis.lits
	slices.Sort(open)
	open = slices.Compact(open)
	if slices.ContainsFunc(open, s.isFalse) {
		open = slices.DeleteFunc(open, s.isFalse)
		name = s.derive(open, lits, name)
	}
	s.keep(open, name, 0)
}

// keep adds a clause. Its first literal is open, and so is the second unless the
// clause is learnt, when it is the last of the others to have become false.
func (s *Solver) keep(lits []Lit, name int32, glue int) {
	switch len(lits) {
	case 0:
		s.refuted = true
		s.record.noteEnding(name)
	case 1:
		s.record.noteUnit(lits[0], name)
		s.assign(lits[0], none)
	default:
		c := s.arena.add(lits, name, glue)
		s.attach(c)
		if glue > 0 {
			s.assign(lits[0], c)
		}
	}
}

// Value reports whether l is true in the model that Solve has found.
func (s *Solver) Value(l Lit) bool { return s.isTrue[l] }

func (s *Solver) isFalse(l Lit) bool { return s.isTrue[l.Not()] }

func (s *Solver) isAssigned(l Lit) bool { return s.isTrue[l] || s.isTrue[l.Not()] }

// IsFixed reports whether l is known to hold in all models.
func (s *Solver) IsFixed(l Lit) bool { return s.isTrue[l] && s.level(l) == 0 }

func (s *Solver) level(l Lit) int { return int(s.vars[l.variable()].level) }

// Solve reports whether the clauses have a model in which the assumed
// literals, of different variables, are true. A call is cheaper if they begin
// as those of the call before.
func (s *Solver) Solve(assumed ...Lit) bool { return s.search(assumed, true, math.MaxInt64) }

// Try is Solve with a limit on the conflicts. It also reports whether it has the answer.
func (s *Solver) Try(conflicts int64, assumed ...Lit) (found, settled bool) {
	limit := s.pace.conflicts + conflicts
	found = s.search(assumed, true, limit)
	return found, s.pace.conflicts < limit
}

// Propagate assigns only some literals, which must have a model, and what they
// imply. It returns all that is assigned, in turn, until the next call.
func (s *Solver) Propagate(assumed ...Lit) []Lit {
	s.search(assumed, false, math.MaxInt64)
	return s.trail
}

func (s *Solver) search(assumed []Lit, complete bool, mostConflicts int64) bool {
	shared := 0
	for shared < min(len(assumed), len(s.levels)) && s.isTrue[assumed[shared]] && s.level(assumed[shared]) <= shared+1 &&
		(s.isEmpty(shared) || s.trail[s.levels[shared]] == assumed[shared]) {
		shared++
	}
	s.spend(1 + shared/4)
	s.backtrack(shared)
	s.core, s.pace.longest = nil, 0
	for !s.refuted && s.pace.conflicts < mostConflicts {
		conflict := s.propagate()
		switch {
		case conflict != none && len(s.levels) == 0:
			s.keep(nil, s.deriveFrom(nil, conflict), 0)
		case conflict != none:
			s.learn(conflict)
		case s.pace.conflicts >= s.pace.reduceAt:
			s.reduce()
		case s.pace.wantsRestart():
			s.restart(len(assumed))
		case len(s.levels) < len(assumed):
			if !s.assume(assumed[len(s.levels)]) {
				return false
			}
		case !complete || !s.decide():
			return true
		}
	}
	return false
}

// isEmpty reports whether nothing was assigned after so many decisions and before the next.
func (s *Solver) isEmpty(level int) bool {
	return s.levels[level] == len(s.trail) || level+1 < len(s.levels) && s.levels[level] == s.levels[level+1]
}

// Core returns, after Solve has failed, assumed literals that cannot all be true.
func (s *Solver) Core() []Lit { return s.core }

// assume opens a level for an assumed literal, and reports whether it can be true.
func (s *Solver) assume(l Lit) bool {
	if s.isFalse(l) {
		s.findCore(l)
		return false
	}
	s.levels = append(s.levels, len(s.trail))
	if !s.isTrue[l] {
		s.assign(l, none)
	}
	return true
}

// decide assigns a variable, and reports whether one was left.
func (s *Solver) decide() bool {
	l, isWanted := s.openWanted()
	if !isWanted {
		x := s.nextVariable()
		if x == end || s.vars[x].role == gate && !s.hasOpenInput() {
			return false
		}
		l = s.vars[x].phase
		if s.pace.isStable && int(x) < len(s.pace.target) {
			l = s.pace.target[x]
		}
	}
	s.levels = append(s.levels, len(s.trail))
	s.assign(l, none)
	return true
}

func (s *Solver) nextVariable() int32 {
	if s.isScoring() {
		x, passed := s.scores.next(s.isTrue)
		s.unreported += 24 * passed
		return x
	}
	return s.queue.next(func(x int32) bool { return s.isTrue[2*x] || s.isTrue[2*x+1] })
}

func (s *Solver) assign(l Lit, reason ref) {
	v := &s.vars[l.variable()]
	v.reason, v.level, v.phase = reason, int32(len(s.levels)), l
	s.isTrue[l], s.trail = true, append(s.trail, l)
}

func (s *Solver) backtrack(level int) {
	if level >= len(s.levels) {
		return
	}
	kept := s.levels[level]
	isScoring := s.isScoring()
	for _, l := range s.trail[kept:] {
		s.isTrue[l] = false
		if isScoring {
			s.scores.free(l.variable())
		} else {
			s.queue.free(l.variable())
		}
	}
	s.head, s.trail, s.levels = min(s.head, kept), s.trail[:kept], s.levels[:level]
	s.nextWanted = 0
}
