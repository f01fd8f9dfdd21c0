package plan

import (
	"maps"
	"slices"
)

// This file shows the referee what a State hides.

// CopyFrom makes s a state that goes on as from would, without changing that.
// It reuses the room that s has.
func (s *State) CopyFrom(from *State) {
	old := *s
	*s = *from
	s.Factors, s.Ranks, s.Fixed = refill(old.Factors, s.Factors), refill(old.Ranks, s.Ranks), refill(old.Fixed, s.Fixed)
	s.nodes, s.built, s.summed = refill(old.nodes, s.nodes), refill(old.built, s.built), refill(old.summed, s.summed)
	s.Gates, s.occurs = refill(old.Gates, s.Gates), refill(old.occurs, s.occurs)
	s.Sides, s.drops = slices.Clip(s.Sides), slices.Clip(s.drops)
	s.lemmas, s.repairs = slices.Clip(s.lemmas), slices.Clip(s.repairs)
	s.propagation = old.propagation
	s.propagation.makeRoom(len(from.propagation.falseIn) / 2)
	s.moves = refillEach(old.moves, s.moves)
	if a := s.argument; a != nil {
		g := *a.Graph
		g.Vertices, g.images, g.key = slices.Clip(g.Vertices), slices.Clone(g.images), nil
		g.conjunctions, g.moves, g.copies = maps.Clone(g.conjunctions), maps.Clone(g.moves), maps.Clone(g.copies)
		s.argument = &argument{&g, a.opposed, a.stated}
	}
	if s.listed != nil {
		s.listed = refillEach(old.listed, s.listed)
	}
}

func refill[S ~[]E, E Factor | Gate | bool | ~int32](room, with S) S {
	return append(room[:0], with...)
}

func refillEach(room, with [][]int32) [][]int32 {
	if room == nil {
		room = make([][]int32, len(with))
	}
	for i := range with {
		room[i] = refill(room[i], with[i])
	}
	return room
}

// Shape returns the least and the most literals and factors of a kind of step.
func Shape(kind Kind) (lits, factors [2]int, signed, known bool) {
	s := shapes[kind]
	return [2]int{s.literals.least, s.literals.most}, [2]int{s.numbers.least, s.numbers.most}, s.signed, kind.isOrdinary()
}

func (s *State) MayWitness() bool  { return !s.problem.Counting && !s.eliminated }
func (s *State) Drops() []Equality { return s.drops }
func (s *State) Lemmas() [][]Lit   { return s.lemmas }

// RepairedSince takes the values of variables back to an earlier state.
func (s *State) RepairedSince(earlier *State, values []Lit) []bool {
	return (&State{Fixed: values, repairs: s.repairs[len(earlier.repairs):]}).repaired()
}

// Argued returns the graph of the argument that is going on, or nil.
func (s *State) Argued() *Graph {
	if s.argument == nil {
		return nil
	}
	return s.argument.Graph
}
