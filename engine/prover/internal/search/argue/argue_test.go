package argue

import (
	"math/rand/v2"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func stateOf(t *testing.T, f *enginetest.Formula) *plan.State {
	t.Helper()
	p := enginetest.Model(f.Problem())
	state, err := plan.New(p, p.Scale())
	if err != nil {
		t.Fatal(err)
	}
	return state
}

// argued solves a formula, and has the plan's rules test the argument.
func argued(t *testing.T, f *enginetest.Formula, options Options) (isTrue bool, steps []plan.Step, g *Game) {
	t.Helper()
	state := stateOf(t, f)
	graph, product, err := state.Unfolded(nil, func(int64, int64) {})
	if err != nil {
		t.Fatal(err)
	}
	g, _ = New(Formula{State: state, Problem: enginetest.Model(f.Problem())}, options, func(int, int64) {})
	isTrue = g.Solve()
	steps = g.Steps(graph, product)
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
	for range r.IntN(4) {
		var clause []enginetest.Lit
		for _, i := range r.Perm(n)[:3] {
			clause = append(clause, enginetest.Lit((1+i)*(1-2*r.IntN(2))))
		}
		f.Clauses = append(f.Clauses, clause)
	}
	return f
}

func TestArgumentsAreLegalAndAgreeWithBruteForce(t *testing.T) {
	seen := map[string]int{}
	for seed := range enginetest.Trials(1000) {
		r := enginetest.Rand(seed)
		f := randomCircuit(r)
		want := f.BruteForce().Sign() != 0
		for i := range 12 {
			options := Options{
				Expand: Players(r.IntN(4)), Narrow: Players(r.IntN(4)), Respond: r.IntN(2) == 0, Unroll: r.IntN(4) == 0, Synthesise: Players(i % 3),
				Scores: r.IntN(2) == 0,
			}
			got, steps, g := argued(t, f, options)
			if got != want {
				t.Fatalf("%+v: got %v for %v", options, got, f)
			}
			for _, step := range steps {
				seen[step.Kind.String()]++
			}
			for _, c := range g.copies {
				if g.vertices[c.original].size == isCopy {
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
	if isTrue, _, g := argued(t, f, Options{Respond: true}); !isTrue || len(g.instances) != 1 {
		t.Errorf("got %v after %d moves", isTrue, len(g.instances))
	}
}

// miter compares a random circuit with a copy whose exclusive ors are spelt out,
// and which may have a fault.
func miter(r *rand.Rand, inputs, gates int, faulty bool) *enginetest.Formula {
	type lit = enginetest.Lit
	f := &enginetest.Formula{Variables: inputs}
	gate := func(op enginetest.Op, operands ...lit) lit {
		f.Gates = append(f.Gates, enginetest.Gate{Op: op, Operands: operands})
		return lit(inputs + len(f.Gates))
	}
	var wires [][2]lit
	for x := range lit(inputs) {
		wires = append(wires, [2]lit{x + 1, x + 1})
	}
	for i := range gates {
		a, b, c := wires[len(wires)-1], wires[len(wires)-1-r.IntN(inputs)], wires[r.IntN(len(wires))]
		if faulty && i == gates/2 {
			c[1] = -c[1]
		}
		both := gate(enginetest.And, b[1], c[1])
		wires = append(wires, [2]lit{
			gate(enginetest.Xor, a[0], gate(enginetest.And, b[0], c[0])),
			gate(enginetest.Or, gate(enginetest.And, a[1], -both), gate(enginetest.And, -a[1], both)),
		})
	}
	f.Asserted = []lit{gate(enginetest.Xor, wires[len(wires)-1][:]...)}
	return f
}

func TestSweepingAgreesWithBruteForce(t *testing.T) {
	for seed := range enginetest.Trials(200) {
		f := miter(enginetest.Rand(seed), 4+seed%7, 20, seed%2 == 0)
		if got, _, _ := argued(t, f, Options{Sweep: true}); got != (f.BruteForce().Sign() != 0) {
			t.Fatalf("got %v for %v", got, f)
		}
	}
}

func TestSweepingKeepsTheArgumentForAMiterLinear(t *testing.T) {
	const gates = 300
	if isTrue, steps, _ := argued(t, miter(enginetest.Rand(1), 60, gates, false), Options{Sweep: true}); isTrue || len(steps) > 30*gates {
		t.Errorf("got %v in %d steps", isTrue, len(steps))
	}
}

// Each of the parts has three cases, so lemmas would have to go through 3^30 combinations.
func TestSynthesisNeedsEachPartsRulesOnce(t *testing.T) {
	const parts = 30
	f := &enginetest.Formula{Variables: 4 * parts, Prefix: []enginetest.Block{enginetest.Forall(), enginetest.Exists()}}
	for x := enginetest.Lit(1); x <= 4*parts; x += 4 {
		a, b, y, z := x, x+1, x+2, x+3
		f.Prefix[0].Vars, f.Prefix[1].Vars = append(f.Prefix[0].Vars, a, b), append(f.Prefix[1].Vars, y, z)
		f.Clauses = append(f.Clauses, [][]enginetest.Lit{{-a, y}, {-y, z}, {a, -b, -z}, {a, b, y, z}, {a, b, -y}}...)
	}
	if isTrue, _, g := argued(t, f, Options{Synthesise: Existential}); !isTrue || g.rules > 6*parts || len(g.instances) != 1 {
		t.Errorf("got %v after %d rules and %d instances", isTrue, g.rules, len(g.instances))
	}
}

// Four clauses are false together, among thousands that do not matter.
func TestAnUnrolledArgumentCopiesOnlyWhatItNeeds(t *testing.T) {
	const padding = 4 * leastTrimmed
	const x, u, y, v, z = 1, 2, 3, 4, 5
	f := &enginetest.Formula{
		Variables: z + padding,
		Prefix:    []enginetest.Block{enginetest.Exists(x), enginetest.Forall(u), enginetest.Exists(y), enginetest.Forall(v), enginetest.Exists(z)},
		Clauses:   [][]enginetest.Lit{{x, u, y}, {-x, -u, y}, {-y, v, z}, {-y, v, -z}},
	}
	for p := enginetest.Lit(z + 1); p <= z+padding; p++ {
		f.Prefix[4].Vars = append(f.Prefix[4].Vars, p)
		f.Clauses = append(f.Clauses, []enginetest.Lit{p, z})
	}
	isTrue, steps, _ := argued(t, f, Options{Unroll: true, Narrow: Universal})
	state := stateOf(t, f)
	for _, step := range steps[:len(steps)-1] {
		_ = state.Apply(step) // which argued has tested
	}
	graph, _ := state.Argument()
	if copied := len(graph.Vertices) - f.Variables - len(f.Clauses); isTrue || copied > 100 {
		t.Errorf("got %v with %d further vertices", isTrue, copied)
	}
}
