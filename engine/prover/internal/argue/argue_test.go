package argue

import (
	"math/rand/v2"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// argued solves a formula, and has the plan's rules test the argument.
func argued(t *testing.T, f *enginetest.Formula, options Options) (isTrue bool, steps []plan.Step, g *Game) {
	t.Helper()
	p := enginetest.Model(f.Problem())
	state, err := plan.New(p, p.Scale())
	if err != nil {
		t.Fatal(err)
	}
	unfold := func() (*plan.Graph, Lit) {
		graph, product, err := state.Unfolded(nil, func(int, int) error { return nil })
		if err != nil {
			t.Fatal(err)
		}
		return graph, product
	}
	graph, product := unfold()
	g = New(graph, product, options, func(int, int64) {})
	isTrue = g.Solve()
	graph, _ = unfold()
	steps = g.Steps(graph)
	for i, step := range steps {
		if err := state.Apply(step); err != nil {
			t.Fatalf("%+v: step %d: %v\n%v\n%s", options, i+1, err, f, enginetest.Text(steps))
		}
	}
	return isTrue, steps, g
}

// randomCircuit has many turns, and gates that both players have a say in.
func randomCircuit(r *rand.Rand) *enginetest.Formula {
	n := 4 + r.IntN(7)
	f := &enginetest.Formula{Variables: n}
	for x := range enginetest.Lit(n) {
		f.Prefix = append(f.Prefix, enginetest.Block{Universal: r.IntN(2) == 0, Vars: []enginetest.Lit{x + 1}})
	}
	for range 3 * n {
		gate := enginetest.Gate{Op: [...]enginetest.Op{enginetest.And, enginetest.Or, enginetest.Xor}[r.IntN(3)]}
		for range 2 + r.IntN(2) {
			gate.Operands = append(gate.Operands, enginetest.Lit((1+r.IntN(n+len(f.Gates)))*(1-2*r.IntN(2))))
		}
		f.Gates = append(f.Gates, gate)
	}
	f.Asserted = []enginetest.Lit{enginetest.Lit(n + len(f.Gates))}
	return f
}

func TestArgumentsAreLegalAndAgreeWithBruteForce(t *testing.T) {
	seen := map[string]int{}
	for seed := range enginetest.Trials(1000) {
		f := randomCircuit(enginetest.Rand(seed))
		want := f.BruteForce().Sign() != 0
		for i := range 8 {
			options := Options{Expand: i&1 != 0, Narrow: i&2 != 0, Respond: i&4 != 0}
			got, steps, g := argued(t, f, options)
			if got != want {
				t.Fatalf("%+v: got %v for %v", options, got, f)
			}
			for _, step := range steps {
				seen[step.Kind.String()]++
			}
			for _, v := range g.graph.Vertices {
				if v.Original != 0 && g.graph.Vertices[v.Original].Original != 0 {
					seen["copy of a copy"]++
				}
			}
		}
	}
	for _, name := range []string{"unfold", "oppose", "conjoin", "instance", "lemma", "copy of a copy"} {
		if seen[name] == 0 {
			t.Errorf("no argument has a %s", name)
		}
	}
}

// With constants, the existential player would need a move for each of 2^40 assignments.
func TestAResponseCopiesTheOpponentAtOnce(t *testing.T) {
	const n = 40
	f := &enginetest.Formula{Variables: 2 * n, Prefix: []enginetest.Block{enginetest.Forall(), enginetest.Exists()}}
	for x := enginetest.Lit(1); x <= n; x++ {
		f.Prefix[0].Vars, f.Prefix[1].Vars = append(f.Prefix[0].Vars, x), append(f.Prefix[1].Vars, n+x)
		f.Clauses = append(f.Clauses, []enginetest.Lit{x, -n - x}, []enginetest.Lit{-x, n + x})
	}
	if isTrue, _, g := argued(t, f, Options{Respond: true}); !isTrue || len(g.moves) != 1 {
		t.Errorf("got %v after %d moves", isTrue, len(g.moves))
	}
}
