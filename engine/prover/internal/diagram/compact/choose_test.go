package compact

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func always(*Choice) bool { return true }

func lower(t *testing.T, p *problem.Problem, steps []plan.Step) *plan.Circuit {
	t.Helper()
	m := enginetest.Model(p)
	c, err := plan.Lower(nil, m, m.Scale(), plan.Encode(steps))
	if err != nil {
		t.Fatalf("%v in: %s", err, enginetest.Text(steps))
	}
	return c
}

func with(steps []plan.Step, choice *Choice) []plan.Step {
	return slices.Insert(slices.Clone(steps), 0, choice.Step)
}

// Some sizes are made up to be huge, so that those gates keep their rounds.
func TestTheStepComputesWhatWasChosen(t *testing.T) {
	f, trials, partly := enginetest.Field("plans"), enginetest.Trials(600), 0
	for seed := range trials {
		r := enginetest.Rand(seed)
		p := enginetest.Random(r, 5).Problem()
		random := enginetest.RandomPlan(r, p, f)
		choice, err := Choose(t.Context(), random.Circuit, func(int) int { return 1 << 20 * (r.IntN(16) / 15) }, always)
		if err != nil {
			t.Fatal(err)
		}
		if choice == nil || !random.Conclusive() {
			continue
		}
		steps := with(random.Steps, choice)
		c := lower(t, p, steps)
		c.EachUse(func(_ *plan.Gate, r plan.Ref) {
			if c.Gate(r).Computed != choice.Computed[r.Gate()] {
				t.Fatalf("seed %d: gate %d is not as chosen in: %s", seed, r.Gate(), enginetest.Text(steps))
			}
		})
		if err := enginetest.Run(p, enginetest.Header(p, steps, random.Answer), &enginetest.Honest{}).Err; err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		partly += min(len(choice.Step.Numbers), 1)
	}
	if partly < trials/50 {
		t.Errorf("only %d plans were computed in part", partly)
	}
}

// Each half of this plan takes 2^n nodes unless its own variables are interleaved.
func TestEachGateIsTriedInItsOwnOrder(t *testing.T) {
	const n = 30
	f := enginetest.Formula{Variables: 4 * n}
	var halves [2]struct{ order, steps strings.Builder }
	for h := range halves {
		half, first := &halves[h], h*n
		for i := range n {
			x, y := 2*first+i+1, 2*first+n+i+1
			f.Clauses = append(f.Clauses, []enginetest.Lit{enginetest.Lit(x), enginetest.Lit(y)})
			fmt.Fprintf(&half.order, " x%d x%d", x, y)
			if i > 0 {
				fmt.Fprintf(&half.steps, "join %d %d; ", first, first+i)
			}
		}
		for x := range 2 * n {
			fmt.Fprintf(&half.steps, "exists x%d %d; ", 2*first+x+1, first)
		}
	}
	spoiling := "order"
	for x := range 2 * n {
		spoiling += fmt.Sprint(" x", x+1)
	}
	p, small := f.Problem(), func(int) int { return n }
	steps := enginetest.Steps(fmt.Sprintf("order%s; %s%s; order%s; %svalue", &halves[0].order, &halves[0].steps, spoiling, &halves[1].order, &halves[1].steps))
	choice, err := Choose(t.Context(), lower(t, p, steps), small, always)
	if err != nil || choice == nil || choice.Left != 0 {
		t.Fatalf("got %+v, %v", choice, err)
	}
	if err := enginetest.Run(p, enginetest.Header(p, with(steps, choice), big.NewRat(1, 1)), nil).Err; err != nil {
		t.Error(err)
	}

	// The sizes are wrong here, which only trying can show.
	steps = enginetest.Steps(fmt.Sprintf("%s order%s; %svalue", &halves[0].steps, &halves[1].order, &halves[1].steps))
	choice, err = Choose(t.Context(), lower(t, p, steps), small, always)
	if err != nil || choice == nil || choice.Left < choice.Saved*3/4 || choice.Left > choice.Saved {
		t.Errorf("with one half in a bad order: got %+v, %v", choice, err)
	}
}

// The pairs (x, y) are compared in a circuit, for a plan in which all x come first.
func TestQuickerFindsACircuitsOwnOrder(t *testing.T) {
	const n = 12
	var b problem.Builder
	var pairs []problem.Lit
	for x := problem.Lit(1); x <= n; x++ {
		pairs = append(pairs, b.And(x, n+x))
	}
	root := pairs[0]
	for _, pair := range pairs[1:] {
		root = b.Xor(root, pair)
	}
	b.Assert(b.Xor(root, root))
	p, err := b.Build(problem.Count)
	if err != nil {
		t.Fatal(err)
	}
	m := enginetest.Model(p)
	var steps []plan.Step
	for i, node := range m.Nodes {
		steps = append(steps, plan.Step{Kind: plan.Build, Lits: []plan.Lit{plan.Lit(2*n + 1 + i)}})
		if node.Op == model.Xor {
			steps[i].Numbers = []int32{0, 1}
		}
	}
	steps = append(steps, enginetest.Steps("refute 0")...)
	c := lower(t, p, steps)
	choice := &Choice{Step: plan.Step{Kind: plan.Compute}, Cost: 1 << 20, Computed: slices.Repeat([]bool{true}, len(c.Gates))}
	quicker, err := Quicker(t.Context(), m, steps, choice, func(steps []plan.Step) (*plan.Circuit, error) { return lower(t, p, steps), nil })
	if err != nil {
		t.Fatal(err)
	}
	check := func(steps []plan.Step) error {
		return enginetest.Run(p, enginetest.Header(p, with(steps, choice), new(big.Rat)), nil).Err
	}
	if before, after := check(steps), check(quicker); !errors.As(before, new(*problem.LimitError)) || after != nil {
		t.Errorf("got %v, and in the new order %v", before, after)
	}
}
