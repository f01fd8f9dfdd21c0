package plan

import (
	"math/bits"
	"slices"
)

// MaxGathered is the most variables that a leaf of several clauses may have.
const MaxGathered = 64

// A Cube is a set of literals over at most 64 variables, as masks of their
// places in a gate's Vars. It also serves for a clause.
type Cube struct{ Pos, Neg uint64 }

// A Splitter writes conjunctions of clauses as sums of disjoint cubes, by case
// analysis. The zero value is ready; it keeps its buffers between calls.
type Splitter struct {
	// Budget falls by one for each clause visited and each literal of a cube.
	// Once it is negative, Split has given up and its result is incomplete.
	// At most 64 cases are waiting then, so it does not fall much further.
	Budget int

	stack, cubes []Cube
}

// Split returns disjoint cubes whose union is the models of the clauses, whose
// variables are the set vars. The result lasts until the next call.
func (s *Splitter) Split(vars []Lit, clauses [][]Lit) []Cube {
	s.stack, s.cubes = s.stack[:0], s.cubes[:0]
	for _, clause := range clauses {
		var masks Cube
		for _, l := range clause {
			i, _ := slices.BinarySearch(vars, l.Var())
			if l > 0 {
				masks.Pos |= 1 << i
			} else {
				masks.Neg |= 1 << i
			}
		}
		s.stack = append(s.stack, masks)
	}
	s.split(s.stack, Cube{})
	return s.cubes
}

// split adds the cubes that extend chosen and satisfy the clauses.
func (s *Splitter) split(clauses []Cube, chosen Cube) {
	s.Budget -= len(clauses)
	if s.Budget < 0 || chosen.Pos&chosen.Neg != 0 {
		return
	}
	base := len(s.stack)
	implied := chosen      // with the literals of the unit clauses
	frequent := ^uint64(0) // variables that many of the other clauses share
	for _, c := range clauses {
		if c.Pos&chosen.Pos != 0 || c.Neg&chosen.Neg != 0 {
			continue
		}
		c = Cube{c.Pos &^ chosen.Neg, c.Neg &^ chosen.Pos}
		switch open := c.Pos | c.Neg; {
		case open == 0:
			s.stack = s.stack[:base]
			return
		case open&(open-1) == 0: // one literal is left
			implied = Cube{implied.Pos | c.Pos, implied.Neg | c.Neg}
		default:
			s.stack = append(s.stack, c)
			if frequent&open != 0 {
				frequent &= open
			}
		}
	}
	switch rest := s.stack[base:]; {
	case implied != chosen:
		s.split(rest, implied)
	case len(rest) == 0:
		s.Budget -= bits.OnesCount64(chosen.Pos | chosen.Neg)
		s.cubes = append(s.cubes, chosen)
	default:
		x := frequent & -frequent // the lowest
		s.split(rest, Cube{chosen.Pos, chosen.Neg | x})
		s.split(rest, Cube{chosen.Pos | x, chosen.Neg})
	}
	s.stack = s.stack[:base]
}
