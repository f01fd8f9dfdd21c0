package argue

import (
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
)

const (
	// Vertices are told apart by randomWords of 64 random patterns, and by up to mostWords
	// of the solver's models. More patterns spare it calls, and take time and memory for each vertex.
	randomWords, mostWords = 32, 256

	// A vertex is compared with mostCompared of its class, of which the solver tries mostTried,
	// each for mostConflicts. More finds more equalities, and wastes more on those that only seem so.
	mostCompared, mostTried, mostConflicts = 200, 8, 1000
)

// A sweeper goes from the inputs up, and proves each vertex equal to an earlier
// one that no pattern tells from it. In a miter of similar circuits, each of
// these proofs is small once those below it are known.
type sweeper struct {
	*turn
	cone    []Lit
	models  [][]uint64 // by 64 of the solver's models, and by vertex: its values in them
	counted int        // models
}

func (t *turn) sweep() {
	s := sweeper{turn: t, cone: t.cone()}
	// Each vertex is taken with the sign that makes it false in the first pattern.
	prints, signs := make([]uint64, len(t.vertices)), make([]Lit, len(t.vertices))
	values := make([]uint64, len(prints))
	for word := range Lit(randomWords) {
		s.simulate(values, func(x Lit) uint64 { return sample(x*randomWords + word) })
		for _, x := range s.cone {
			if word == 0 {
				signs[x] = 1 - 2*Lit(values[x]&1)
			}
			prints[x] = (prints[x]>>29 ^ prints[x] ^ signed(values[x], signs[x])) * goldenRatio
		}
	}
	classes := map[uint64][]Lit{0: {-t.top}}
	for _, x := range s.cone {
		l, class, tried, isNew := x*signs[x], classes[prints[x]], 0, true
		for i := 0; i < min(len(class), mostCompared) && tried < mostTried && isNew; i++ {
			if other := class[(len(class)-i)%len(class)]; s.agree(l, other) { // the first, and then the latest
				tried, isNew = tried+1, !s.proveImplies(l, other) || !s.proveImplies(other, l)
			}
		}
		if isNew {
			classes[prints[x]] = append(class, l)
		}
	}
}

// simulate evaluates the cone on 64 patterns.
func (s *sweeper) simulate(values []uint64, input func(x Lit) uint64) {
	s.spend(len(s.cone))
	values[s.top] = ^uint64(0)
	for _, x := range s.cone {
		operands := s.operands(x)
		if !s.isConjunction(x) {
			values[x] = input(x)
			continue
		}
		values[x] = ^uint64(0)
		for _, l := range operands {
			values[x] &= signed(values[l.Var()], l)
		}
	}
}

// agree reports whether two literals of different vertices are equal in all models so far.
func (s *sweeper) agree(a, b Lit) bool {
	s.spend(1 + len(s.models)/4)
	return a.Var() != b.Var() && !slices.ContainsFunc(s.models, func(values []uint64) bool {
		return signed(values[a.Var()], a) != signed(values[b.Var()], b)
	})
}

// proveImplies gives the solver the clause (-a, b), if that is easy to derive.
func (s *sweeper) proveImplies(a, b Lit) bool {
	assumed := []sat.Lit{s.inner(a), s.inner(-b)}
	s.addPending()
	found, settled := s.solver.Try(mostConflicts, assumed...)
	s.charge()
	switch {
	case found:
		s.noteModel()
	case settled:
		clause := slices.Clone(s.solver.Core())
		for i, l := range clause {
			clause[i] = l.Not()
		}
		s.solver.AddNamed(s.solver.CoreName(), clause)
	}
	return settled && !found
}

// noteModel makes the solver's model one of the patterns.
func (s *sweeper) noteModel() {
	if s.counted%64 == 0 && len(s.models) < mostWords {
		s.models, s.held = append(s.models, make([]uint64, len(s.vertices))), s.held+8*int64(len(s.vertices))
	}
	values, bit := s.models[s.counted/64%mostWords], uint64(1)<<(s.counted%64)
	s.counted++
	s.simulate(values, func(x Lit) uint64 {
		if s.inModel(x) {
			return values[x] | bit
		}
		return values[x] &^ bit
	})
}
