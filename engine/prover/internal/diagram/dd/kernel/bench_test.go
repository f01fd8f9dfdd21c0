package kernel

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// A ladder is a diagram of equally wide levels, each with its children in the
// one before. So a call has to wait for the one before it, as in the prover.
type ladder struct {
	width   int
	a, b    []Node
	values  []elem
	weights []elem
	r       elem
}

// benchmark times a pass over a ladder, for each version and width.
func benchmark(b *testing.B, pass func(v version, l *ladder)) {
	f, random := ordinaryField(), rand.New(rand.NewPCG(5, 6))
	next := func() elem { return randomElem(f, random) }
	for _, width := range []int{1, 2, 3, 4, 5, 7, 9, 16, 64, 1024} {
		const inner = 4096
		size := (inner/width + 1) * width
		l := &ladder{width, make([]Node, size), make([]Node, size), fill(size, next), fill(size, next), next()}
		for i := width; i < size; i++ {
			child := func() uint32 { return uint32((i/width-1)*width + random.IntN(width)) }
			l.a[i], l.b[i] = Node{child(), child()}, Node{child(), child()}
		}
		for _, v := range versions(f) {
			b.Run(fmt.Sprintf("width=%d/%s", width, v.name), func(b *testing.B) {
				for b.Loop() {
					pass(v, l)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*(size-width)), "ns/node")
			})
		}
	}
}

func BenchmarkEval(b *testing.B) {
	benchmark(b, func(v version, l *ladder) {
		for i := l.width; i < len(l.a); i += l.width {
			v.eval(l.values[i:i+l.width], l.a[i:i+l.width], l.values, l.r)
		}
	})
}

func BenchmarkSpread(b *testing.B) {
	benchmark(b, func(v version, l *ladder) {
		for i := len(l.a) - l.width; i > 0; i -= l.width {
			v.spread(l.weights[i:i+l.width], l.a[i:i+l.width], l.weights, l.r)
		}
	})
}

func BenchmarkSlope(b *testing.B) {
	benchmark(b, func(v version, l *ladder) {
		for i := l.width; i < len(l.a); i += l.width {
			l.values[i] = v.slope(l.weights[i:i+l.width], l.a[i:i+l.width], l.values)
		}
	})
}

func BenchmarkRound(b *testing.B) {
	benchmark(b, func(v version, l *ladder) {
		for i := l.width; i < len(l.a); i += l.width {
			l.values[i], _ = v.round(l.weights[i:i+l.width], l.a[i:i+l.width], l.b[i:i+l.width], l.values, l.values)
		}
	})
}
