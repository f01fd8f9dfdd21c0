// Package derive turns a problem and the split of a proof in parts into
// ordinary problems, and their answers into the answer. It is trusted.
package derive

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/proof"
)

// A Split is a decision tree over variables of one rank, with none further out.
// Its leaves partition their assignments. So totals add up, and the player of
// that rank wins by one leaf or loses by all.
type Split struct {
	whole   *model.Problem
	weights *model.Scaled // those of each part too
	tree    []model.Lit
	won     bool // the header says that this player wins

	missing *big.Int       // the header's total, less those of the parts so far
	answer  problem.Answer // of the parts so far, but with the header's count
}

// InParts reports whether a header starts a proof in parts.
func InParts(h *proof.Header) bool {
	return h.Version >= 2 && len(h.Plan) > 0 && plan.Kind(h.Plan[0]) == plan.Split
}

// Open tests the header of a proof in parts.
func Open(b *budget.Budget, p *model.Problem, h *proof.Header) (*Split, error) {
	claimed, err := protocol.Claimed(b, p, h)
	if err != nil {
		return nil, err
	}
	tree, err := plan.Tree(b, h.Plan)
	if err != nil {
		return nil, err
	}
	rank, err := plan.SplitRank(b, p)
	if err != nil {
		return nil, err
	}
	for _, l := range tree {
		if l != 0 && (int(l.Var()) > p.Variables || p.Ranks[l.Var()] != rank) {
			return nil, fmt.Errorf("%w: it may not split on variable %d", plan.ErrIllegal, l.Var())
		}
	}
	if !leaves(tree, p.Variables, func([]model.Lit) bool { return true }) {
		return nil, fmt.Errorf("%w: its split is not a decision tree", plan.ErrIllegal)
	}
	s := &Split{whole: p, weights: claimed.Weights, tree: tree, missing: claimed.Total}
	if p.Counting {
		s.answer = problem.Answer{Question: problem.Count, Count: claimed.Value, False: true}
	} else {
		s.answer = problem.Answer{Question: problem.Decide, True: claimed.Total.Sign() != 0, False: claimed.Total.Sign() == 0}
		s.won = rank.Existential() == s.answer.True
	}
	return s, nil
}

// Cubes yields the cube of each leaf that needs a part. One win is enough, so if
// the header claims a win that is the first leaf, and otherwise all.
func (s *Split) Cubes(yield func([]model.Lit) bool) {
	leaves(s.tree, s.whole.Variables, func(cube []model.Lit) bool { return yield(slices.Clone(cube)) && !s.won })
}

// Add takes the verified answer of the problem under a cube.
func (s *Split) Add(cube []model.Lit, part problem.Answer) error {
	switch {
	case s.whole.Counting:
		total, _ := s.weights.Total(part.Count.Num(), part.Count.Denom())
		s.missing.Sub(s.missing, total)
		s.answer.True = s.answer.True || part.True
		s.answer.False = s.answer.False && part.False
	case part.True != s.answer.True:
		return fmt.Errorf("%w: its answer is not that of the whole", protocol.ErrFalseClaim)
	case s.won && part.Witness != nil:
		witness := part.Witness
		for _, l := range cube {
			if !model.Has(s.whole.Local, l.Var()) {
				witness = append(witness, problem.Lit(l))
			}
		}
		slices.SortFunc(witness, byVariable)
		s.answer.Witness = slices.Compact(witness)
	}
	return nil
}

// Answer returns what is established, once each of the cubes has been added.
func (s *Split) Answer() (problem.Answer, error) {
	if s.whole.Counting && s.missing.Sign() != 0 {
		return problem.Answer{}, fmt.Errorf("%w: the counts of the parts do not add up to the answer", protocol.ErrFalseClaim)
	}
	return s.answer, nil
}
