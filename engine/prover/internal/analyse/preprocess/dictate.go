package preprocess

import (
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
)

// dictating returns some of x's clauses that leave it at most one value, or
// nil: without x, they have no model. That covers every kind of gate.
func (s *simplifier) dictating(x Lit, ids []int32) (gate []int32) {
	const budget = 600
	slices.SortStableFunc(ids, func(a, b int32) int { return len(s.clauses[a]) - len(s.clauses[b]) })
	var vars []Lit
	r := refuter{budget: budget}
	for i, id := range ids {
		clause := s.clauses[id]
		if i == 64 || len(vars)+len(clause) > plan.MaxGathered {
			break
		}
		var masks plan.Cube
		for _, l := range clause {
			place := &s.marks[slot(l.Var())]
			if *place == 0 {
				vars = append(vars, l.Var())
				*place = int8(len(vars))
			}
			switch bit := uint64(1) << (*place - 1); {
			case l.Var() == x:
			case l > 0:
				masks.Pos |= bit
			default:
				masks.Neg |= bit
			}
		}
		r.clauses = append(r.clauses, masks)
	}
	s.mark(vars, 0)
	core, _ := r.refute(plan.Cube{})
	s.spend(2*len(vars) + (budget-r.budget)/2)
	for ; core != 0; core &= core - 1 {
		gate = append(gate, ids[bits.TrailingZeros64(core)])
	}
	return gate
}

// A refuter searches at most 64 clauses over at most 64 variables.
type refuter struct {
	clauses []plan.Cube
	budget  int // of visits to clauses
}

// refute returns a set of clauses that have no model under an assignment, and
// the variables of it that this rests on. The set is empty if it finds none.
func (r *refuter) refute(chosen plan.Cube) (core, used uint64) {
	r.budget -= len(r.clauses)
	if r.budget < 0 {
		return 0, 0
	}
	var shortest plan.Cube
	least := 65
	for i, c := range r.clauses {
		if c.Pos&chosen.Pos|c.Neg&chosen.Neg != 0 {
			continue
		}
		open := plan.Cube{Pos: c.Pos &^ chosen.Neg, Neg: c.Neg &^ chosen.Pos}
		if n := bits.OnesCount64(open.Pos | open.Neg); n == 0 {
			return 1 << i, c.Pos | c.Neg
		} else if n < least {
			shortest, least = open, n
		}
	}
	bit := (shortest.Pos | shortest.Neg) & -(shortest.Pos | shortest.Neg)
	if bit == 0 {
		return 0, 0
	}
	// The value that satisfies the clause goes first: it leads to a model soonest.
	core, used = r.refute(plan.Cube{Pos: chosen.Pos | bit&shortest.Pos, Neg: chosen.Neg | bit&shortest.Neg})
	if used&bit == 0 {
		return core, used
	}
	otherCore, otherUsed := r.refute(plan.Cube{Pos: chosen.Pos | bit&shortest.Neg, Neg: chosen.Neg | bit&shortest.Pos})
	if otherUsed&bit == 0 {
		return otherCore, otherUsed
	}
	return core | otherCore, (used | otherUsed) &^ bit
}
