package cases

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A lane pauses a hard case after so many conflicts, so that its stint can end.
const conflictsPerStep = 256

// A lane goes through one branch of the tree at a time. It has the solver's
// numbers for literals, unless it says otherwise.
type lane struct {
	*formula
	solver *sat.Solver
	work   int // of which the meter has not been told

	// The case that is next.
	isBusy  bool
	assumed []sat.Lit // what the solver is to assume for it
	path    []sat.Lit // its decisions, and the counted literals that they imply
	depth   int       // its decisions
	open    []int32   // a superset of the clauses that those do not satisfy
	waiting []branch  // from the root down
	stretch *stretch

	onPath []bool  // by variable
	score  []int   // by variable
	model  []bool  // by literal: a model that agrees with the path
	shown  []bool  // by literal: true as far as the stretch has said
	stack  []int32 // the open clauses at each decision

	lits   []Lit   // those that the cases choose, as the plan names them
	hints  []int32 // in the solver's names
	leaves []leaf
	lemmas []sat.Lemma
	signs  []int8 // rows of a store.Models
	models int64
	done   int64
}

// A branch is the second side of a decision.
type branch struct {
	lit                  sat.Lit
	depth                int
	open                 []int32
	assumed, path, stack int // the lengths of the lane's lists at the decision
}

// A leaf says where a case's literals and hints end. One with a model has no hint.
type leaf struct{ lits, hints int32 }

func newLane(f *formula) *lane {
	n := len(f.vars)
	l := &lane{formula: f, onPath: make([]bool, n), score: make([]int, n), model: make([]bool, 2*n), shown: make([]bool, 2*n)}
	l.solver = sat.New(l.spend)
	l.solver.Record()
	for range n {
		l.solver.NewVar()
	}
	for i, clause := range f.clauses {
		l.solver.AddNamed(f.names[i], clause)
	}
	return l
}

func (l *lane) spend(work int) { l.work += work }

// begin starts on the cases that extend a path, and returns their stretch. It assumes
// the implied literals too, since another lane's solver may have found them.
func (l *lane) begin(path []sat.Lit, depth int) *stretch {
	l.shortenPath(0)
	for _, m := range path {
		l.extend(m)
	}
	clear(l.shown)
	l.isBusy, l.assumed, l.depth, l.open, l.stack = true, path, depth, l.branching, l.stack[:0]
	l.stretch = &stretch{lane: l, from: len(l.leaves)}
	return l.stretch
}

// step refutes the next case, or follows one of its models down to a leaf.
func (l *lane) step() {
	found, settled := l.solver.Try(conflictsPerStep, l.assumed...)
	switch {
	case found:
		l.spend(1 + len(l.model)/16)
		for m := range l.model {
			l.model[m] = l.solver.Value(sat.Lit(m))
		}
		l.descend()
		l.showModel()
	case settled:
		l.emit([]int32{l.solver.CoreName()})
	default:
		return
	}
	l.done += whole >> l.depth
	l.backtrack()
}

// descend decides as the model does, until that and the model's other variables satisfy all clauses.
func (l *lane) descend() {
	for {
		l.takeImplied()
		l.open = l.stillOpen(l.open)
		m, found := l.choose(l.open)
		if !found {
			return
		}
		l.depth++
		l.waiting = append(l.waiting, branch{m.Not(), l.depth, l.open, len(l.assumed), len(l.path), len(l.stack)})
		l.assumed = append(l.assumed, m)
		l.say(m)
		l.extend(m)
	}
}

// backtrack turns to the last branch that is waiting, or ends the stretch.
func (l *lane) backtrack() {
	if len(l.waiting) == 0 {
		l.isBusy, l.stretch.to = false, len(l.leaves)
		return
	}
	b := l.waiting[len(l.waiting)-1]
	l.waiting = l.waiting[:len(l.waiting)-1]
	l.assumed, l.depth, l.open, l.stack = append(l.assumed[:b.assumed], b.lit), b.depth, b.open, l.stack[:b.stack]
	l.shortenPath(b.path)
	l.extend(b.lit)
}

func (l *lane) extend(m sat.Lit) { l.path, l.onPath[m/2] = append(l.path, m), true }

func (l *lane) shortenPath(length int) {
	for _, m := range l.path[length:] {
		l.onPath[m/2] = false
	}
	l.path = l.path[:length]
}

// takeImplied extends the path by the counted literals that the decisions
// imply. Each takes a case that refutes its opposite.
func (l *lane) takeImplied() {
	trail := l.solver.Propagate(l.assumed...)
	l.spend(1 + len(trail)/16)
	for _, m := range trail {
		if l.isCounted(m) && !l.onPath[m/2] {
			l.say(m.Not())
			l.emit(l.solver.Explain(m, l.path))
			l.extend(m)
		}
	}
}

// stillOpen returns the clauses that the solver's assignment does not satisfy.
func (l *lane) stillOpen(open []int32) []int32 {
	l.spend(1 + len(open)/2)
	start := len(l.stack)
	l.stack = memory.Double(l.stack, len(open))
	for _, i := range open {
		if !l.isSatisfied(l.clauses[i]) {
			l.stack = append(l.stack, i)
		}
	}
	return l.stack[start:]
}

func (l *lane) isSatisfied(clause []sat.Lit) bool {
	for _, m := range clause {
		if l.solver.Value(m) {
			return true
		}
	}
	return false
}

// choose returns a counted literal of the model from the clauses that its other
// variables do not satisfy. It prefers one that is in many short ones.
func (l *lane) choose(open []int32) (best sat.Lit, found bool) {
	// A clause counts a third as much for each literal that it has left.
	const emptyWeight, perLiteral = 1 << 16, 3
	l.spend(1 + len(open)/2 + int(l.firstInner)/16)
	for _, i := range open {
		clause := l.clauses[i]
		if slices.ContainsFunc(clause, func(m sat.Lit) bool { return !l.isCounted(m) && l.model[m] }) {
			continue
		}
		weight := emptyWeight
		for _, m := range clause {
			if !l.solver.Value(m.Not()) {
				weight = max(1, weight/perLiteral)
			}
		}
		for _, m := range clause {
			if l.isCounted(m) && !l.onPath[m/2] {
				l.score[m/2] += weight
			}
		}
	}
	most := 0
	for x, score := range l.score[:l.firstInner/2] {
		if score > most {
			best, most = sat.Lit(2*x), score
		}
		l.score[x] = 0
	}
	if most > 0 && !l.model[best] {
		best = best.Not()
	}
	return best, most > 0
}

// showModel ends a case in which the path and the model's other variables satisfy all clauses.
func (l *lane) showModel() {
	l.spend(1 + len(l.clauses)/8) // what testing the case will take
	for m := l.firstInner; int(m) < len(l.model); m++ {
		if l.model[m] && !l.shown[m] {
			l.say(m)
		}
		l.shown[m] = l.model[m]
	}
	l.emit(nil)
	l.models++
	if l.tabulates {
		start, columns := len(l.signs), int(l.firstInner/2)
		l.signs = memory.Grow(l.signs, columns)[:start+columns]
		for _, m := range l.path {
			l.signs[start+int(m/2)] = 1 - 2*int8(m%2)
		}
	}
}

// say adds a literal to those that the next case chooses.
func (l *lane) say(m sat.Lit) { l.lits = append(memory.Grow(l.lits, 1), l.literal(m)) }

func (l *lane) emit(hints []int32) {
	l.spend(8 + len(hints))
	l.hints = append(memory.Grow(l.hints, len(hints)), hints...)
	l.leaves = append(memory.Grow(l.leaves, 1), leaf{int32(len(l.lits)), int32(len(l.hints))})
}
