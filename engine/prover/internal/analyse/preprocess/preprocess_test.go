package preprocess

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/analyse/detect"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// simplified applies the steps to a plan, which tests that they are legal and
// that the two agree on the clauses.
func simplified(t *testing.T, f *enginetest.Formula, options Options) (*plan.State, Result) {
	t.Helper()
	p := enginetest.Model(f.Problem())
	state, err := plan.New(p, p.Scale())
	if err != nil {
		t.Fatal(err)
	}
	options.Effort = 1 << 30
	input := Formula{Clauses: p.Clauses, Ranks: p.Ranks, Frozen: make([]bool, len(p.Ranks))}
	if !p.Counting {
		input.Outermost = state.Outermost()
	}
	result := Simplify(input, options, func(int) {})
	for i, step := range result.Steps {
		if err := state.Apply(step); err != nil {
			t.Fatalf("step %d: %v\n%+v\n%v\n%s", i+1, err, options, f, enginetest.Text(result.Steps))
		}
	}
	for id, factor := range state.Factors {
		if got := result.Clauses[id]; factor.Live != (got != nil) || factor.Live && !slices.Equal(got, state.Clause(int32(id))) {
			t.Fatalf("clause %d is %v\n%v\n%s", id, got, f, enginetest.Text(result.Steps))
		}
	}
	return state, result
}

func randomClauses(r *rand.Rand) *enginetest.Formula {
	n := 4 + r.IntN(20)
	f := &enginetest.Formula{Counting: r.IntN(4) == 0, Variables: n}
	for x := enginetest.Lit(1); int(x) <= n; x++ {
		switch {
		case f.Counting && int(x) <= n/2:
		case int(x) < n*2/3 && r.IntN(4) == 0:
			f.Prefix = append(f.Prefix, enginetest.Forall(x))
		default:
			f.Prefix = append(f.Prefix, enginetest.Exists(x))
		}
	}
	shortest := 2 + r.IntN(2)
	for range n + r.IntN(n*shortest) {
		var clause []enginetest.Lit
		for _, i := range r.Perm(n)[:shortest+r.IntN(2)] {
			clause = append(clause, enginetest.Lit((i+1)*(1-2*r.IntN(2))))
		}
		f.Clauses = append(f.Clauses, clause)
		if len(clause) == 2 && r.IntN(4) == 0 {
			f.Clauses = append(f.Clauses, []enginetest.Lit{-clause[0], -clause[1]})
		}
	}
	return f
}

// The portfolio's tests hold the answers against brute force.
func TestEveryStepIsLegal(t *testing.T) {
	type shape struct {
		kind            plan.Kind
		hasLits, isLong bool
	}
	used := map[shape]bool{}
	for seed := range enginetest.Trials(4000) {
		r := enginetest.Rand(seed)
		coin := func() bool { return r.IntN(2) == 0 }
		_, result := simplified(t, randomClauses(r), Options{
			Equivalences: coin(), Probe: coin(), Subsume: coin(), Vivify: coin(), Block: coin(),
			Eliminate: coin(), Counted: coin(), Growth: r.IntN(4), Complete: coin(),
		})
		for _, step := range result.Steps {
			used[shape{step.Kind, len(step.Lits) > 0, len(step.Numbers) > 1}] = true
		}
	}
	for _, want := range []shape{
		{plan.Erase, false, true}, {plan.Erase, true, false}, {plan.Erase, true, true}, {plan.Strike, true, true},
		{plan.Resolve, true, false}, {plan.Resolve, true, true}, {plan.Insert, true, false}, {plan.Lemma, true, true},
	} {
		if !used[want] && !testing.Short() {
			t.Errorf("no step is like %+v", want)
		}
	}
}

func TestACycleOfImplicationsLeavesOneVariable(t *testing.T) {
	f := &enginetest.Formula{Counting: true, Variables: 6, Clauses: [][]enginetest.Lit{{-1, 2}, {-2, -3}, {3, 4}, {-4, 1}, {4, 5, 6}}}
	_, result := simplified(t, f, Options{Equivalences: true})
	if left := model.VarsOf(result.Clauses...); !slices.Equal(left, []Lit{1, 5, 6}) {
		t.Errorf("the variables left are %v", left)
	}
}

func TestOneSidedGatesBecomeDefinitions(t *testing.T) {
	// 5 → 1 ∧ 2, 6 → 3 xor 4, 7 → 5 ∨ 6 and 8 → 5 ∧ ¬3, under three clauses.
	f := &enginetest.Formula{
		Variables: 8, Prefix: []enginetest.Block{enginetest.Exists(1, 2), enginetest.Forall(3, 4), enginetest.Exists(5, 6, 7, 8)},
		Clauses: [][]enginetest.Lit{{-5, 1}, {-5, 2}, {-6, 3, 4}, {-6, -3, -4}, {-7, 5, 6}, {-8, 5}, {-8, -3}, {7, 8, -1}, {7, 8, -2}, {7, 8, 4}},
	}
	state, result := simplified(t, f, Options{Complete: true})
	var factors []detect.Factor
	for _, clause := range result.Clauses {
		factors = append(factors, detect.Factor{Vars: model.VarsOf(clause), Clause: clause})
	}
	if found := detect.Find(factors, state.Ranks, []Lit{5, 6, 7}, func(int) {}); len(found) != 3 {
		t.Errorf("the definitions are %v\n%s", found, enginetest.Text(result.Steps))
	}
}

func TestACacheWorksOnceAndChargesAllAlike(t *testing.T) {
	r := enginetest.Rand(1)
	input := Formula{Ranks: slices.Repeat([]model.Rank{1}, 400), Frozen: make([]bool, 400)}
	for range 1000 {
		x := Lit(1 + r.IntN(380))
		input.Clauses = append(input.Clauses, []Lit{x * Lit(1-2*r.IntN(2)), (x + Lit(1+r.IntN(9))) * Lit(1-2*r.IntN(2)), (x + Lit(10+r.IntN(9))) * Lit(1-2*r.IntN(2))})
	}
	options := Options{Subsume: true, Eliminate: true, Vivify: true, Effort: 1 << 30}
	var cache Cache
	defer cache.Clear()
	calls := 0
	formula := func() Formula { calls++; return input }
	func() {
		defer func() { _ = recover() }()
		cache.Steps(formula, options, func(int) { panic("the first caller gives up") })
	}()
	want := enginetest.Text(Simplify(input, options, func(int) {}).Steps)
	var work [3]int
	var callers sync.WaitGroup
	for i := range work {
		callers.Go(func() {
			if got := enginetest.Text(cache.Steps(formula, options, func(w int) { work[i] += w })); got != want {
				t.Errorf("caller %d gets other steps", i)
			}
		})
	}
	callers.Wait()
	if calls != 1 || work[0] < 2*piece || work[0] != work[1] || work[0] != work[2] {
		t.Errorf("%d calls, and the work %v", calls, work)
	}
}
