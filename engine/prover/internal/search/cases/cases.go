// Package cases is the method that counts models by case analysis on the counted
// variables. It is untrusted.
//
// It suits dense formulas with few solutions, which no order of elimination
// keeps narrow. Clause learning settles each case, so a case is split further
// only if it has a model.
//
// A long search is shared among lanes, each with its own solver. They all do a
// fixed amount of work, and then those that are idle take over a branch from the
// others. So they can run at once, and the plan is the same if they do not.
package cases

import (
	"cmp"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/method"
	"github.com/sumcert/sumcert/engine/prover/internal/search/sat"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A Lit is a variable or its negation.
type Lit = model.Lit

const (
	// A lane does so much work between two exchanges. More spends less on waking the
	// threads, and leaves a lane idle for longer once its branch is settled.
	stint = 1 << 17

	// The lanes double once their work has passed workPerLanePair times the square of their
	// number. More lanes use more cores, and each learns again what the others know.
	workPerLanePair, mostLanes = 8 << 20, 64
)

// A formula is the clauses with the solver's numbers for literals. The lanes share it.
type formula struct {
	vars       []Lit   // the plan's names for the solver's variables
	firstInner sat.Lit // the literals below it are counted
	names      []int32 // by clause: its factor
	clauses    [][]sat.Lit
	branching  []int32 // those with a counted literal: a model's other variables satisfy the rest
	tabulates  bool    // the cases with a model are wanted as a table
}

// newFormula takes the clauses by factor, with nil for one that is not live. They
// have no fixed variable. It numbers the counted variables first.
func newFormula(clauses [][]Lit, ranks []model.Rank) *formula {
	f := &formula{vars: model.VarsOf(clauses...)}
	slices.SortStableFunc(f.vars, func(x, y Lit) int { return cmp.Compare(ranks[x], ranks[y]) })
	positive := make([]sat.Lit, len(ranks))
	for i, x := range f.vars {
		positive[x] = sat.Lit(2 * i)
		if ranks[x] == model.Counted {
			f.firstInner += 2
		}
	}
	for id, clause := range clauses {
		if clause == nil {
			continue
		}
		lits := make([]sat.Lit, len(clause))
		for i, l := range clause {
			lits[i] = positive[l.Var()]
			if l < 0 {
				lits[i] = lits[i].Not()
			}
		}
		f.names, f.clauses = append(f.names, int32(id)), append(f.clauses, lits)
		if slices.ContainsFunc(lits, f.isCounted) {
			f.branching = append(f.branching, int32(len(f.clauses)-1))
		}
	}
	return f
}

func (f *formula) isCounted(l sat.Lit) bool { return l < f.firstInner }

func (f *formula) literal(l sat.Lit) Lit { return f.vars[l/2] * (1 - 2*Lit(l%2)) }

// A search is the lanes of one formula.
type search struct {
	*formula
	draft       *method.Draft
	lanes       []*lane
	first       *stretch
	work        int64
	workPerPair int64
}

// A stretch is cases that follow each other in the tree, and that one lane has settled.
type stretch struct {
	lane     *lane
	from, to int // among its leaves
	next     *stretch
}

func newSearch(d *method.Draft, f *formula, workPerPair int64) *search {
	s := &search{formula: f, draft: d, lanes: []*lane{newLane(f)}, workPerPair: workPerPair}
	s.first = s.lanes[0].begin(nil, 0)
	return s
}

// advance gives each lane a stint, and reports whether any case is left.
func (s *search) advance() bool {
	s.together(func(l *lane) {
		for l.isBusy && l.work < stint {
			l.step()
		}
	})
	if n := int64(len(s.lanes)); n < mostLanes && s.work > s.workPerPair*n*n {
		for range n {
			s.lanes = append(s.lanes, newLane(s.formula))
		}
	}
	for _, l := range s.lanes {
		if !l.isBusy {
			s.findBranchFor(l)
		}
	}
	return slices.ContainsFunc(s.lanes, func(l *lane) bool { return l.isBusy })
}

// together lets all lanes do something, and tells the meter of their work.
func (s *search) together(do func(*lane)) {
	s.draft.Meter.Together(len(s.lanes), func(i int) { do(s.lanes[i]) })
	for _, l := range s.lanes {
		s.work += int64(l.work)
		s.draft.Spend(l.work)
		l.work = 0
	}
}

// findBranchFor gives an idle lane the waiting branch that is nearest to the root, if there is one.
func (s *search) findBranchFor(idle *lane) {
	var giver *lane
	for _, l := range s.lanes {
		if len(l.waiting) > 0 && (giver == nil || l.waiting[0].depth < giver.waiting[0].depth) {
			giver = l
		}
	}
	if giver == nil {
		return
	}
	b := giver.waiting[0]
	giver.waiting = giver.waiting[1:]
	taken := idle.begin(append(slices.Clone(giver.path[:b.path]), b.lit), b.depth)
	// The branch comes after all that the giver has left, and before those that it has given earlier.
	giver.stretch.next, taken.next = taken, giver.stretch.next
}

func (s *search) progress() (p progress) {
	const bytesPerEntry, bytesPerOpenClause = 16, 8
	for _, l := range s.lanes {
		entries := int64(len(l.lits) + len(l.hints) + len(l.leaves))
		p.done, p.models, p.entries = p.done+l.done, p.models+l.models, p.entries+entries
		p.bytes += l.solver.Bytes() + bytesPerEntry*entries + int64(len(l.signs)) + bytesPerOpenClause*int64(cap(l.stack))
	}
	return p
}

// addLemmas adds those that the hints need to the plan, and gives the hints the plan's names.
func (s *search) addLemmas() {
	var before int32 // the lemmas of the earlier lanes
	rename := func(names []int32) []int32 {
		for i, name := range names {
			if name < 0 {
				names[i] -= before
			}
		}
		return names
	}
	s.together(func(l *lane) { l.lemmas, l.hints = l.solver.DerivationOf(l.hints...) })
	for _, l := range s.lanes {
		for _, lemma := range l.lemmas {
			clause := make([]Lit, len(lemma.Lits))
			for i, m := range lemma.Lits {
				clause[i] = s.literal(m)
			}
			slices.SortFunc(clause, func(a, b Lit) int { return cmp.Compare(a.Var(), b.Var()) })
			s.draft.Do(plan.Lemma, clause, rename(lemma.Hints)...)
		}
		rename(l.hints)
		before += int32(len(l.lemmas))
	}
}

// ending returns the step with the cases.
func (s *search) ending() plan.Step {
	var lits, numbers int
	for _, l := range s.lanes {
		lits, numbers = lits+len(l.lits), numbers+len(l.leaves)+len(l.hints)
	}
	step := plan.Step{Kind: plan.Enumerate, Lits: memory.Make[Lit](0, lits), Numbers: memory.Make[int32](0, numbers)}
	for t := s.first; t != nil; t = t.next {
		l, last := t.lane, leaf{}
		if t.from > 0 {
			last = l.leaves[t.from-1]
		}
		step.Lits = append(step.Lits, l.lits[last.lits:l.leaves[t.to-1].lits]...)
		for _, next := range l.leaves[t.from:t.to] {
			chosen := next.lits - last.lits
			if next.hints > last.hints {
				chosen = ^chosen
			}
			step.Numbers = append(append(step.Numbers, chosen), l.hints[last.hints:next.hints]...)
			last = next
		}
	}
	return step
}

// table returns the cases that have a model.
func (s *search) table() *store.Models {
	table := &store.Models{Vars: s.vars[:s.firstInner/2]}
	for _, l := range s.lanes {
		table.Add(int(l.models), l.signs)
	}
	return table
}
