package dd

import (
	"context"
	"math/big"
	"math/bits"
	"sync"
)

// An integer is small unless large is set. A large one is shared and never changed.
type integer struct {
	small int64
	large *big.Int
}

func integerOf(x *big.Int) integer {
	if x.IsInt64() {
		return integer{small: x.Int64()}
	}
	return integer{large: x}
}

func (x integer) big(spare *big.Int) *big.Int {
	if x.large != nil {
		return x.large
	}
	return spare.SetInt64(x.small)
}

// bits bounds the length of x, and says 64 for any that is large.
func (x integer) bits() int {
	if x.large != nil {
		return 64
	}
	return bits.Len64(uint64(max(x.small, -x.small)))
}

// A calculator keeps the temporaries of one goroutine.
type calculator struct{ x, y, term, otherTerm big.Int }

func (c *calculator) product(a, b integer) integer {
	switch one := (integer{small: 1}); {
	case a.bits()+b.bits() < 63:
		return integer{small: a.small * b.small}
	case a == one:
		return b
	case b == one:
		return a
	}
	return integerOf(new(big.Int).Mul(a.big(&c.x), b.big(&c.y)))
}

func (c *calculator) sum(w0, a, w1, b integer) integer {
	if w0.bits()+a.bits() < 62 && w1.bits()+b.bits() < 62 {
		return integer{small: w0.small*a.small + w1.small*b.small}
	}
	scale := func(w, x integer, term *big.Int) *big.Int {
		if w == (integer{small: 1}) {
			return x.big(term)
		}
		return term.Mul(w.big(&c.x), x.big(&c.y))
	}
	first, second := scale(w0, a, &c.term), scale(w1, b, &c.otherTerm)
	return integerOf(new(big.Int).Add(first, second))
}

// Exact returns the value of a diagram without variables, using up to the
// given number of goroutines.
func (o Operand) Exact(ctx context.Context, threads int) (*big.Int, error) {
	needed := make([]bool, o.Terminals())
	needed[o.Root] = true
	terminals := o.Values.source().exact(ctx, threads, o.Negated, needed)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return terminals[o.Root].big(new(big.Int)), nil
}

// exact follows the recipes of the needed terminals.
func (v *derivation) exact(ctx context.Context, threads int, negated bool, needed []bool) []integer {
	out := make([]integer, 2)
	out[bit(!negated)].small = 1
	if v == nil || ctx.Err() != nil {
		return out
	}
	a, b := v.exactOperands(ctx, threads, needed)
	out = append(out, make([]integer, len(v.recipes)-2)...)
	w0, w1 := integer{small: 1}, integer{small: 1}
	if v.weights != nil {
		w0, w1 = integerOf(v.weights[0]), integerOf(v.weights[1])
	}
	follow := func(from, to int) {
		var c calculator
		for i := from; i < to && ctx.Err() == nil; i++ {
			switch r := v.recipes[i]; {
			case !needed[i]:
			case v.isSum:
				out[i] = c.sum(w0, a[r.Lo], w1, b[r.Hi])
			default:
				out[i] = c.product(a[r.Lo], b[r.Hi])
			}
		}
	}
	const leastShare = 512
	n := len(out) - 2
	parts := max(1, min(threads, n/leastShare))
	var group sync.WaitGroup
	for part := 1; part < parts; part++ {
		group.Go(func() { follow(2+n*part/parts, 2+n*(part+1)/parts) })
	}
	follow(2, 2+n/parts)
	group.Wait()
	return out
}

func (v *derivation) exactOperands(ctx context.Context, threads int, needed []bool) (a, b []integer) {
	terminalsOf := func(operand *derivation) []bool {
		if operand == nil {
			return make([]bool, 2)
		}
		return make([]bool, len(operand.recipes))
	}
	neededA := terminalsOf(v.operands[0])
	neededB := neededA // a sum has one operand
	if !v.isSum {
		neededB = terminalsOf(v.operands[1])
	}
	for i := 2; i < len(v.recipes); i++ {
		if r := v.recipes[i]; needed[i] {
			neededA[r.Lo], neededB[r.Hi] = true, true
		}
	}
	a = v.operands[0].exact(ctx, threads, v.negated[0], neededA)
	if v.isSum {
		return a, a
	}
	return a, v.operands[1].exact(ctx, threads, v.negated[1], neededB)
}
