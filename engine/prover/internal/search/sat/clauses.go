package sat

import (
	"cmp"
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// An arena holds the clauses of two or more literals, each after a header. The
// first two literals are watched.
type arena []Lit

// A ref is a clause's place in the arena.
type ref uint32

const none ref = 0

// The words of a header.
const (
	atSize = iota
	atName // for hints
	atGlue // the fewest levels that a learnt clause has spanned; 0 for a given one
	atLife // the reductions that it will outlast without being used
	atNext // where the search for a literal to watch goes on
	headerSize
)

func (a *arena) add(lits []Lit, name int32, glue int) ref {
	c := ref(len(*a))
	*a = append(append(memory.Double(*a, headerSize+len(lits)), Lit(len(lits)), Lit(name), Lit(glue), 1, 2), lits...)
	return c
}

func (a arena) lits(c ref) []Lit { return a[c+headerSize : a.next(c)] }

func (a arena) name(c ref) int32 { return int32(a[c+atName]) }

func (a arena) next(c ref) ref { return c + headerSize + ref(a[c+atSize]) }

// reduce forgets the satisfied clauses, and the worse of the learnt ones that
// have not been used of late.
func (s *Solver) reduce() {
	s.backtrack(0)
	s.spend(len(s.watches)/4 + len(s.arena)/2)
	s.pace.reduced(len(s.arena))
	a := s.arena
	var idle []ref
	for c := ref(1); int(c) < len(a); c = a.next(c) {
		if a[c+atLife] > 0 {
			a[c+atLife]--
		} else if a[c+atGlue] > bestGlue {
			idle = append(idle, c)
		}
	}
	slices.SortFunc(idle, func(c, d ref) int {
		return cmp.Or(cmp.Compare(a[d+atGlue], a[c+atGlue]), cmp.Compare(a[d+atSize], a[c+atSize]), cmp.Compare(c, d))
	})
	forgotten := idle[:len(idle)*forgottenPercent/100]
	slices.Sort(forgotten)
	for l := range s.watches {
		s.watches[l] = s.watches[l][:0]
	}
	s.arena = a[:1]
	var next ref
	for c := ref(1); int(c) < len(a); c = next {
		next = a.next(c)
		if len(forgotten) > 0 && forgotten[0] == c {
			forgotten = forgotten[1:]
		} else if !slices.ContainsFunc(a.lits(c), s.Value) {
			moved := ref(len(s.arena))
			s.arena = append(s.arena, a[c:next]...)
			s.attach(moved)
		}
	}
}
