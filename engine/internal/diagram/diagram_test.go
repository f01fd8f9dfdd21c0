package diagram_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/diagram"
	"github.com/sumcert/sumcert/engine/internal/field"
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

// The honest prover works from truth tables. False side claims do not matter here.
func TestEveryGateHasItsExtension(t *testing.T) {
	f, kinds := enginetest.Field("diagrams"), map[plan.GateKind]bool{}
	for seed := range enginetest.Trials(800) {
		r := enginetest.Rand(seed)
		p := enginetest.Random(r, 6).Problem()
		c := enginetest.RandomPlan(r, p, f).Circuit
		order, point := []plan.Lit{}, make([]field.Elem, p.Variables()+1)
		for _, x := range r.Perm(p.Variables()) {
			order, point[x+1] = append(order, plan.Lit(x+1)), f.FromInt(big.NewInt(r.Int64()))
		}
		e, tables := diagram.NewEngine(nil, f, order, p.Variables()), &enginetest.Honest{}
		e.Limit = math.MaxInt64
		diagrams := make([]*diagram.Diagram, len(c.Gates))
		operand := func(r plan.Ref) diagram.Operand {
			return diagram.Operand{Diagram: diagrams[r.Gate()], Negated: r.Negated()}
		}
		for i := range c.Gates {
			g := &c.Gates[i]
			if g.Kind == plan.UnbuiltGate {
				continue
			}
			diagrams[i], kinds[g.Kind] = e.Gate(g, operand(g.A), operand(g.B)), true
			message := make([]byte, field.Size)
			err := tables.Reply(&protocol.Query{Field: f, Circuit: c, Topic: protocol.Value, Gate: i, Point: point}, message)
			if want, _ := f.Decode(message); err != nil || e.At(diagrams[i], point) != want || e.Err != nil {
				t.Fatalf("seed %d: gate %d, of kind %d, has another value: %v", seed, i, g.Kind, e.Err)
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
		if interleaved {
			fmt.Fprintf(&order, " x%d x%d", i+1, n+i+1)
		}
		if i > 0 {
			fmt.Fprintf(&joins, "join 0 %d; ", i)
		}
		fmt.Fprintf(&sums, "sum x%d 0; sum x%d 0; ", i+1, n+i+1)
	}
	return verify(t, f, "compute"+order.String()+"; "+joins.String()+sums.String()+"value", new(big.Int).Exp(big.NewInt(3), big.NewInt(int64(n)), nil), limits)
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
	order := make([]plan.Lit, 10_000)
	for i := range order {
		order[i] = plan.Lit(i + 1)
	}
	e := diagram.NewEngine(b, enginetest.Field("diagrams"), order, len(order))
	e.Limit = math.MaxInt64
	parity := diagram.Operand{Diagram: e.Gate(&plan.Gate{Kind: plan.ParityGate, Vars: order}, diagram.Operand{}, diagram.Operand{})}
	if e.Gate(&plan.Gate{Kind: plan.ProductGate}, parity, parity); !errors.Is(e.Err, budget.ErrMemory) {
		t.Errorf("an operation of 20,000 pairs: got %v", e.Err)
	}
}
