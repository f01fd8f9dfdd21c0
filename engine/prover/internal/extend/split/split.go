// Package split chooses the decision tree by which a problem is proved in parts.
// It is untrusted.
//
// It decomposes the problem once, and estimates what a cube leaves to do from
// the bags that remain after unit propagation. Each node of the tree branches on
// the variable that lowers the estimate most, and shares out the parts that it
// may have between its two sides. So one part can be found without the others.
//
// No sum here takes an unrounded product, so every machine finds the same tree.
package split

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A Lit is a variable or its negation.
type Lit = model.Lit

// A Leaf is one part of a split.
type Leaf struct {
	Cube   []Lit   // from the root down
	Number int     // from 1, among the parts asked for
	Cost   float64 // an estimate, to compare with those of the same Splitter
	Width  int     // the variables in its widest bag

	implied []Lit // by the cube, beyond unit propagation
}

// An effort limits the work of choosing, of which 2^22 units take about 0.1 s.
// More makes easier and more even parts, and delays them.
type effort struct {
	decomposing, annealing      int64 // the first includes the second
	wholeBackbone, leafBackbone int64
}

// A Splitter splits one problem. It is not safe for concurrent use.
type Splitter struct {
	*formula
	*estimator
	ctx      context.Context
	effort   effort
	searches bool  // for backbones. A universal variable is worth a part even if it has only one value
	eligible []Lit // the variables to branch on
}

// New prepares to split p on variables of one rank. It fails only for lack of
// memory. Once ctx has ended, the splitter's results are arbitrary.
func New(ctx context.Context, p *model.Problem, rank model.Rank) (*Splitter, error) {
	return newSplitter(ctx, p, rank, effort{decomposing: 1 << 28, annealing: math.MaxInt64, wholeBackbone: 1 << 22, leafBackbone: 1 << 19})
}

// NewWithin is New for a count that is to be split in a few parts with about so much work.
func NewWithin(ctx context.Context, p *model.Problem, work int64) (*Splitter, error) {
	return newSplitter(ctx, p, model.Counted, effort{decomposing: work, annealing: work / 8, wholeBackbone: work / 16, leafBackbone: work / 128})
}

// Work returns what the splitter has spent, in the units of a method's meter.
func (s *Splitter) Work() int64 { return s.work }

func newSplitter(ctx context.Context, p *model.Problem, rank model.Rank, effort effort) (_ *Splitter, err error) {
	defer memory.Catch(&err)
	s := &Splitter{formula: newFormula(p), ctx: ctx, effort: effort, searches: !rank.Universal()}
	s.settle(&Leaf{}, effort.wholeBackbone) // for good
	s.estimator = newEstimator(ctx, s.formula, effort)
	for x := Lit(1); int(x) <= p.Variables; x++ {
		if p.Ranks[x] == rank {
			s.eligible = append(s.eligible, x)
		}
	}
	return s, nil
}

// Whole returns the leaf that fixes nothing.
func (s *Splitter) Whole() Leaf {
	leaf := Leaf{Number: 1}
	leaf.Cost, leaf.Width = s.cost(nil)
	return leaf
}

// Divide splits a leaf into at most n, and returns them in the tree's sequence.
// They share the n numbers from the leaf's own, and where they are fewer, leave some out.
func (s *Splitter) Divide(leaf Leaf, n int) []Leaf {
	x, ok := s.branch(leaf, n)
	if !ok {
		return []Leaf{leaf}
	}
	return append(s.Divide(x.sides[0], x.first), s.Divide(x.sides[1], n-x.first)...)
}

// Find returns the leaf of Divide(leaf, n) that has the number k, if one has.
func (s *Splitter) Find(leaf Leaf, n, k int) (_ Leaf, found bool) {
	switch x, ok := s.branch(leaf, n); {
	case !ok:
		return leaf, k == leaf.Number
	case k < x.sides[1].Number:
		return s.Find(x.sides[0], x.first, k)
	default:
		return s.Find(x.sides[1], n-x.first, k)
	}
}

// Hardest returns the leaf of Divide(leaf, n) that lies on the costlier side of each branch.
func (s *Splitter) Hardest(leaf Leaf, n int) Leaf {
	switch x, ok := s.branch(leaf, n); {
	case !ok:
		return leaf
	case x.sides[0].Cost >= x.sides[1].Cost:
		return s.Hardest(x.sides[0], x.first)
	default:
		return s.Hardest(x.sides[1], n-x.first)
	}
}

// A branching is a node of the tree.
type branching struct {
	sides [2]Leaf
	first int // how many parts the first side may have
}

// branch chooses how to begin to split a leaf into n, unless nothing is left to split.
func (s *Splitter) branch(leaf Leaf, n int) (best branching, ok bool) {
	if n < 2 || leaf.Cost == 0 || s.ctx.Err() != nil {
		return best, false
	}
	defer s.undo(s.mark())
	s.assume(leaf.Cube...)
	s.assume(leaf.implied...)
	least := math.Inf(1)
	for _, x := range s.candidates() {
		var costs [2]float64
		for i, l := range [2]Lit{x, -x} {
			mark := s.mark()
			s.assume(l)
			costs[i], _ = s.cost(nil)
			s.undo(mark)
		}
		// Squares favour an even split over one whose sum is as low.
		if badness := float64(costs[0]*costs[0]) + float64(costs[1]*costs[1]); badness < least {
			least, ok = badness, true
			for i, l := range [2]Lit{x, -x} {
				best.sides[i] = Leaf{Cube: append(slices.Clip(leaf.Cube), l), Number: leaf.Number, implied: slices.Clip(leaf.implied)}
			}
		}
	}
	if !ok {
		return best, false
	}
	for i := range best.sides {
		side, mark := &best.sides[i], s.mark()
		s.assume(side.Cube[len(leaf.Cube)])
		s.settle(side, s.effort.leafBackbone)
		side.Cost, side.Width = s.cost(nil)
		s.undo(mark)
	}
	share := (best.sides[0].Cost + 1) / (best.sides[0].Cost + best.sides[1].Cost + 2)
	best.first = min(max(int(math.Round(share*float64(n))), 1), n-1)
	best.sides[1].Number += best.first
	return best, ok
}

// settle assumes the backbone of what is left, and notes it in the leaf.
func (s *Splitter) settle(leaf *Leaf, effort int64) {
	if s.searches {
		lits, satisfiable := s.backbone(effort)
		leaf.implied, s.conflict = append(leaf.implied, lits...), !satisfiable
		s.assume(lits...)
	}
}

// candidates returns the open variables that are worth a closer look: first by
// the weight of the bags that they are in, then by that of all that they imply.
func (s *Splitter) candidates() []Lit {
	const probed, examined = 48, 6
	weight := make([]float64, len(s.value))
	s.cost(weight)
	heaviest := func(vars []Lit, by func(Lit) float64, n int) []Lit {
		slices.SortStableFunc(vars, func(x, y Lit) int { return cmp.Compare(by(y), by(x)) })
		return vars[:min(n, len(vars))]
	}
	vars := slices.DeleteFunc(slices.Clone(s.eligible), func(x Lit) bool { return weight[x] == 0 })
	vars = heaviest(vars, func(x Lit) float64 { return weight[x] }, probed)
	reach := make(map[Lit]float64, len(vars))
	for _, x := range vars {
		for _, l := range [2]Lit{x, -x} {
			mark := s.mark()
			s.assume(l)
			for _, implied := range s.trail[mark.trail:] {
				reach[x] += weight[implied.Var()]
			}
			s.undo(mark)
		}
	}
	return heaviest(vars, func(x Lit) float64 { return reach[x] }, examined)
}

// Tree returns the decision tree that has these leaves, as a proof states it.
// A single leaf gets the smallest tree that has it first.
func Tree(leaves []Leaf) (tree []Lit) {
	var before []Lit
	for i, leaf := range leaves {
		known := 0 // of its literals, how many the tree has branched on already
		if i > 0 {
			for leaf.Cube[known] == before[known] {
				known++
			}
			known++
		}
		tree, before = append(append(tree, leaf.Cube[known:]...), 0), leaf.Cube
	}
	if len(leaves) == 1 {
		tree = append(tree, make([]Lit, len(before))...)
	}
	return tree
}
