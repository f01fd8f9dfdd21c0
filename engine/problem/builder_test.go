package problem_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

type (
	builder = problem.Builder
	lits    = []problem.Lit
)

func build(t *testing.T, q problem.Question, fill func(b *builder)) *problem.Problem {
	t.Helper()
	var b builder
	fill(&b)
	p, err := b.Build(q)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestMistakesAreReported(t *testing.T) {
	half := big.NewRat(1, 2)
	foreign := new(builder).And(1, 2)
	for _, c := range []struct {
		why  string
		fill func(b *builder)
	}{
		{"neither a variable nor a gate", func(b *builder) { b.Clause(1, 0) }},
		{"neither a variable nor a gate", func(b *builder) { b.Parity(math.MinInt32) }},
		{"neither a variable nor a gate", func(b *builder) { b.Assert(b.Or(math.MinInt32)) }},
		{"neither a variable nor a gate", func(b *builder) { b.Assert(foreign) }},
		{"neither a variable nor a gate", func(b *builder) { b.And(foreign) }},
		{"neither a variable nor a gate", func(b *builder) { b.Weight(0, half, half) }},
		{"not a variable", func(b *builder) { b.Exists(-1) }},
		{"not a variable", func(b *builder) { b.Forall(b.And()) }},
		{"not a variable", func(b *builder) { b.Show(-1) }},
		{"not a variable", func(b *builder) { b.Weight(-1, half, half) }},
		{"not a variable", func(b *builder) { b.ExistsIn(lits{b.And()}, 1) }},
		{"cannot be restricted", func(b *builder) { b.Restrict(lits{-b.And()}, 1) }},
		{"both values", func(b *builder) { b.Restrict(lits{1, 2, -1}, 1) }},
		{"quantified twice", func(b *builder) { b.Exists(1); b.Forall(1) }},
		{"quantified twice", func(b *builder) { b.Exists(1, 1) }},
		{"both shown and quantified", func(b *builder) { b.Exists(1); b.Show(1) }},
		{"nil weight", func(b *builder) { b.Weight(1, nil, half) }},
		{"nil weight", func(b *builder) { b.Weight(1, half, nil) }},
		{"weighted twice", func(b *builder) { b.Weight(1, half, half); b.Weight(1, half, half) }},
		{"not counted", func(b *builder) { b.Show(2); b.Weight(1, half, half) }},
		{"not counted", func(b *builder) { b.Forall(1); b.Weight(1, half, half) }},
	} {
		var b builder
		c.fill(&b)
		b.Clause(1, b.Xor(2, b.Ite(1, 2, 3))) // a later call must neither panic nor hide the mistake
		p, err := b.Build(problem.Count)
		if p != nil || !errors.Is(err, problem.ErrInvalid) || !strings.Contains(err.Error(), c.why) || !errors.Is(b.Err(), err) {
			t.Errorf("got %v, want %q", err, c.why)
		}
	}
	if _, err := new(builder).Build(0); !errors.Is(err, problem.ErrInvalid) {
		t.Errorf("without a question: %v", err)
	}
}

func TestLimitsAreNamed(t *testing.T) {
	for _, c := range []struct {
		what string
		fill func(b *builder)
	}{
		{"variables", func(b *builder) { b.EnsureVariables(1<<26 + 1) }},
		{"variables", func(b *builder) { b.Clause(-(1<<26 + 1)) }},
		{"variables", func(b *builder) { b.EnsureVariables(1 << 26); b.NewVar() }},
		{"bits in all weights", func(b *builder) {
			huge := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 1<<24))
			b.Weight(1, huge, huge)
			b.Weight(2, huge, huge)
		}},
		{"free variables, added up over all gates", func(b *builder) {
			vars := make(lits, 1<<14)
			for i := range vars {
				vars[i] = b.NewVar()
			}
			b.Assert(b.ForallIn(vars, b.Xor(slices.Repeat(lits{b.And(vars...)}, len(vars))...)))
		}},
	} {
		var b builder
		c.fill(&b)
		var limit *problem.LimitError
		if _, err := b.Build(problem.Count); !errors.As(err, &limit) || limit.What != c.what {
			t.Errorf("got %v, want the limit on %s", err, c.what)
		}
	}
}

func TestSpellingsOfOneProblemHaveOneDigest(t *testing.T) {
	one, long := big.NewRat(1, 1), lits{13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 13}
	for name, pair := range map[string][2]func(b *builder){
		"literal order":    {func(b *builder) { b.Clause(2, -1, 2) }, func(b *builder) { b.Clause(-1, 2) }},
		"in a long clause": {func(b *builder) { b.Clause(long...) }, func(b *builder) { b.Clause(slices.Sorted(slices.Values(long[1:]))...) }},
		"tautology":        {func(b *builder) { b.Clause(2, 1, -2) }, func(b *builder) { b.EnsureVariables(2) }},
		"parity signs":     {func(b *builder) { b.Parity(-2, 3, 1, 3) }, func(b *builder) { b.EnsureVariables(3); b.Parity(-1, 2) }},
		"split blocks":     {func(b *builder) { b.Forall(2); b.Exists(); b.Forall(1) }, func(b *builder) { b.Forall(1, 2) }},
		"weights of 1":     {func(b *builder) { b.Weight(1, one, one) }, func(b *builder) { b.EnsureVariables(1) }},
		"all shown":        {func(b *builder) { b.Show(2, 1, 2) }, func(b *builder) { b.EnsureVariables(2) }},
		"unused gate":      {func(b *builder) { b.Xor(1, 2) }, func(b *builder) { b.EnsureVariables(2) }},
		"asserted clauses": {func(b *builder) { b.Assert(b.And(b.Or(1, 2), -3)) }, func(b *builder) { b.Clause(1, 2); b.Clause(-3) }},
		"order of definition": {
			func(b *builder) { g, h := b.And(1, 2), b.Or(2, 3); b.Assert(b.Xor(g, h)) },
			func(b *builder) { h, g := b.Or(2, 3), b.And(1, 2); b.Assert(b.Xor(g, h)) },
		},
	} {
		if build(t, problem.Count, pair[0]).Digest() != build(t, problem.Count, pair[1]).Digest() {
			t.Errorf("%s: the digests differ", name)
		}
	}
}

func TestRanksFollowThePrefix(t *testing.T) {
	fill := func(b *builder) { b.Forall(2); b.Exists(3); b.Exists(4); b.Forall(5); b.EnsureVariables(6) }
	for want, p := range map[string]*problem.Problem{
		"[1 2 3 3 4 1]": build(t, problem.Decide, func(b *builder) { fill(b); b.Show(1) }),
		"[0 2 3 3 4 0]": build(t, problem.Count, fill),
		"[0 2 3 3 4 1]": build(t, problem.Count, func(b *builder) { fill(b); b.Show(1) }),
		"[1 1]":         build(t, problem.Count, func(b *builder) { b.EnsureVariables(2); b.Show() }),
	} {
		if got := fmt.Sprint(enginetest.Model(p).Ranks[1:]); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestProblemOutlivesItsBuilderAndArguments(t *testing.T) {
	var b builder
	clause, weight := lits{2, 1}, big.NewRat(1, 3)
	b.Clause(clause...)
	b.Parity(clause...)
	b.Assert(b.Or(1, 3))
	b.Assert(b.Xor(clause...))
	b.Weight(1, weight, weight)
	p, err := b.Build(problem.Count)
	if err != nil || !slices.Equal(clause, lits{2, 1}) {
		t.Fatal(err, clause)
	}
	before := enginetest.Model(p).Encode()
	clause[0] = 3
	weight.SetInt64(7)
	b.Clause(-4)
	b.Parity(4)
	later, err := b.Build(problem.Decide)
	if err != nil || later.Variables() != 4 || later.Question() != problem.Decide {
		t.Fatal(later, err)
	}
	if !slices.Equal(enginetest.Model(p).Encode(), before) || p.Variables() != 3 || p.Question() != problem.Count {
		t.Error("the first problem has changed")
	}
}

func TestFreeSkipsBoundOccurrences(t *testing.T) {
	var b builder
	g := b.And(b.ExistsIn(lits{1, 2}, b.Xor(1, 2, 3)), -2, 4)
	if free := b.FreeVariables(-g, lits{5, 3, 2, 1}); !slices.Equal(free, lits{2, 3}) {
		t.Errorf("got %v", free)
	}
}
