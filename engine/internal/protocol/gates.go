package protocol

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// merge turns a gate's claims into one, whose point it leaves in w.Point and
// whose value it returns. For each variable in which the points differ, every
// claim moves along its own line to the same challenge.
func (w *walk) merge(g *plan.Gate, claims []Claim) field.Elem {
	f := w.Field
	var differing []plan.Lit
	for i, x := range g.Vars {
		w.Point[x] = claims[0].Point[i]
		if slices.ContainsFunc(claims[1:], func(c Claim) bool { return c.Point[i] != w.Point[x] }) {
			differing = append(differing, x)
		}
	}
	w.Claims, w.Rounds = claims, w.Circuit.BottomUp(g, differing)
	for w.Done = 0; w.Done < len(w.Rounds); w.Done++ {
		x := w.Rounds[w.Done]
		i, _ := slices.BinarySearch(g.Vars, x)
		slopes := w.ask(Slopes, len(claims))
		w.Point[x] = w.challenge()
		for j, c := range claims {
			claims[j].Value = f.Add(c.Value, f.Mul(slopes[j], f.Sub(w.Point[x], c.Point[i])))
		}
	}
	for _, c := range claims {
		w.require(c.Value == claims[0].Value, "the claims on a shared gate disagree")
	}
	w.Claims, w.Rounds, w.Done = nil, nil, 0
	return claims[0].Value
}

// reduce turns the claim that g is k at w.Point into claims on its operands.
func (w *walk) reduce(g *plan.Gate, k field.Elem) {
	f := w.Field
	switch g.Kind {
	case plan.ProductGate:
		k = w.rounds(g, k)
		a, b := w.operands(g)
		w.require(k == f.Mul(a, b), "a product has another value")
	case plan.XorGate:
		k = w.rounds(g, k)
		a, b := w.operands(g)
		w.require(k == f.Line(b, f.Not(b), a), "an exclusive or has another value")
	case plan.ForallGate:
		k = w.rounds(g, k)
		a0, a1 := w.cofactors(g)
		w.require(k == f.Mul(a0, a1), "a quantifier has another value")
	case plan.SumGate:
		w.sum(g, k)
	case plan.RestrictGate:
		for _, l := range g.Lits {
			if l > 0 {
				w.Point[l] = f.One()
			} else {
				w.Point[-l] = field.Elem{}
			}
		}
		w.claim(g.A, k)
	default:
		w.require(false, "a claim is on a gate that cannot have one")
	}
}

// rounds turns a claim on the multilinear extension of an operation into one
// on the operation applied to its operands' extensions, which has degree two
// in the variables that they share. For each, the message stands for
//
//	q(X) = k + slope·(X - s) + curvature·X(X - 1),
//
// which is any quadratic whose line through 0 and 1 has the claimed value at s.
func (w *walk) rounds(g *plan.Gate, k field.Elem) field.Elem {
	f := w.Field
	w.Rounds = w.Circuit.Rounds(g)
	for w.Done = 0; w.Done < len(w.Rounds); w.Done++ {
		x := w.Rounds[w.Done]
		reply := w.ask(Round, 2)
		slope, curvature := reply[0], reply[1]
		r := w.challenge()
		k = f.Add(k, f.Mul(slope, f.Sub(r, w.Point[x])))
		k = f.Sub(k, f.Mul(curvature, f.Mul(r, f.Not(r))))
		w.Point[x] = r
	}
	return k
}

// operands returns the values of g's two operands at w.Point. Those that are
// not leaves are the prover's word, and become claims.
func (w *walk) operands(g *plan.Gate) (a, b field.Elem) {
	asked := 0
	for _, r := range [2]plan.Ref{g.A, g.B} {
		if !w.Circuit.Gate(r).IsKnown() {
			asked++
		}
	}
	reply := w.ask(Operands, asked)
	next := func(r plan.Ref) field.Elem {
		if w.Circuit.Gate(r).IsKnown() {
			return w.leaf(r)
		}
		value := reply[0]
		reply = reply[1:]
		w.claim(r, value)
		return value
	}
	return next(g.A), next(g.B)
}

// cofactors returns the prover's word on g's operand at x = 0 and at x = 1,
// where x is g's variable, and folds the two into one claim at a random x.
func (w *walk) cofactors(g *plan.Gate) (a0, a1 field.Elem) {
	reply := w.ask(Operands, 2)
	a0, a1 = reply[0], reply[1]
	r := w.challenge()
	w.Point[g.Lits[0]] = r
	w.claim(g.A, w.Field.Line(a0, a1, r))
	return a0, a1
}

// sum needs no message, as w0·A(0) + w1·A(1) = (w0+w1)·A(w1/(w0+w1)) for a
// line A, unless the weights cancel.
func (w *walk) sum(g *plan.Gate, k field.Elem) {
	f := w.Field
	w1, inverse := f.One(), w.half
	if g.Weights != nil {
		w0 := f.FromInt(g.Weights[0])
		w1 = f.FromInt(g.Weights[1])
		inverse = f.Inverse(f.Add(w0, w1))
		if inverse == (field.Elem{}) {
			a0, a1 := w.cofactors(g)
			w.require(k == f.Add(f.Mul(w0, a0), f.Mul(w1, a1)), "a sum has another value")
			return
		}
	}
	for _, x := range g.Lits {
		w.Point[x] = f.Mul(w1, inverse)
		k = f.Mul(k, inverse)
	}
	w.claim(g.A, k)
}
