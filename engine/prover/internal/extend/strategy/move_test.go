package strategy

import (
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

type unmetered struct{}

func (unmetered) Spend(int, int) {}

// Variable 1 chooses between clauses over the even variables and clauses over
// the odd ones, so its move has many more pairs than the diagram has nodes.
func TestAMoveSatisfiesWhereOneCan(t *testing.T) {
	const n = 15
	for seed := range 12 {
		r, engine := enginetest.Rand(seed), &dd.Engine{Meter: unmetered{}, Order: make(dd.Order, n+1)}
		var clauses [][]plan.Lit
		for i := range 16 {
			clause := []plan.Lit{plan.Lit(1 - i%2*2)}
			for _, k := range slices.Sorted(slices.Values(r.Perm(n / 2)[:4])) {
				clause = append(clause, plan.Lit((2+2*k+i%2)*(1-2*r.IntN(2))))
			}
			clauses = append(clauses, clause)
		}
		g, values := newGraph(n, func() {}), make([]signal, n+1)
		for x := 1; x <= n; x++ {
			engine.Order[x], values[x] = int32(x), g.input(x-1)
		}
		d := dd.Operand{Diagram: engine.Clauses(model.VarsOf(clauses...), clauses), Negated: seed%2 == 0}
		otherwise := [...]signal{anything, values[1]}[seed/2%2]
		move := g.move(1, d, values, otherwise)
		for range 2000 {
			node := make([]bool, len(g.nodes))
			is := func(s signal) bool { return node[s/2] != (s&1 == 1) }
			for i := 1; i < len(node); i++ {
				node[i] = i <= n && r.IntN(2) == 0 || i > n && is(g.nodes[i].a) && is(g.nodes[i].b)
			}
			satisfies := func(first bool) bool {
				isTrue := func(l plan.Lit) bool { return (l > 0) == (l.Var() == 1 && first || l.Var() > 1 && node[l.Var()]) }
				return d.Negated == slices.ContainsFunc(clauses, func(c []plan.Lit) bool { return !slices.ContainsFunc(c, isTrue) })
			}
			if possible := satisfies(false) || satisfies(true); possible && !satisfies(is(move)) || !possible && otherwise != anything && is(move) != node[1] {
				t.Fatalf("seed %d: the wrong move at %v", seed, node[1:n+1])
			}
		}
	}
}
