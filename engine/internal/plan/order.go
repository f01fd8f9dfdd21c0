package plan

import (
	"math"
	"slices"

	"github.com/sumcert/sumcert/engine/problem"
)

// This file keeps the variable order, which only says in which sequence a gate
// has its rounds. Variable x starts at level x, and each move gives one variable
// a new level below all others. The clock is the lowest level so far, so a gate
// remembers the order by the clock at which it was made.

// order moves each variable in turn to the bottom of the variable order.
func (s *State) order(vars []Lit) error {
	s.pay(0, 5*litMemory*size(vars))
	if int64(s.clock)+size(vars) >= math.MaxInt32 {
		return &problem.LimitError{What: "variables, and moves of them in the order", Max: math.MaxInt32}
	}
	for _, x := range vars {
		s.clock++
		s.moves[x] = append(s.moves[x], s.clock)
	}
	return nil
}

// Clock returns the value that gates made now will carry.
func (s *State) Clock() int32 { return s.clock }

// level returns that of x in g's order.
func (c *Circuit) level(g *Gate, x Lit) int32 {
	earlierMoves, _ := slices.BinarySearch(c.moves[x], g.Clock+1)
	if earlierMoves == 0 {
		return int32(x)
	}
	return c.moves[x][earlierMoves-1]
}

// BottomUp returns vars from the bottom to the top of g's variable order.
func (c *Circuit) BottomUp(g *Gate, vars []Lit) []Lit {
	keys := make([]int64, len(vars)) // minus the level in the high half, and the variable in the low
	for i, x := range vars {
		keys[i] = -int64(c.level(g, x))<<32 | int64(x)
	}
	slices.Sort(keys)
	sorted := make([]Lit, len(vars))
	for i, key := range keys {
		sorted[i] = Lit(key)
	}
	return sorted
}

// Levels returns the variable at each level that some gate uses, from 1, and the number of variables.
func (c *Circuit) Levels() (levels []Lit, variables int) {
	levels = make([]Lit, 1+c.Gates[len(c.Gates)-1].Clock)
	for x := 1; x < len(c.moves) && x < len(levels); x++ {
		levels[x] = Lit(x)
		for _, clock := range c.moves[x] {
			if int(clock) < len(levels) {
				levels[clock] = Lit(x)
			}
		}
	}
	return levels, len(c.moves) - 1
}
