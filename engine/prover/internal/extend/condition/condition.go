// Package condition counts a problem in parts, where that is predicted to be
// quicker than counting it whole. It is untrusted.
//
// It splits the problem, and tries each part with a limit on the work. A part
// that fails is split in turn. The pace at which parts get done predicts the work
// of them all, and that sets how much work they get beside the race on the whole.
//
// The parts are visited depth first. Other threads work ahead, but a result counts
// only once all before it have, so nothing depends on the number of threads.
package condition

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/derive"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/split"
)

// A Lit is a variable or its negation.
type Lit = model.Lit

const (
	// The whole is split into firstFanOut parts, and a part that fails into fanOut.
	// More wastes less on parts that fail, and repeats more in each that does not.
	firstFanOut, fanOut = 16, 8

	// A part may take leastLimit of work, or limitPerLiteral for each literal of a large
	// formula, since each part reads it all. More makes fewer parts and a shorter
	// proof, and wastes more on those that fail.
	leastLimit, limitPerLiteral = 16 << 20, 400

	// The limit doubles whenever all parts together have taken so many times as much.
	limitsPerDoubling = 16

	// Nothing is split until the whole has had so many times the limit. Less finds
	// the gain sooner, and slows the formulas that need no parts.
	limitsBeforeStart = 3

	// A part that fails and cannot be split is tried again with twice the limit, up to 2^mostRetries times as much.
	mostRetries = 16

	// Once one method has come out ahead, only one part in so many tries the others too.
	partsPerOpenRace = 16
)

var errIndivisible = errors.New("nothing is left to split")

// Terms are what a part is tried with.
type Terms struct {
	Limit  int64  // on the work
	Method string // the only one to run, or "" for all
}

// An Attempt is what has come of a part.
type Attempt[P any] struct {
	Solved bool
	Work   int64  // of all methods
	Method string // that solved it
	Part   P      // the caller's record of a solved part
}

// A Solver tries the problem under a cube. Its result must follow from the cube and
// the terms alone, unless it fails. It is called from several goroutines.
type Solver[P any] func(ctx context.Context, cube []Lit, terms Terms) (Attempt[P], error)

// A Tree is the parts of one count, as far as they are known.
type Tree[P any] struct {
	problem *model.Problem
	solve   Solver[P]
	threads int

	open   []*node[P] // the parts that have not counted yet, the next one last
	solved []*node[P]
	terms  Terms
	scores map[string]int64 // by method: the work of the open races that it has won
	budget budget
}

// A node is a part, or the whole.
type node[P any] struct {
	cube    []Lit
	place   []int   // its number in each split, from the top
	share   float64 // of the whole, if the parts of each split are alike
	retries int     // how often it has failed and could not be split

	running bool
	visit   *visit[P] // the last, or nil
}

// A visit is an attempt on a node, and its split if that has failed.
type visit[P any] struct {
	Attempt[P]
	terms    Terms // the tree's at the time
	isOpen   bool  // all methods took part
	children []*node[P]
	err      error
}

// FirstLimit returns the limit on the work of a part with which to begin.
func FirstLimit(p *model.Problem) int64 {
	literals := int64(len(p.Nodes) + len(p.Parities))
	for _, clause := range p.Clauses {
		literals += int64(len(clause))
	}
	return max(leastLimit, limitPerLiteral*literals)
}

// New returns a tree that has not begun.
func New[P any](p *model.Problem, limit int64, threads int, solve Solver[P]) *Tree[P] {
	return &Tree[P]{
		problem: p, solve: solve, threads: threads, open: []*node[P]{{share: 1}},
		terms: Terms{Limit: limit}, scores: map[string]int64{}, budget: budget{start: limitsBeforeStart * limit},
	}
}

// Parts returns the parts that are solved, in the sequence of a decision tree's leaves.
func (t *Tree[P]) Parts() (parts []P) {
	slices.SortFunc(t.solved, func(a, b *node[P]) int { return slices.Compare(a.place, b.place) })
	for _, n := range t.solved {
		parts = append(parts, n.visit.Part)
	}
	return parts
}

// attempt tries a node, and splits it if that fails. It changes nothing.
func (t *Tree[P]) attempt(ctx context.Context, n *node[P], terms Terms) *visit[P] {
	v := &visit[P]{terms: terms, isOpen: terms.Method == "" || n.retries > 0 || hash(n.cube)%partsPerOpenRace == 0}
	if v.isOpen {
		terms.Method = ""
	}
	terms.Limit <<= min(n.retries, mostRetries)
	parts := firstFanOut
	if len(n.cube) > 0 {
		parts = fanOut
		v.Attempt, v.err = t.solve(ctx, n.cube, terms)
	}
	if v.Solved || v.err != nil {
		return v
	}
	splitter, err := split.NewWithin(ctx, derive.Under(t.problem, n.cube), terms.Limit)
	if err != nil {
		v.err = err
		return v
	}
	leaves := splitter.Divide(splitter.Whole(), parts)
	v.Work, v.err = v.Work+splitter.Work(), context.Cause(ctx)
	// The easiest go first, since only a part that is solved tells anything of the pace.
	slices.SortStableFunc(leaves, func(a, b split.Leaf) int { return cmp.Compare(a.Cost, b.Cost) })
	for _, leaf := range leaves {
		v.children = append(v.children, &node[P]{
			cube: slices.Concat(n.cube, leaf.Cube), place: append(slices.Clip(n.place), leaf.Number), share: n.share / float64(len(leaves)),
		})
	}
	if len(leaves) == 1 {
		v.children[0].retries = n.retries + 1
		if len(n.cube) == 0 {
			v.err = errIndivisible
		}
	}
	return v
}

func hash(cube []Lit) uint32 {
	const odd = 0x9e3779b1
	var h uint32
	for _, l := range cube {
		h = (h + uint32(l)) * odd
		h ^= h >> 16
	}
	return h
}

// count takes the visit of the next open node into account.
func (t *Tree[P]) count() {
	n := t.open[len(t.open)-1]
	v := n.visit
	t.open = t.open[:len(t.open)-1]
	for _, child := range slices.Backward(v.children) {
		t.open = append(t.open, child)
	}
	if !v.Solved {
		t.budget.spend(v.Work, 0)
	} else {
		t.budget.spend(v.Work, n.share)
		t.solved = append(t.solved, n)
	}
	if v.Solved && v.isOpen {
		t.scores[v.Method] += v.Work
		if score := t.scores[v.Method]; score >= t.terms.Limit/2 && score > t.scores[t.terms.Method] {
			t.terms.Method = v.Method
		}
	}
	if t.budget.spent > limitsPerDoubling*t.terms.Limit {
		t.terms.Limit *= 2
	}
}
