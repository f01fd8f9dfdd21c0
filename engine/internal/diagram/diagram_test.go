package diagram_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/diagram"
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
	"github.com/sumcert/sumcert/transcript"
)

type (
	formula = enginetest.Formula
	lits    = []enginetest.Lit
)

func lower(t *testing.T, p *problem.Problem, steps []plan.Step) *plan.Circuit {
	t.Helper()
	m := enginetest.Model(p)
	c, err := plan.Lower(nil, m, m.Scale(), plan.Encode(steps))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// shuffling puts a random order after half of the joins.
func shuffling(r *rand.Rand, p *problem.Problem, steps []plan.Step) (shuffled []plan.Step) {
	for _, step := range steps {
		shuffled = append(shuffled, step)
		if step.Kind == plan.Join && p.Variables() > 0 && r.IntN(2) == 0 {
			order := plan.Step{Kind: plan.Order}
			for _, x := range r.Perm(p.Variables()) {
				order.Lits = append(order.Lits, plan.Lit(x+1))
			}
			shuffled = append(shuffled, order)
		}
	}
	return shuffled
}

// The honest prover works from truth tables. False side claims do not matter here.
func TestEveryGateHasItsExtension(t *testing.T) {
	f, kinds := enginetest.Field("diagrams"), map[plan.GateKind]bool{}
	for seed := range enginetest.Trials(800) {
		r := enginetest.Rand(seed)
		p := enginetest.Random(r, 6).Problem()
		c, point := lower(t, p, shuffling(r, p, enginetest.RandomPlan(r, p, f).Steps)), make([]field.Elem, p.Variables()+1)
		for x := range point {
			point[x] = f.FromInt(big.NewInt(r.Int64()))
		}
		e, tables := diagram.NewEngine(nil, f, c), &enginetest.Honest{}
		e.Limit = math.MaxInt64
		diagrams := make([]*diagram.Diagram, len(c.Gates))
		operand := func(r plan.Ref) diagram.Operand {
			return diagram.Operand{Diagram: e.Reordered(diagrams[r.Gate()]), Negated: r.Negated()}
		}
		for i := 1; i < len(c.Gates); i++ {
			g := &c.Gates[i]
			e.Enter(g)
			if g.Kind == plan.UnbuiltGate {
				continue
			}
			if diagrams[0] == nil {
				diagrams[0] = e.Gate(&c.Gates[0], diagram.Operand{}, diagram.Operand{})
			}
			diagrams[i], kinds[g.Kind] = e.Gate(g, operand(g.A), operand(g.B)), true
			message := make([]byte, field.Size)
			err := tables.Reply(&protocol.Query{Field: f, Circuit: c, Topic: protocol.Value, Gate: i, Point: point}, message)
			if want, _ := f.Decode(message); err != nil || e.At(diagrams[i], point) != want {
				t.Fatalf("seed %d: gate %d, of kind %d, has another value: %v", seed, i, g.Kind, err)
			}
		}
	}
	if len(kinds) != int(plan.UnbuiltGate) {
		t.Errorf("only these kinds were tested: %v", kinds)
	}
}

// pairs counts the models of (1 or n+1), (2 or n+2), ..., which are 3^n. It joins all
// clauses first, so the diagram has 2^n nodes unless the order interleaves the halves.
func pairs(t *testing.T, n int, interleaved bool, limits budget.Limits) error {
	t.Helper()
	f := formula{Counting: true, Variables: 2 * n}
	var order, joins, sums strings.Builder
	for i := range n {
		f.Clauses = append(f.Clauses, lits{enginetest.Lit(i + 1), enginetest.Lit(n + i + 1)})
		fmt.Fprint(&order, " x", i+1)
		if interleaved {
			fmt.Fprint(&order, " x", n+i+1)
		}
		if i > 0 {
			fmt.Fprintf(&joins, "join 0 %d; ", i)
		}
		fmt.Fprintf(&sums, "sum x%d 0; sum x%d 0; ", i+1, n+i+1)
	}
	return verify(t, f, "compute; order x1"+order.String()+"; "+joins.String()+sums.String()+"value", new(big.Int).Exp(big.NewInt(3), big.NewInt(int64(n)), nil), limits)
}

// verify runs a plan that needs no message.
func verify(t *testing.T, f formula, steps string, count *big.Int, limits budget.Limits) error {
	t.Helper()
	p := f.Problem()
	h := enginetest.Header(p, enginetest.Steps(steps), new(big.Rat).SetInt(count))
	_, err := protocol.Verify(budget.New(t.Context(), limits), enginetest.Model(p), h, nil, transcript.New(protocol.Domain))
	return err
}

func TestWorkIsBoundedByTheRoundsReplaced(t *testing.T) {
	if err := pairs(t, 7, false, budget.Limits{}); err != nil {
		t.Errorf("with tables that grow: %v", err)
	}
	if err := pairs(t, 60, true, budget.Limits{}); err != nil {
		t.Errorf("in a good order: %v", err)
	}
	// 59 products and 120 sums, none with a round
	if limit, ok := errors.AsType[*problem.LimitError](pairs(t, 60, false, budget.Limits{})); !ok || limit.Max != 179*diagram.PairsPerRound {
		t.Errorf("in a bad order: got %v", limit)
	}
}

// quantified returns a plan that refutes a clause of n literals with n units, one at a time.
func quantified(n int) (formula, string) {
	f := formula{Variables: n, Clauses: []lits{nil}}
	var steps strings.Builder
	for x := range enginetest.Lit(n) {
		f.Clauses[0] = append(f.Clauses[0], x+1)
	}
	for x := n; x > 0; x-- {
		f.Clauses = append(f.Clauses, lits{enginetest.Lit(-x)})
		fmt.Fprintf(&steps, "join 0 %d; exists x%d 0; ", n+1-x, x)
	}
	return f, "compute; " + steps.String() + "refute 0"
}

// The diagrams have 14 MB in all, and the gates' variables 4 MB.
func TestDiagramsAreFreedAndPaidFor(t *testing.T) {
	f, steps := quantified(1000)
	if err := verify(t, f, steps, new(big.Int), budget.Limits{Memory: 6 << 20}); err != nil {
		t.Error(err)
	}
	b := budget.New(t.Context(), budget.Limits{Memory: 1 << 20})
	f, _ = quantified(10_000)
	c := lower(t, f.Problem(), enginetest.Steps("refute 0"))
	e := diagram.NewEngine(b, enginetest.Field("diagrams"), c)
	e.Limit = math.MaxInt64
	e.Enter(&c.Gates[1])
	parity := diagram.Operand{Diagram: e.Gate(&plan.Gate{Kind: plan.ParityGate, Vars: c.Gates[1].Vars}, diagram.Operand{}, diagram.Operand{})}
	multiply := func() (err error) {
		defer meter.Catch(&err)
		e.Gate(&plan.Gate{Kind: plan.ProductGate}, parity, parity)
		return nil
	}
	if err := multiply(); !errors.Is(err, budget.ErrMemory) {
		t.Errorf("an operation of 20,000 pairs: got %v", err)
	}
}
