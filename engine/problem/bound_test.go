package problem_test

import (
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func TestBoundVariableIsCountedIfItIsAlsoFree(t *testing.T) {
	const x, y = 1, 2
	for name, c := range map[string]struct {
		mention func(b *problem.Builder)
		counted bool
	}{
		"nowhere else":          {func(*problem.Builder) {}, false},
		"in an unused gate":     {func(b *problem.Builder) { b.And(x, y) }, false},
		"under a restriction":   {func(b *problem.Builder) { b.Assert(b.Restrict([]problem.Lit{-x}, b.Or(x, y))) }, false},
		"in a clause":           {func(b *problem.Builder) { b.Clause(x, y) }, true},
		"asserted":              {func(b *problem.Builder) { b.Assert(-x) }, true},
		"in a parity":           {func(b *problem.Builder) { b.Parity(x, y) }, true},
		"in a gate":             {func(b *problem.Builder) { b.Assert(b.Xor(x, y)) }, true},
		"in a tautology":        {func(b *problem.Builder) { b.Clause(y, x, -y) }, true},
		"in an asserted one":    {func(b *problem.Builder) { b.Assert(b.Or(x, -x)) }, true},
		"cancelled in a parity": {func(b *problem.Builder) { b.Parity(x, y, x) }, true},
	} {
		var b problem.Builder
		b.Assert(b.ExistsIn([]problem.Lit{x}, b.And(x, y)))
		c.mention(&b)
		p, err := b.Build(problem.Count)
		if err != nil {
			t.Fatal(err)
		}
		if counted := enginetest.Model(p).Ranks[x] == model.Counted; counted != c.counted {
			t.Errorf("%s: counted is %v", name, counted)
		}
	}
}
