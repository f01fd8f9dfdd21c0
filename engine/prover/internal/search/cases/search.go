package cases

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
)

// A search has the solver's numbers for literals, unless it says otherwise.
type search struct {
	solver     *sat.Solver
	clauses    [][]sat.Lit // those with a counted literal: a model's other variables satisfy the rest
	loaded     int         // all clauses
	vars       []Lit       // the plan's names for the solver's variables
	firstInner sat.Lit     // the literals below it are counted
	progress   *progress
	models     *store.Models
	spend      func(work int)
	tooLong    func() bool

	decisions []sat.Lit
	path      []sat.Lit // the decisions, and the counted literals that they imply
	onPath    []bool    // by variable
	score     []int     // by variable
	model     []bool    // by literal: a model that agrees with the path
	shown     []bool    // by literal: true as far as the cases have said
	stack     [][]sat.Lit

	lits   []Lit   // those that the cases choose, as the plan names them
	hints  []int32 // in the solver's names
	leaves []leaf
}

// A leaf says where a case's literals and hints end. One with a model has no hint.
type leaf struct{ lits, hints int32 }

// settle goes through the cases that extend the decisions. These satisfy all
// clauses but the open ones. It reports false if the search has grown too long.
func (s *search) settle(open [][]sat.Lit) bool {
	if s.tooLong() {
		return false
	}
	if !s.solver.Solve(s.decisions...) {
		s.emit([]int32{s.solver.CoreName()})
		s.progress.done += whole >> len(s.decisions)
		return true
	}
	s.spend(1 + len(s.model)/16)
	for l := range s.model {
		s.model[l] = s.solver.Value(sat.Lit(l))
	}
	return s.split(open)
}

// split is settle for decisions that the model agrees with.
func (s *search) split(open [][]sat.Lit) bool {
	depth, height := len(s.path), len(s.stack)
	s.takeImplied()
	open = s.stillOpen(open)
	if l, found := s.choose(open); found {
		s.decisions, s.lits = append(s.decisions, l), append(s.lits, s.literal(l))
		s.extend(l)
		if !s.split(open) {
			return false
		}
		s.decisions[len(s.decisions)-1] = l.Not()
		if !s.settle(open) {
			return false
		}
		s.decisions = s.decisions[:len(s.decisions)-1]
	} else {
		s.showModel()
	}
	for _, l := range s.path[depth:] {
		s.onPath[l/2] = false
	}
	s.path, s.stack = s.path[:depth], s.stack[:height]
	return true
}

func (s *search) extend(l sat.Lit) { s.path, s.onPath[l/2] = append(s.path, l), true }

// takeImplied extends the path by the counted literals that the decisions
// imply. Each takes a case that refutes its opposite.
func (s *search) takeImplied() {
	trail := s.solver.Propagate(s.decisions...)
	s.spend(1 + len(trail)/16)
	for _, l := range trail {
		if l < s.firstInner && !s.onPath[l/2] {
			s.lits = append(s.lits, -s.literal(l))
			s.emit(s.solver.Explain(l, s.path))
			s.extend(l)
		}
	}
}

// stillOpen returns the clauses that the solver's assignment does not satisfy.
func (s *search) stillOpen(open [][]sat.Lit) [][]sat.Lit {
	s.spend(1 + len(open)/2)
	start := len(s.stack)
	for _, clause := range open {
		if !slices.ContainsFunc(clause, s.solver.Value) {
			s.stack = append(s.stack, clause)
		}
	}
	return s.stack[start:]
}

// choose returns a counted literal of the model from the clauses that its other
// variables do not satisfy. It prefers one that is in many short ones.
func (s *search) choose(open [][]sat.Lit) (best sat.Lit, found bool) {
	// A clause counts a third as much for each literal that it has left.
	const emptyWeight, perLiteral = 1 << 16, 3
	s.spend(1 + len(open)/2 + int(s.firstInner)/16)
	for _, clause := range open {
		if slices.ContainsFunc(clause, func(l sat.Lit) bool { return l >= s.firstInner && s.model[l] }) {
			continue
		}
		weight := emptyWeight
		for _, l := range clause {
			if !s.solver.Value(l.Not()) {
				weight = max(1, weight/perLiteral)
			}
		}
		for _, l := range clause {
			if l < s.firstInner && !s.onPath[l/2] {
				s.score[l/2] += weight
			}
		}
	}
	most := 0
	for x, score := range s.score[:s.firstInner/2] {
		if score > most {
			best, most = sat.Lit(2*x), score
		}
		s.score[x] = 0
	}
	if most > 0 && !s.model[best] {
		best = best.Not()
	}
	return best, most > 0
}

// showModel ends a case in which the path and the model's other variables satisfy all clauses.
func (s *search) showModel() {
	s.spend(1 + s.loaded/8) // what testing the case will take
	for l := s.firstInner; int(l) < len(s.model); l++ {
		if s.model[l] && !s.shown[l] {
			s.lits = append(s.lits, s.literal(l))
		}
		s.shown[l] = s.model[l]
	}
	s.emit(nil)
	if s.models != nil {
		s.tabulate()
	}
	s.progress.models++
	s.progress.done += whole >> len(s.decisions)
}

// tabulate adds the case to the models: the variables of the path, with their values in the model.
func (s *search) tabulate() {
	signs := s.models.Add()
	for _, l := range s.path {
		signs[l/2] = -1
		if s.model[l&^1] {
			signs[l/2] = 1
		}
	}
}

func (s *search) emit(hints []int32) {
	s.spend(8 + len(hints))
	s.hints = append(s.hints, hints...)
	s.leaves = append(s.leaves, leaf{int32(len(s.lits)), int32(len(s.hints))})
}
