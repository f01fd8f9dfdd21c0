package dd

import (
	"cmp"
	"math/big"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd/kernel"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// An eBDD is the paper's extended diagram for a op b, part of the way through
// an apply: the variables above a depth have been expanded, and the pairs
// below them are product nodes.
type eBDD struct {
	*field.Field
	order    Order
	operands [2]Operand
	isXor    bool
	point    []field.Elem
}

// top returns the variable of a node of one operand, or 0 for a terminal.
func (e *eBDD) top(side int, id uint32) Lit {
	for _, l := range e.operands[side].Levels {
		if l.Start <= id && id < l.End {
			return l.Var
		}
	}
	return 0
}

func (e *eBDD) cofactors(side int, id uint32, x Lit) Node {
	if o := e.operands[side]; e.top(side, id) == x {
		return o.Nodes[id-o.Terminals()]
	}
	return Node{Lo: id, Hi: id}
}

// evaluateBDD is the multilinear extension of one node.
func (e *eBDD) evaluateBDD(side int, id uint32) field.Elem {
	x := e.top(side, id)
	if x == 0 {
		return e.FromInt(big.NewInt(int64(id ^ e.operands[side].zero())))
	}
	n := e.cofactors(side, id, x)
	return e.Line(e.evaluateBDD(side, n.Lo), e.evaluateBDD(side, n.Hi), e.point[x])
}

// evaluateEBDD is the paper's EvaluateEBDD, with no table and no shortcut.
func (e *eBDD) evaluateEBDD(u, v uint32, depth int32) field.Elem {
	x := e.top(0, u)
	if y := e.top(1, v); x == 0 || y != 0 && e.order[y] < e.order[x] {
		x = y
	}
	if x == 0 || e.order[x] >= depth {
		a, b := e.evaluateBDD(0, u), e.evaluateBDD(1, v)
		if e.isXor {
			return e.Line(b, e.Not(b), a)
		}
		return e.Mul(a, b)
	}
	m, n := e.cofactors(0, u, x), e.cofactors(1, v, x)
	return e.Line(e.evaluateEBDD(m.Lo, n.Lo, depth), e.evaluateEBDD(m.Hi, n.Hi, depth), e.point[x])
}

// round interpolates the quadratic in x from three evaluations.
func (e *eBDD) round(x Lit) (slope, curvature field.Elem) {
	var q [3]field.Elem
	for i := range q {
		e.point[x] = e.FromInt(big.NewInt(int64(i)))
		q[i] = e.evaluateEBDD(e.operands[0].Root, e.operands[1].Root, e.order[x])
	}
	slope = e.Sub(q[1], q[0])
	return slope, e.Mul(e.Sub(e.Sub(q[2], q[1]), slope), e.Half())
}

func TestRoundsAgreeWithThePaper(t *testing.T) {
	f := enginetest.Field("dd")
	for seed := range enginetest.Trials(120) {
		r := enginetest.Rand(seed)
		e := newEngine(r, f)
		a, _ := randomBoolean(r, e)
		b, _ := randomBoolean(r, e)
		paper := eBDD{Field: f, order: e.Order, isXor: seed%4 == 1}
		rounds, split := randomSet(r, variables), Lit(0)
		switch seed % 4 {
		case 2: // where the usual apply would stop at once
			b = Operand{a.Diagram, r.IntN(2) == 0}
		case 3:
			b, split = a, rounds[r.IntN(variables)]
			rounds = slices.DeleteFunc(rounds, func(x Lit) bool { return x == split })
		}
		slices.SortFunc(rounds, func(x, y Lit) int { return cmp.Compare(e.Order[y], e.Order[x]) })
		paper.operands = [2]Operand{a, b}
		if split != 0 {
			paper.operands = [2]Operand{{Diagram: e.Restrict([]Lit{-split}, a)}, {Diagram: e.Restrict([]Lit{split}, a)}}
		}
		rounds = rounds[r.IntN(3):] // those below the first round keep their coordinates

		product := &Product{}
		e.Prepare(product, a, b, paper.isXor, split, rounds)
		for _, portable := range []bool{false, true} {
			draw := func() field.Elem { return f.FromInt(big.NewInt(r.Int64())) }
			paper.point = make([]field.Elem, variables+1)
			for x := range paper.point {
				paper.point[x] = draw()
			}
			polynomials := NewPolynomials(kernel.New(f, portable), nil)
			polynomials.Open(product, paper.point)
			for _, x := range rounds {
				slope, curvature := polynomials.Round(x, paper.point)
				if wantSlope, wantCurvature := paper.round(x); slope != wantSlope || curvature != wantCurvature {
					t.Fatalf("seed %d: another message for variable %d", seed, x)
				}
				paper.point[x] = draw()
			}
			left, right := polynomials.Operands(paper.point)
			if left != paper.evaluateBDD(0, paper.operands[0].Root) || right != paper.evaluateBDD(1, paper.operands[1].Root) {
				t.Fatalf("seed %d: other values of the operands", seed)
			}
		}
	}
}
