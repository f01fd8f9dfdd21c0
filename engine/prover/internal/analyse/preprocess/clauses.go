package preprocess

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/system/heap"
)

// A simplifier holds the clauses as the plan will have them after its steps.
type simplifier struct {
	Options
	ranks     []model.Rank
	frozen    []bool
	outermost model.Rank
	meter     func(work int)
	work      int

	clauses    [][]Lit   // by factor; a clause that changes is replaced, as steps share it
	signatures []uint64  // by factor: a bit for each variable, modulo 64
	lists      [][]int32 // by literal: the clauses that have it, ascending, and some that are gone
	counts     []int32   // by literal: the clauses that have it
	live       int
	steps      []plan.Step
	lemmas     int32 // that the plan has not forgotten
	settled    bool

	// Each technique goes back only to what has changed since it last ran.
	toReduce, toSubsume            heap.Worklist // clauses
	toPurify, toEliminate, toBlock heap.Worklist // variables
	nextProbe, nextVivify          int

	marks []int8 // by literal; all 0 between uses
	trial trial
}

func newSimplifier(f Formula, options Options, spend func(work int)) *simplifier {
	n := len(f.Ranks)
	s := &simplifier{
		Options: options, ranks: f.Ranks, frozen: f.Frozen, outermost: f.Outermost, meter: spend,
		lists: make([][]int32, 2*n), counts: make([]int32, 2*n), marks: make([]int8, 2*n),
		trial: trial{isTrue: make([]bool, 2*n), vars: make([]implication, n)},
	}
	for _, clause := range f.Clauses {
		s.add(clause)
	}
	s.touchAll()
	return s
}

// slot numbers the literals from 0.
func slot(l Lit) int { return int(uint32(l<<1 ^ l>>31)) }

func (s *simplifier) spend(work int) {
	s.work += work
	s.meter(work)
}

func (s *simplifier) active() bool { return !s.settled && s.work < s.Effort }

func (s *simplifier) do(kind plan.Kind, lits []Lit, factors ...int32) {
	s.spend(8 + len(factors))
	if kind != plan.Lemma && kind != plan.Adopt {
		s.lemmas = 0
	}
	s.steps = append(s.steps, plan.Step{Kind: kind, Lits: lits, Numbers: factors})
}

func (s *simplifier) touchAll() {
	for x := range int32(len(s.ranks)) {
		s.touch(Lit(x))
	}
}

// touch notes that x has lost a clause, or that one of its clauses is shorter.
func (s *simplifier) touch(x Lit) {
	s.toPurify.Add(int32(x))
	s.toEliminate.Add(int32(x))
	s.toBlock.Add(int32(x))
}

// add enters the next factor, which is not a clause if it is nil.
func (s *simplifier) add(clause []Lit) int32 {
	id := int32(len(s.clauses))
	s.clauses, s.signatures = append(s.clauses, nil), append(s.signatures, 0)
	if clause == nil {
		return id
	}
	s.live++
	for _, l := range clause {
		s.lists[slot(l)] = append(s.lists[slot(l)], id)
		s.counts[slot(l)]++
	}
	s.set(id, clause)
	return id
}

func (s *simplifier) set(id int32, clause []Lit) {
	s.spend(2 + len(clause))
	s.clauses[id], s.signatures[id] = clause, 0
	for _, l := range clause {
		s.signatures[id] |= 1 << (l.Var() % 64)
	}
	s.toReduce.Add(id)
	s.toSubsume.Add(id)
}

func (s *simplifier) remove(id int32) {
	for _, l := range s.clauses[id] {
		s.counts[slot(l)]--
		s.touch(l.Var())
	}
	s.spend(len(s.clauses[id]))
	s.clauses[id] = nil
	s.live--
}

// shorten takes literals out of a clause.
func (s *simplifier) shorten(id int32, lost ...Lit) {
	rest := make([]Lit, 0, len(s.clauses[id])-len(lost))
	for _, l := range s.clauses[id] {
		s.touch(l.Var())
		if !slices.Contains(lost, l) {
			rest = append(rest, l)
			continue
		}
		list := s.lists[slot(l)]
		if i, found := slices.BinarySearch(list, id); found {
			s.spend((len(list) - i) / 32)
			s.lists[slot(l)] = slices.Delete(list, i, i+1)
		}
		s.counts[slot(l)]--
	}
	s.set(id, rest)
}

// with returns the clauses that have l, ascending. Removing one leaves the
// result as it is until the next call for l; shortening one may not.
func (s *simplifier) with(l Lit) []int32 {
	list := s.lists[slot(l)]
	if len(list) != int(s.counts[slot(l)]) {
		s.spend(len(list) / 2)
		list = slices.DeleteFunc(list, func(id int32) bool { return s.clauses[id] == nil })
		s.lists[slot(l)] = list
	}
	return list
}

func (s *simplifier) count(l Lit) int { return int(s.counts[slot(l)]) }

func (s *simplifier) rank(l Lit) model.Rank { return s.ranks[l.Var()] }

// isOuter reports whether no variable of a clause outranks x.
func (s *simplifier) isOuter(clause []Lit, x Lit) bool {
	return !slices.ContainsFunc(clause, func(l Lit) bool { return s.rank(l) > s.rank(x) })
}

func (s *simplifier) mark(clause []Lit, value int8) {
	for _, l := range clause {
		s.marks[slot(l)] = value
	}
}

func (s *simplifier) isMarked(l Lit) bool { return s.marks[slot(l)] != 0 }
