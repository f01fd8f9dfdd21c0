package dd

import (
	"math/big"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd/kernel"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// tableOf returns the fingerprint of a diagram's value at each assignment.
func tableOf(e *Engine, o Operand) []field.Elem {
	terminals := o.Values.source().residuesIn(&sharedLoops{Loops: kernel.New(e.Prints(), true)}, o.Negated, false)
	table := make([]field.Elem, 1<<(len(e.Order)-2)) // neither 0 nor the spare one is a variable
	for a := range table {
		at := o.Root
		for _, l := range slices.Backward(o.Levels) {
			if at >= l.Start {
				at = flat(o.Nodes)[2*(at-o.Terminals())+bit(holds(l.Var, a))]
			}
		}
		table[a] = terminals[at]
	}
	return table
}

func TestDenseProductsAndSums(t *testing.T) {
	const n = 15
	f, trees, unmerged := enginetest.Field("dd"), 0, 0
	for seed := range 8 {
		r := enginetest.Rand(seed)
		e := newEngine(r, f)
		e.Order = make(Order, n+2)
		for x := range e.Order {
			e.Order[x] = int32(x)
		}
		factor := func() Operand {
			var vars []Lit
			for x := Lit(1); x <= n; x++ {
				vars = append(vars, x)
			}
			missing := r.IntN(n)
			o := denseFactor(r, e, slices.Delete(vars, missing, missing+1), n+1)
			for range seed % 3 { // zeros, which can meet so that a whole pair is 0
				clause := []Lit{vars[r.IntN(4)], -vars[4+r.IntN(4)], vars[n-2] * Lit(1-2*r.IntN(2))}
				o = Operand{Diagram: e.Product(o, Operand{Diagram: e.clause(clause)})}
			}
			return o
		}
		a, b := factor(), factor()
		if seed%4 == 3 { // many equal terminals
			a = denseFactor(enginetest.Rand(seed), e, []Lit{1, 2, 3, 4, 5, 6, 7}, n+1)
			b = denseFactor(enginetest.Rand(seed), e, []Lit{8, 9, 10, 11, 12, 13, 14}, n+1)
		}
		product := Operand{Diagram: e.Product(a, b)}
		trees += int(bit(e.graph.isTree))
		unmerged += int(bit(int(product.Terminals()) == len(e.pairs)+2))
		sum := Operand{Diagram: e.Sum(n, &[2]*big.Int{big.NewInt(1), big.NewInt(-1)}, product)}

		u, v, products, sums := tableOf(e, a), tableOf(e, b), tableOf(e, product), tableOf(e, sum)
		for i := range products {
			if products[i] != f.Mul(u[i], v[i]) || sums[i] != f.Sub(products[with(i, -n)], products[with(i, n)]) {
				t.Fatalf("seed %d: another value at %b", seed, i)
			}
		}
		for _, l := range product.Levels {
			if list, _ := numberByMap(product.nodesOf(l), 0, true); len(list) != int(l.End-l.Start) {
				t.Fatalf("seed %d: not reduced at variable %d", seed, l.Var)
			}
		}
	}
	if trees < 4 || unmerged < 4 || unmerged == 8 {
		t.Errorf("of 8 products, %d were trees and %d had no equal terminals", trees, unmerged)
	}
}

func TestSamplesFindEqualFingerprints(t *testing.T) {
	r, f := enginetest.Rand(1), enginetest.Field("dd")
	e := newEngine(r, f)
	e.printLoops = kernel.New(f, true)
	distinct := make([]field.Elem, 4*leastDense)
	for i := range distinct {
		distinct[i] = f.FromInt(big.NewInt(r.Int64()))
	}
	for name, prints := range map[string][]field.Elem{
		"a tenth twice": slices.Concat(distinct, distinct[:len(distinct)/10]),
		"one value":     slices.Repeat(distinct[:1], len(distinct)),
		"a 1":           append(slices.Clone(distinct), f.One()),
	} {
		if e.mostlyDiffer(prints) {
			t.Errorf("%s is not noticed", name)
		}
	}
	if !e.mostlyDiffer(distinct) {
		t.Error("distinct fingerprints are searched")
	}
}
