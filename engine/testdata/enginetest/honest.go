package enginetest

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
)

// Honest is a protocol.Prover that gives the true reply to every query, straight
// from the definitions and whatever was claimed. The zero value serves for one
// run on a problem of a few variables.
type Honest struct{ tables Tables }

// Reply implements protocol.Prover.
func (h *Honest) Reply(q *protocol.Query, message []byte) error {
	encode(q.Field, message, h.reply(q))
	return nil
}

func encode(f *field.Field, message []byte, reply []field.Elem) {
	for i, element := range reply {
		f.Encode(message[i*field.Size:], element)
	}
}

func self(q *protocol.Query) plan.Ref { return plan.Ref(2 * q.Gate) }

func (h *Honest) reply(q *protocol.Query) (reply []field.Elem) {
	t, f, g := &h.tables, q.Field, q.Circuit.Gate(self(q))
	t.Field, t.Circuit = f, q.Circuit
	point := slices.Clone(q.Point)
	switch q.Topic {
	case protocol.Value:
		return []field.Elem{t.extension(self(q), point)}
	case protocol.Round:
		var at [3]field.Elem // the round's polynomial at 0, 1 and 2
		for i, x := range [3]field.Elem{{}, f.One(), f.Add(f.One(), f.One())} {
			point[q.Rounds[q.Done]] = x
			at[i] = h.linearized(g, point, q.Rounds[q.Done+1:])
		}
		slope := f.Sub(at[1], at[0])
		return []field.Elem{slope, f.Mul(f.Sub(f.Sub(at[2], at[1]), slope), f.Half())}
	case protocol.Operands:
		a, b := h.operands(g, point)
		if !isBinary(g) || !q.Circuit.Gate(g.A).IsKnown() {
			reply = append(reply, a)
		}
		if !isBinary(g) || !q.Circuit.Gate(g.B).IsKnown() {
			reply = append(reply, b)
		}
	case protocol.Slopes:
		for _, claim := range q.Claims {
			low, high := h.cofactors(self(q), moved(q, claim), q.Rounds[q.Done])
			reply = append(reply, f.Sub(high, low))
		}
	}
	return reply
}

func isBinary(g *plan.Gate) bool { return g.Kind == plan.ProductGate || g.Kind == plan.XorGate }

// moved returns where a claim that is being merged is now, by variable.
func moved(q *protocol.Query, claim protocol.Claim) []field.Elem {
	point := slices.Clone(q.Point)
	for i, x := range q.Circuit.Gate(self(q)).Vars {
		if !slices.Contains(q.Rounds[:q.Done], x) {
			point[x] = claim.Point[i]
		}
	}
	return point
}

// linearized returns g's operation on its operands' extensions, with the
// degree of the pending variables reduced to one.
func (h *Honest) linearized(g *plan.Gate, point []field.Elem, pending []plan.Lit) field.Elem {
	if len(pending) == 0 {
		a, b := h.operands(g, point)
		return h.tables.combine(g, a, b)
	}
	f, x := h.tables.Field, pending[0]
	saved := point[x]
	point[x] = field.Elem{}
	low := h.linearized(g, point, pending[1:])
	point[x] = f.One()
	high := h.linearized(g, point, pending[1:])
	point[x] = saved
	return f.Line(low, high, saved)
}

func (h *Honest) operands(g *plan.Gate, point []field.Elem) (a, b field.Elem) {
	if isBinary(g) {
		return h.tables.extension(g.A, point), h.tables.extension(g.B, point)
	}
	return h.cofactors(g.A, point, g.Lits[0])
}

func (h *Honest) cofactors(r plan.Ref, point []field.Elem, x plan.Lit) (low, high field.Elem) {
	point = slices.Clone(point)
	point[x] = field.Elem{}
	low = h.tables.extension(r, point)
	point[x] = h.tables.Field.One()
	return low, h.tables.extension(r, point)
}
