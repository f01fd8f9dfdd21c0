package sat

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func newSolver(variables int, clauses [][]Lit) *Solver {
	s := New(func(int) {})
	s.Record()
	if len(clauses)%2 == 1 {
		s.UseScores()
	}
	for range variables {
		s.NewVar()
	}
	for i, clause := range clauses {
		s.AddNamed(int32(i), clause)
	}
	return s
}

func randomClauses(r *rand.Rand, variables, n int) (clauses [][]Lit) {
	for range n {
		var clause []Lit
		for range []int{1, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4}[r.IntN(16)] {
			clause = append(clause, Lit(r.IntN(2*variables)))
		}
		clauses = append(clauses, clause)
	}
	return clauses
}

func satisfies(clauses [][]Lit, isTrue func(Lit) bool) bool {
	return !slices.ContainsFunc(clauses, func(c []Lit) bool { return !slices.ContainsFunc(c, isTrue) })
}

// possibleLiterals finds, by brute force, the literals that hold in some model.
func possibleLiterals(variables int, clauses [][]Lit) map[Lit]bool {
	possible := map[Lit]bool{}
	for a := range Lit(1) << variables {
		if satisfies(clauses, func(l Lit) bool { return a>>(l/2)&1 == l&1 }) {
			for x := range Lit(variables) {
				possible[2*x+a>>x&1] = true
			}
		}
	}
	return possible
}

// replay tests each lemma of the solver's derivation, and returns its results.
func replay(t *testing.T, s *Solver, given [][]Lit, names ...int32) (derived [][]Lit) {
	t.Helper()
	lemmas, results := s.DerivationOf(names...)
	if names == nil {
		lemmas, results = s.Derivation()
	}
	clause := func(name int32, known int) []Lit {
		if name >= 0 {
			return slices.Compact(slices.Sorted(slices.Values(given[name])))
		}
		return slices.Clone(lemmas[:known:known][^name].Lits)
	}
	for i, lemma := range lemmas {
		isFalse := slices.Clone(lemma.Lits)
		for j, name := range lemma.Hints {
			open := slices.DeleteFunc(clause(name, i), func(l Lit) bool { return slices.Contains(isFalse, l) })
			if len(open) != min(1, len(lemma.Hints)-1-j) {
				t.Fatalf("hint %d of lemma %d leaves %v", j, i, open)
			}
			for _, l := range open {
				isFalse = append(isFalse, l.Not())
			}
		}
	}
	for _, name := range results {
		derived = append(derived, clause(name, len(lemmas)))
	}
	return derived
}

func TestAnswersAsClausesAreAdded(t *testing.T) {
	const variables = 9
	for seed := range uint64(100) {
		clauses := randomClauses(rand.New(rand.NewPCG(seed, 0)), variables, 48)
		s := newSolver(variables, nil)
		for n := 1; n <= len(clauses); n++ {
			s.Add(clauses[n-1]...)
			if n%8 != 0 {
				continue
			}
			want := len(possibleLiterals(variables, clauses[:n])) > 0
			if s.Solve() != want || want && !satisfies(clauses[:n], s.Value) {
				t.Fatalf("seed %d, %d clauses: a model exists: %v", seed, n, want)
			}
		}
	}
}

func TestAssumptionsGiveAModelOrADerivedCore(t *testing.T) {
	const variables = 10
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 0))
		clauses := randomClauses(r, variables, 22)
		s := newSolver(variables, clauses)
		units := func(lits []Lit) [][]Lit { return slices.Concat(clauses, slices.Collect(slices.Chunk(lits, 1))) }
		var assumed []Lit
		for range 12 {
			assumed = assumed[:r.IntN(1+len(assumed))]
			for _, x := range r.Perm(variables)[:2] {
				if !slices.ContainsFunc(assumed, func(l Lit) bool { return int(l/2) == x }) {
					assumed = append(assumed, Lit(2*x+r.IntN(2)))
				}
			}
			if s.Solve(assumed...) {
				if !satisfies(units(assumed), s.Value) {
					t.Fatalf("seed %d: the model fails under %v", seed, assumed)
				}
				continue
			}
			var forbidding []Lit
			for _, l := range s.Core() {
				forbidding = append(forbidding, l.Not())
				if !slices.Contains(assumed, l) {
					t.Fatalf("seed %d: %v is not within %v", seed, s.Core(), assumed)
				}
			}
			derived := replay(t, s, clauses, s.CoreName())[0]
			if len(possibleLiterals(variables, units(s.Core()))) > 0 || !slices.Equal(derived, forbidding) {
				t.Fatalf("seed %d: the core is %v, and its clause %v", seed, s.Core(), derived)
			}
		}
	}
}

func TestBackboneIsWholeAndDerived(t *testing.T) {
	const variables = 11
	for seed := range uint64(300) {
		clauses := randomClauses(rand.New(rand.NewPCG(seed, 0)), variables, 20+int(seed%25))
		s := newSolver(variables, clauses)
		s.FindBackbone()
		possible, got := possibleLiterals(variables, clauses), replay(t, s, clauses)
		var want [][]Lit
		for l := range Lit(2 * variables) {
			if possible[l] && !possible[l.Not()] {
				want = append(want, []Lit{l})
			}
		}
		if len(possible) == 0 {
			want = [][]Lit{{}}
		}
		slices.SortFunc(got, slices.Compare)
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

// This needs enough conflicts for restarts, and for clauses to be forgotten.
func TestPigeonholeIsRefuted(t *testing.T) {
	const holes = 7
	var clauses [][]Lit
	for pigeon := range Lit(holes + 1) {
		var somewhere []Lit
		for hole := range Lit(holes) {
			l := 2 * (pigeon*holes + hole)
			somewhere = append(somewhere, l)
			for other := range pigeon {
				clauses = append(clauses, []Lit{l.Not(), (2 * (other*holes + hole)).Not()})
			}
		}
		clauses = append(clauses, somewhere)
	}
	s := newSolver(holes*(holes+1), clauses)
	if s.Solve() || s.pace.reductions == 0 || s.pace.switchAt == firstSwitch {
		t.Fatalf("solved, or too soon: %+v", s.pace)
	}
	if got := replay(t, s, clauses); len(got) != 1 || len(got[0]) != 0 {
		t.Errorf("derived %v", got)
	}
}

func TestTryGivesUpAndCanGoOn(t *testing.T) {
	const holes = 6
	s := New(func(int) {})
	var sits [holes + 1][holes]Lit
	for pigeon := range sits {
		for hole := range holes {
			sits[pigeon][hole] = s.NewVar()
			for other := range pigeon {
				s.Add(sits[pigeon][hole].Not(), sits[other][hole].Not())
			}
		}
		s.Add(sits[pigeon][:]...)
	}
	if found, settled := s.Try(5); found || settled {
		t.Errorf("after 5 conflicts: found %v, settled %v", found, settled)
	}
	if found, settled := s.Try(1 << 20); found || !settled {
		t.Errorf("in the end: found %v, settled %v", found, settled)
	}
}

func TestSolveInOrderFindsTheFirstModelAndItsCauses(t *testing.T) {
	const variables = 9
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		clauses := randomClauses(r, variables, 18)
		var wanted []Lit
		for _, x := range r.Perm(variables) {
			wanted = append(wanted, Lit(2*x+r.IntN(2)))
		}
		s := newSolver(variables, clauses)
		if !s.SolveInOrder(nil, wanted) {
			continue
		}
		isPossible := func(l Lit, given []Lit) bool {
			return possibleLiterals(variables, slices.Concat(clauses, slices.Collect(slices.Chunk(given, 1))))[l]
		}
		var chosen []Lit
		for _, l := range wanted {
			if s.Value(l) != isPossible(l, chosen) {
				t.Fatalf("seed %d: %v after %v is %v", seed, l, chosen, s.Value(l))
			}
			if !s.Value(l) {
				l = l.Not()
				causes := s.Causes(l, func(m Lit) bool { return slices.Contains(chosen, m) })
				if isPossible(l.Not(), causes) {
					t.Fatalf("seed %d: %v do not imply %v", seed, causes, l)
				}
			}
			chosen = append(chosen, l)
		}
	}
}

func TestGatesAndConditionsStayOpenUnlessTheyMatter(t *testing.T) {
	s := New(func(int) {})
	x, both, unless := s.NewVar(), s.NewGate(), s.NewCondition()
	s.Add(both.Not(), x.Not())
	s.Add(unless, both, x.Not())
	if !s.Solve(x.Not()) || s.isAssigned(both) || s.isAssigned(unless) {
		t.Errorf("the trail is %v", s.trail)
	}
	if s.Solve(unless.Not(), x) || len(s.Core()) != 2 {
		t.Errorf("the core is %v", s.Core())
	}
}

func TestManyBumpedVariablesKeepTheirSequence(t *testing.T) {
	const n = 1000
	q, vars := newQueue(), []int32(nil)
	for x := range int32(n) {
		q.grow()
		q.insert(x)
	}
	for _, x := range rand.New(rand.NewPCG(1, 0)).Perm(n) {
		vars = append(vars, int32(x))
	}
	q.bump(vars)
	for x := range int32(n - 1) {
		if !q.isBefore(x+1, x) {
			t.Fatalf("%d is not before %d", x+1, x)
		}
	}
}

// This needs enough conflicts for both modes, and for the scores to be scaled down.
func TestScoresOutlastALongRefutation(t *testing.T) {
	const variables = 230
	r := rand.New(rand.NewPCG(1, 0))
	clauses := make([][]Lit, 1051)
	for i := range clauses {
		for _, x := range r.Perm(variables)[:3] {
			clauses[i] = append(clauses[i], Lit(2*x+r.IntN(2)))
		}
	}
	s := newSolver(variables, clauses)
	if s.Solve() || s.pace.conflicts < (stableFavour+2)*firstSwitch {
		t.Fatalf("solved, or too soon: %d conflicts", s.pace.conflicts)
	}
	if got := replay(t, s, clauses); len(got) != 1 || len(got[0]) != 0 {
		t.Errorf("derived %v", got)
	}
}
