package enginetest

import (
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
)

// A Liar defends a false total for as long as it can. True slopes and
// curvatures carry the error of a claim through its rounds unchanged. The liar
// then shifts one operand so that the gate's check passes, which leaves it with
// a false claim further down. So it lies to only one parent of a shared gate.
//
// It serves for one run, through Run.
type Liar struct {
	Total *big.Int
	Lies  int // the replies so far that were not true

	OnComputed bool // it has come to owe a false claim on a computed gate

	honest Honest
	begun  bool
	excess map[int]field.Elem // by gate: claimed minus true
	after  func(challenge field.Elem)
}

// Reply implements protocol.Prover.
func (l *Liar) Reply(q *protocol.Query, message []byte) error {
	truth := l.honest.reply(q)
	reply := slices.Clone(truth)
	switch {
	case q.Topic == protocol.Value && !l.begun && slices.ContainsFunc(q.Circuit.Final, func(r plan.Ref) bool { return r.Gate() == q.Gate }):
		l.shiftFinal(q, reply)
	case q.Topic == protocol.Operands:
		l.shiftOperand(q, reply)
	case q.Topic == protocol.Slopes && q.Done == len(q.Rounds)-1:
		l.alignClaims(q, reply)
	}
	if !slices.Equal(reply, truth) {
		l.Lies++
	}
	encode(q.Field, message, reply)
	return nil
}

func (l *Liar) observe(random [32]byte) {
	if after := l.after; after != nil {
		l.after = nil
		after(l.honest.tables.Field.FromRandom(random))
	}
}

// owe notes a false claim on r, and follows it through the gates without messages.
func (l *Liar) owe(r plan.Ref, excess field.Elem) {
	f, g := l.honest.tables.Field, l.honest.tables.Circuit.Gate(r)
	if r.Negated() {
		excess = f.Sub(field.Elem{}, excess)
	}
	switch w0, w1 := weights(f, g); {
	case g.Computed:
		l.OnComputed = l.OnComputed || excess != field.Elem{}
	case g.Kind == plan.RestrictGate:
		l.owe(g.A, excess)
	case g.Kind == plan.SumGate && f.Add(w0, w1) != field.Elem{}:
		for range g.Lits {
			excess = f.Mul(excess, f.Inverse(f.Add(w0, w1)))
		}
		l.owe(g.A, excess)
	default:
		if l.excess == nil {
			l.excess = map[int]field.Elem{}
		}
		l.excess[r.Gate()] = excess
	}
}

func weights(f *field.Field, g *plan.Gate) (w0, w1 field.Elem) {
	if g.Weights == nil {
		return f.One(), f.One()
	}
	return f.FromInt(g.Weights[0]), f.FromInt(g.Weights[1])
}

// shiftFinal makes the final factors multiply to the false total, if the others are not zero.
func (l *Liar) shiftFinal(q *protocol.Query, reply []field.Elem) {
	f, t := q.Field, &l.honest.tables
	mine := slices.IndexFunc(q.Circuit.Final, func(r plan.Ref) bool { return r.Gate() == q.Gate })
	others := f.FromInt(q.Circuit.Multiplier)
	for i, r := range q.Circuit.Final {
		if i != mine {
			others = f.Mul(others, t.at(r, 0))
		}
	}
	l.begun = others != (field.Elem{})
	if l.begun {
		value := t.signed(q.Circuit.Final[mine], f.Mul(f.FromInt(l.Total), f.Inverse(others)))
		l.owe(self(q), f.Sub(value, reply[0]))
		reply[0] = value
	}
}

func (l *Liar) shiftOperand(q *protocol.Query, reply []field.Elem) {
	f, g := q.Field, q.Circuit.Gate(self(q))
	a, b := l.honest.operands(g, q.Point)
	shifted, other := g.A, b
	if isBinary(g) && q.Circuit.Gate(g.A).IsKnown() {
		shifted, other = g.B, a
	}
	// The gate's value is linear in the shifted operand, with this slope.
	slope := f.Sub(l.honest.tables.combine(g, f.One(), other), l.honest.tables.combine(g, field.Elem{}, other))
	if g.Kind == plan.SumGate {
		slope, _ = weights(f, g)
	}
	shift := f.Mul(l.excess[q.Gate], f.Inverse(slope))
	reply[0] = f.Add(reply[0], shift)
	switch {
	case shift == field.Elem{}:
	case isBinary(g):
		l.owe(shifted, shift)
	default:
		l.after = func(r field.Elem) { l.owe(g.A, f.Mul(shift, f.Not(r))) }
	}
}

// alignClaims uses the last round of a merge to put a false claim and another
// on one line, so that they agree wherever the challenge falls.
func (l *Liar) alignClaims(q *protocol.Query, reply []field.Elem) {
	f, x, gate := q.Field, q.Rounds[q.Done], self(q)
	var at, excess []field.Elem
	for _, claim := range q.Claims {
		point := moved(q, claim)
		at, excess = append(at, point[x]), append(excess, f.Sub(claim.Value, l.honest.tables.extension(gate, point)))
	}
	i := slices.IndexFunc(excess, func(e field.Elem) bool { return e != field.Elem{} })
	if i < 0 {
		return
	}
	j := slices.IndexFunc(at, func(s field.Elem) bool { return s != at[i] })
	slope := f.Mul(f.Sub(excess[j], excess[i]), f.Inverse(f.Sub(at[j], at[i])))
	for k := range reply {
		reply[k] = f.Add(reply[k], slope)
	}
	l.after = func(r field.Elem) { l.owe(gate, f.Add(excess[i], f.Mul(slope, f.Sub(r, at[i])))) }
}
