package protocol

import (
	"fmt"
	"math/big"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/diagram"
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// A Claim says that a gate's multilinear extension has a value at a point.
type Claim struct {
	Point []field.Elem // one coordinate for each of the gate's Vars
	Value field.Elem
}

// A walk goes from the last gate to the first, and turns the claims on each
// into claims on its operands. A false claim stays false, except with the
// probability that a challenge is a root of a nonzero polynomial of degree two,
// until it meets a check here or a leaf. A computed gate counts as a leaf.
//
// A failed check, an error of the prover and the end of the budget all stop the
// walk at once, through package meter.
type walk struct {
	Query
	prover Prover
	coins  Coins
	budget *budget.Budget

	claims   [][]Claim // by gate
	computed *diagram.Computed
	half     field.Elem
	leaves   plan.Splitter
	partials [1 + plan.MaxGathered]partial
	message  []byte
	reply    []field.Elem
}

func newWalk(b *budget.Budget, f *field.Field, c *plan.Circuit, variables int, prover Prover, coins Coins) *walk {
	w := &walk{
		Query:  Query{Field: f, Circuit: c, Point: make([]field.Elem, variables+1)},
		prover: prover, coins: coins, budget: b,
		claims: make([][]Claim, len(c.Gates)), half: f.Half(),
	}
	if c.Computes {
		w.computed = diagram.New(b, f, c)
	}
	return w
}

func (w *walk) run(total *big.Int) (err error) {
	defer meter.Catch(&err)
	w.claimTotal(total)
	w.claimSides()
	for w.Gate = len(w.claims) - 1; w.Gate >= 0; w.Gate-- {
		claims := w.claims[w.Gate]
		if claims == nil {
			continue
		}
		w.claims[w.Gate] = nil
		g := &w.Circuit.Gates[w.Gate]
		w.reduce(g, w.merge(g, claims))
		w.pay(0, -int64(len(claims))*claimMemory(g))
	}
	return w.budget.Err()
}

// The work of the walk's operations.
const (
	mulWork       = 12
	challengeWork = 250
)

// width returns the number of g's variables.
func width(g *plan.Gate) int64 { return int64(len(g.Vars)) }

// claimMemory includes a claim's place in a list that grows, and in a message.
func claimMemory(g *plan.Gate) int64 { return 128 + field.Size*width(g) }

func (w *walk) pay(work, memory int64) { meter.Pay(w.budget, work, memory) }

// ask returns the prover's next n elements, which last until the next call.
// It is the only way in for a message, and it absorbs what it reads.
func (w *walk) ask(topic Topic, n int) []field.Elem {
	if n > len(w.reply) {
		w.reply, w.message = make([]field.Elem, n), make([]byte, n*field.Size)
	}
	reply, message := w.reply[:n], w.message[:n*field.Size]
	w.pay(4*mulWork*int64(n), 0)
	if n > 0 {
		w.Topic = topic
		meter.StopOn(w.prover.Reply(&w.Query, message))
		w.coins.Absorb(message)
	}
	for i := range reply {
		var reduced bool
		reply[i], reduced = w.Field.Decode(message[i*field.Size:])
		w.require(reduced, "a message is not below the prime")
	}
	return reply
}

func (w *walk) challenge() field.Elem {
	w.pay(challengeWork, 0)
	return w.Field.FromRandom(w.coins.Squeeze())
}

// require ends the walk unless a check holds.
func (w *walk) require(holds bool, otherwise string) {
	if !holds {
		meter.StopOn(fmt.Errorf("%w: %s (gate %d)", ErrFalseClaim, otherwise, w.Gate))
	}
}

// signed converts between the values of r and of its gate.
func (w *walk) signed(r plan.Ref, value field.Elem) field.Elem {
	if r.Negated() {
		return w.Field.Not(value)
	}
	return value
}

// claim says that r has a value at w.Point. On a leaf it is tested at once.
func (w *walk) claim(r plan.Ref, value field.Elem) {
	g := w.Circuit.Gate(r)
	if g.IsKnown() {
		w.require(w.leaf(r) == value, "a leaf has another value")
		return
	}
	w.pay(mulWork*(8+width(g)), claimMemory(g))
	point := make([]field.Elem, len(g.Vars))
	for i, x := range g.Vars {
		point[i] = w.Point[x]
	}
	w.claims[r.Gate()] = append(w.claims[r.Gate()], Claim{point, w.signed(r, value)})
}

// value returns r at w.Point: a leaf's own value, or else what the prover claims.
func (w *walk) value(r plan.Ref) field.Elem {
	if w.Circuit.Gate(r).IsKnown() {
		return w.leaf(r)
	}
	w.Gate = r.Gate()
	value := w.signed(r, w.ask(Value, 1)[0])
	w.claim(r, value)
	return value
}

// claimTotal starts the walk from the plan's ending.
func (w *walk) claimTotal(total *big.Int) {
	product := w.Field.FromInt(w.Circuit.Multiplier)
	for _, r := range w.Circuit.Final {
		product = w.Field.Mul(product, w.value(r))
	}
	w.require(product == w.Field.FromInt(total), "the plan ends in another answer")
}

// claimSides tests all side claims at one random point. Two multilinear
// polynomials in n variables that differ agree there with probability n/p at most.
func (w *walk) claimSides() {
	drawn := make([]bool, len(w.Point))
	for _, side := range w.Circuit.Sides {
		for _, r := range [2]plan.Ref{side.A, side.B} {
			g := w.Circuit.Gate(r)
			w.pay(width(g), 0)
			for _, x := range g.Vars {
				if !drawn[x] {
					w.Point[x], drawn[x] = w.challenge(), true
				}
			}
		}
	}
	for _, side := range w.Circuit.Sides {
		w.claim(side.A, w.value(side.B))
	}
}
