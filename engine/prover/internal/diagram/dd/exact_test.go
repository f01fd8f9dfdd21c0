package dd

import (
	"math/big"
	"testing"

	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// A table of integers, by assignment, is the plainest way to count with weights.
type denseTable []*big.Int

func (t denseTable) times(other denseTable) denseTable {
	out := make(denseTable, len(t))
	for a := range out {
		out[a] = new(big.Int).Mul(t[a], other[a])
	}
	return out
}

func (t denseTable) sum(x Lit, w *[2]*big.Int) denseTable {
	if w == nil {
		w = &[2]*big.Int{big.NewInt(1), big.NewInt(1)}
	}
	out := make(denseTable, len(t))
	for a := range out {
		out[a] = new(big.Int).Mul(w[0], t[with(a, -x)])
		out[a].Add(out[a], new(big.Int).Mul(w[1], t[with(a, x)]))
	}
	return out
}

func TestExactValuesAgreeWithDenseTables(t *testing.T) {
	f := enginetest.Field("dd")
	for seed := range enginetest.Trials(60) {
		r := enginetest.Rand(seed)
		e := newEngine(r, f)
		weights := func() *[2]*big.Int {
			if r.IntN(4) == 0 {
				return nil
			}
			var w [2]*big.Int
			for i := range w {
				w[i] = big.NewInt(r.Int64N(9) - 2)
				w[i].Lsh(w[i], uint(r.IntN(3)*r.IntN(100))).Add(w[i], big.NewInt(r.Int64N(2)))
			}
			return &w
		}
		// build returns a tree of sums and products.
		var build func(depth int) (Operand, denseTable)
		build = func(depth int) (Operand, denseTable) {
			if depth == 0 {
				o, value := randomBoolean(r, e)
				table := make(denseTable, 1<<variables)
				for a := range table {
					table[a] = big.NewInt(value(a))
				}
				return o, table
			}
			a, table := build(depth - 1)
			if r.IntN(2) == 0 {
				b, other := build(r.IntN(depth))
				return Operand{Diagram: e.Product(a, b)}, table.times(other)
			}
			x, w := Lit(1+r.IntN(variables)), weights()
			return Operand{Diagram: e.Sum(x, w, a)}, table.sum(x, w)
		}
		o, table := build(5)
		for x := Lit(1); x <= variables; x++ {
			w := weights()
			o, table = Operand{Diagram: e.Sum(x, w, o)}, table.sum(x, w)
		}
		if got, err := o.Exact(t.Context(), 1); err != nil || got.Cmp(table[0]) != 0 {
			t.Fatalf("seed %d: %v, want %v; %v", seed, got, table[0], err)
		}
	}
}

// The weights make all terminals differ, so that there are enough to share out.
func TestExactValuesOnSeveralThreads(t *testing.T) {
	const n = 12
	e := newEngine(enginetest.Rand(1), enginetest.Field("dd"))
	e.Order = make(Order, 2*n+1)
	for x := range e.Order {
		e.Order[x] = int32(x)
	}
	o, want := Operand{Diagram: Constant(true)}, big.NewInt(1)
	for x := Lit(1); x <= n; x++ {
		w := &[2]*big.Int{big.NewInt(-1), new(big.Int).Exp(big.NewInt(3), big.NewInt(100+1<<x/8), nil)}
		w[1].Add(w[1], big.NewInt(int64(x)))
		factor := e.Sum(n+x, w, Operand{Diagram: e.Parity([]Lit{x, n + x})})
		o = Operand{Diagram: e.Product(o, Operand{Diagram: factor})}
		want.Mul(want, new(big.Int).Add(w[0], w[1]))
	}
	if o.Terminals() < 1<<n {
		t.Fatalf("only %d terminals", o.Terminals())
	}
	for x := Lit(n); x > 0; x-- {
		o = Operand{Diagram: e.Sum(x, nil, o)}
	}
	for _, threads := range []int{1, 4} {
		if got, err := o.Exact(t.Context(), threads); err != nil || got.Cmp(want) != 0 {
			t.Errorf("another value on %d threads, or %v", threads, err)
		}
	}
}
