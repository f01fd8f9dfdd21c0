package marginal

import (
	"iter"
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// Encode returns what comes before the plan in a proof of these marginals.
func (p *Program) Encode(totals model.Totals) []byte {
	step := plan.Step{Kind: plan.Marginals, Lits: p.order()}
	pieces := make([][]byte, 1, 2+len(step.Lits))
	add := func(number *big.Int) {
		magnitude := number.Bytes()
		step.Numbers, pieces = append(step.Numbers, int32(number.Sign()*len(magnitude))), append(pieces, magnitude)
	}
	common, quotient := new(big.Int), new(big.Int)
	for _, total := range totals {
		common.GCD(nil, nil, common, total)
	}
	if common.Sign() == 0 {
		common.SetInt64(1)
	}
	add(common)
	for _, x := range step.Lits {
		add(quotient.Quo(totals[x], common))
	}
	pieces[0] = plan.Encode([]plan.Step{step})
	return slices.Concat(pieces...)
}

// order returns the sequence of the rounds: depth first from the total, so that
// one pass answers them all, and then the variables that no block has.
func (p *Program) order() (order []model.Lit) {
	var visit func(b int)
	visit = func(b int) {
		if b == none {
			return
		}
		if x := p.blocks[b].variable; x != 0 {
			order = append(order, x)
		}
		visit(p.blocks[b].operands[0])
		visit(p.blocks[b].operands[1])
	}
	visit(len(p.blocks) - 1)
	return append(order, model.Without(p.counted, slices.Sorted(slices.Values(order)))...)
}

// A dual is value + slope·ε, where ε² is 0. If the scale of each variable that
// has not had its round is 1 + r(x)·ε, the total is the verifier's two claims.
type dual struct{ value, slope field.Elem }

// A descent is the one pass that answers all rounds.
type descent struct {
	*Program
	f                *field.Field
	point            []field.Elem
	values, adjoints []dual
	yield            func(zSlope, dSlope field.Elem) bool
	stopped          bool
}

// rounds yields the message for each variable that a block has. At first point must hold r(x) for
// each variable, and before the next message is asked for, the last one's challenge.
func (p *Program) rounds(f *field.Field, point []field.Elem) iter.Seq2[field.Elem, field.Elem] {
	return func(yield func(zSlope, dSlope field.Elem) bool) {
		r := descent{Program: p, f: f, point: point, yield: yield}
		r.values, r.adjoints = memory.Make[dual](p.slots, p.slots), memory.Make[dual](p.slots, p.slots)
		r.values[1].value, r.adjoints[p.slots-1].value = f.One(), f.One()
		for i := range p.blocks {
			k := &p.blocks[i]
			r.evaluate(k, r.weights(k, dual{f.One(), point[k.variable]}))
		}
		r.descend(len(p.blocks) - 1)
	}
}

// descend has the rounds of a block and of all below it. It needs the block's
// adjoints, and leaves its values under the challenges.
func (r *descent) descend(b int) {
	if b == none || r.stopped {
		return
	}
	k := &r.blocks[b]
	in := r.adjoints[k.start:]
	if k.weights == nil {
		for i, t := range k.terms {
			r.addProduct(&r.adjoints[t.Lo], in[i], r.values[t.Hi])
		}
		r.descend(k.operands[0])
		for i, t := range k.terms {
			r.addProduct(&r.adjoints[t.Hi], in[i], r.values[t.Lo])
		}
		r.descend(k.operands[1])
		r.evaluate(k, [2]dual{})
		return
	}
	if k.variable != 0 {
		var whenTrue dual
		for i, t := range k.terms {
			r.addProduct(&whenTrue, in[i], r.values[t.Hi])
		}
		w1 := r.f.FromInt(k.weights[1])
		r.stopped = !r.yield(r.f.Mul(w1, whenTrue.value), r.f.Mul(w1, whenTrue.slope))
	}
	w := r.weights(k, dual{value: r.point[k.variable]})
	for i, t := range k.terms {
		r.addProduct(&r.adjoints[t.Lo], in[i], w[0])
		r.addProduct(&r.adjoints[t.Hi], in[i], w[1])
	}
	r.descend(k.operands[0])
	r.evaluate(k, w)
}

// weights returns those of a sum, under its variable's scale if it has one.
func (r *descent) weights(k *block, scale dual) (w [2]dual) {
	if k.weights != nil {
		w[0].value, w[1].value = r.f.FromInt(k.weights[0]), r.f.FromInt(k.weights[1])
	}
	if k.variable != 0 {
		w[1] = dual{r.f.Mul(w[1].value, scale.value), r.f.Mul(w[1].value, scale.slope)}
	}
	return w
}

func (r *descent) evaluate(k *block, w [2]dual) {
	for i, t := range k.terms {
		var out dual
		if k.weights == nil {
			r.addProduct(&out, r.values[t.Lo], r.values[t.Hi])
		} else {
			r.addProduct(&out, r.values[t.Lo], w[0])
			r.addProduct(&out, r.values[t.Hi], w[1])
		}
		r.values[int(k.start)+i] = out
	}
}

func (r *descent) addProduct(sum *dual, a, b dual) {
	f := r.f
	sum.value = f.Add(sum.value, f.Mul(a.value, b.value))
	if a.slope != (field.Elem{}) {
		sum.slope = f.Add(sum.slope, f.Mul(a.slope, b.value))
	}
	if b.slope != (field.Elem{}) {
		sum.slope = f.Add(sum.slope, f.Mul(a.value, b.slope))
	}
}
