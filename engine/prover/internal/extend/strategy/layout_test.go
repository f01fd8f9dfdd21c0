package strategy_test

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/extend/strategy"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// An aig is an AIGER file as a validator reads it, in literals.
type aig struct {
	inputs, outputs []int
	gates           map[int][2]int
	symbols         []string // of the inputs, and then of the outputs
}

func reread(t *testing.T, f *strategy.File, ascii bool) *aig {
	t.Helper()
	var file bytes.Buffer
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	must(f.WriteAIGER(&file, ascii))
	in := bufio.NewReader(&file)
	line := func(values ...any) {
		_, err := fmt.Fscanln(in, values...)
		must(err)
	}
	var largest, inputs, outputs, gates int
	line(new(string), &largest, &inputs, new(int), &outputs, &gates)
	g := &aig{inputs: make([]int, inputs), outputs: make([]int, outputs), gates: map[int][2]int{}}
	for i := range g.inputs {
		g.inputs[i] = 2 * (1 + i)
		if ascii {
			line(&g.inputs[i])
		}
	}
	for i := range g.outputs {
		line(&g.outputs[i])
	}
	difference := func() int {
		n, err := binary.ReadUvarint(in)
		must(err)
		return int(n)
	}
	for i := range gates {
		gate, a, b := 2*(1+inputs+i), 0, 0
		if ascii {
			line(&gate, &a, &b)
		} else {
			a = gate - difference()
			b = a - difference()
		}
		_, again := g.gates[gate]
		if again || slices.Contains(g.inputs, gate) || gate%2 != 0 || gate > 2*largest {
			t.Fatalf("the gate %d cannot be defined", gate)
		}
		g.gates[gate] = [2]int{a, b}
	}
	for range inputs + outputs {
		text, err := in.ReadString('\n')
		must(err)
		_, symbol, _ := strings.Cut(strings.TrimSpace(text), " ")
		g.symbols = append(g.symbols, symbol)
	}
	return g
}

// value returns a literal's value when the inputs have the bits of a number.
func (g *aig) value(literal, play int) int {
	value := 0
	if i := slices.Index(g.inputs, literal&^1); i >= 0 {
		value = play >> i & 1
	} else if literal > 1 {
		gate := g.gates[literal&^1]
		value = g.value(gate[0], play) & g.value(gate[1], play)
	}
	return value ^ literal&1
}

// reach returns the variable at the end of each path that QBFcert follows from a gate.
func (g *aig) reach(gate, variables int) (ends []int) {
	for _, operand := range g.gates[gate] {
		if operand/2 > variables {
			ends = append(ends, g.reach(operand&^1, variables)...)
		} else if operand > 1 {
			ends = append(ends, operand/2)
		}
	}
	return ends
}

func TestLayoutsKeepTheFunctions(t *testing.T) {
	field := enginetest.Field("layouts")
	for seed := range enginetest.Trials(3000) {
		r := enginetest.Rand(seed)
		f := enginetest.Family{Quantified: true}.Random(r, 7)
		random := enginetest.RandomPlan(r, f.Problem(), field)
		if !random.Conclusive() {
			continue
		}
		p, answer := enginetest.Model(f.Problem()), random.Total.Sign()
		c, err := strategy.Find(t.Context(), p, random.Steps, answer != 0, 0)
		if err != nil {
			continue // TestRandomPlansGiveWinningStrategies judges that
		}
		ascii := seed%2 == 0
		plain := reread(t, c.File(number), ascii)
		qbfcert, certcheck := reread(t, c.ForQBFcert(), ascii), reread(t, c.ForCertcheck(number), ascii)
		for play := range 1 << len(plain.inputs) {
			for i, output := range plain.outputs {
				want := plain.value(output, play)
				if qbfcert.value(qbfcert.outputs[i], play) != want || certcheck.value(certcheck.outputs[i], play) != want {
					t.Fatalf("seed %d: output %d differs in the play %b", seed, i, play)
				}
			}
		}
		if !slices.Equal(certcheck.symbols, append(plain.symbols, "result")) || certcheck.outputs[len(plain.outputs)] != answer {
			t.Fatalf("seed %d: certcheck gets %v", seed, certcheck)
		}
		if !slices.Equal(qbfcert.symbols, plain.symbols) {
			t.Fatalf("seed %d: QBFcert gets the symbols %v", seed, qbfcert.symbols)
		}
		judgeAsQBFcert(t, qbfcert, p, ascii)
	}
}

func judgeAsQBFcert(t *testing.T, g *aig, p *model.Problem, ascii bool) {
	t.Helper()
	for i, output := range g.outputs {
		_, isGate := g.gates[output]
		if !isGate || slices.Index(g.outputs, output) != i {
			t.Fatalf("output %d is no gate of its own in %v", i, g)
		}
	}
	if !ascii {
		return
	}
	for i, literal := range slices.Concat(g.inputs, g.outputs) {
		if fmt.Sprint(literal/2) != g.symbols[i] {
			t.Fatalf("variable %s has the literal %d", g.symbols[i], literal)
		}
	}
	for _, output := range g.outputs {
		for _, x := range g.reach(output, p.Variables) {
			if p.Ranks[x] > p.Ranks[output/2] {
				t.Fatalf("variable %d depends on %d, which is further inside, in %v", output/2, x, g)
			}
		}
	}
}

// Each existential variable is the parity of a universal one and the existential one before it.
// Written out over the inputs, the last has a path for each of their assignments.
func TestQBFcertHasFewPathsThroughAChain(t *testing.T) {
	const n = 16
	f := &formula{Variables: 2 * n, Parities: clauses{{1, 2}}}
	var steps []plan.Step
	for x := enginetest.Lit(2); x <= 2*n; x += 2 {
		f.Prefix = append(f.Prefix, enginetest.Forall(x-1), enginetest.Exists(x))
		if x > 2 {
			f.Parities = append(f.Parities, []enginetest.Lit{x - 2, x - 1, x})
		}
		steps = append(enginetest.Steps(fmt.Sprintf("exists x%d %d; drop %[2]d", x, x/2-1)), steps...)
	}
	c, err := strategy.Find(t.Context(), enginetest.Model(f.Problem()), append(steps, enginetest.Steps("value")...), true, 0)
	if err != nil {
		t.Fatal(err)
	}
	g := reread(t, c.ForQBFcert(), true)
	if paths := len(g.reach(g.outputs[n-1], f.Variables)); paths > 4 {
		t.Errorf("the last output has %d paths", paths)
	}
}
