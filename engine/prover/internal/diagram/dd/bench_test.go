package dd

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd/kernel"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// denseFactor returns a factor over some variables whose values all differ. It uses up the variable spare.
func denseFactor(r *rand.Rand, e *Engine, vars []Lit, spare Lit) Operand {
	o := Operand{Diagram: Constant(true)}
	for _, x := range vars {
		weights := &[2]*big.Int{big.NewInt(r.Int64()), big.NewInt(r.Int64())}
		o = Operand{Diagram: e.Product(o, Operand{Diagram: e.Sum(spare, weights, Operand{Diagram: e.Parity([]Lit{x, spare})})})}
	}
	return o
}

// BenchmarkDenseBucket joins two weighted factors that have nothing to share, and sums
// out their last variable. The table does the same with plain arrays, as a floor.
func BenchmarkDenseBucket(b *testing.B) {
	const n = 20
	r, f := enginetest.Rand(1), enginetest.Field("dd")
	e := newEngine(r, f)
	e.Order = make(Order, n+2)
	var vars, rounds []Lit
	for x := Lit(1); x <= n+1; x++ {
		e.Order[x], vars = int32(x), append(vars, x)
	}
	for x := Lit(n); x > 2; x-- {
		rounds = append(rounds, x)
	}
	left, right := denseFactor(r, e, vars[1:n], n+1), denseFactor(r, e, append([]Lit{1}, vars[2:n]...), n+1)
	weights, k := &[2]*big.Int{big.NewInt(3), big.NewInt(7)}, kernel.New(f, false)
	run := func(name string, once func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				once()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N<<n), "ns/entry")
		})
	}
	run("solve", func() {
		joined := e.Product(left, right)
		e.Recycle(e.Sum(n, weights, Operand{Diagram: joined}))
		e.Recycle(joined)
	})
	product, polynomials, point := &Product{}, NewPolynomials(k, nil), make([]field.Elem, n+2)
	left.Values.Want()
	right.Values.Want()
	run("prove", func() {
		e.Prepare(product, left, right, false, 0, rounds)
		polynomials.Open(product, point)
		for _, x := range rounds {
			polynomials.Round(x, point)
		}
		polynomials.Operands(point)
	})
	out, w0, w1 := make([]field.Elem, 1<<(n-1)), f.FromInt(weights[0]), f.FromInt(weights[1])
	run("table", func() {
		const shared = 1 << (n - 2) // entries for the variables from 3 on
		u, v := left.Values.prints[2:], right.Values.prints[2:]
		for i := range out {
			j, l := 2*i%(2*shared), i/shared*shared+2*i%shared
			out[i] = f.Add(f.Mul(w0, f.Mul(u[j], v[l])), f.Mul(w1, f.Mul(u[j+1], v[l+1])))
		}
	})
}
