package decompose

import (
	"math/bits"
	"math/rand/v2"
)

// Annealing rotates a join tree's nodes at random (Kalachev, Panteleev and
// Yung, 2021). A rotation changes two joins, and is judged by the logarithm of
// their cost, so that the narrow parts of the tree stay as mobile as the wide.

// unit is 1 in the logarithms here, which are to base 2.
const unit = 64

// logSum returns the logarithm of 2^a + 2^b.
func logSum(a, b int32) int32 {
	gains := [...]int32{64, 37, 21, 11, 6, 3, 1, 1, 0}
	return unit*max(a, b) + gains[min(max(a-b, b-a), int32(len(gains)-1))]
}

// surprise returns about minus the logarithm of a random fraction.
func surprise(random uint32) int32 {
	zeros := bits.LeadingZeros32(random)
	return int32(zeros+1)*unit - int32(random<<(zeros+1)>>26)
}

func (t *joinTree) sweepWork() int { return 1 + int(t.leaves)*(6+len(t.open))/5 }

// anneal tries a rotation at every node in each sweep, and cools as it goes.
func (t *joinTree) anneal(sweeps int, random *rand.PCG, spend func(work int)) {
	const hot, cold = 1 * unit, 12 * unit // inverse temperatures
	for sweep := range sweeps {
		spend(t.sweepWork())
		inverse := int32(hot + (cold-hot)*int64(sweep)*int64(sweep)/int64(sweeps)/int64(sweeps))
		for i := t.leaves; i <= t.root(); i++ {
			draw := random.Uint64()
			t.rotate(&t.nodes[i], int(draw&1), int(draw>>1&1), surprise(uint32(draw>>32))*unit/inverse)
		}
	}
}

// rotate turns (a·b)·c into (a·c)·b, unless that costs more than is tolerated.
func (t *joinTree) rotate(top *join, side, innerSide int, tolerated int32) {
	if top.children[side] < t.leaves {
		side = 1 - side
		if top.children[side] < t.leaves {
			return
		}
	}
	inner := &t.nodes[top.children[side]]
	toB, toC := &inner.children[innerSide], &top.children[1-side]
	a := t.nodes[inner.children[1-innerSide]].passes
	b, c, above := t.nodes[*toB].passes[:len(a)], t.nodes[*toC].passes[:len(a)], top.passes[:len(a)]
	var innerWidth, topWidth int
	for w := range a {
		both := a[w] | c[w]
		innerWidth += bits.OnesCount64(both)
		topWidth += bits.OnesCount64(both&above[w] | b[w])
	}
	if logSum(int32(innerWidth), int32(topWidth)) > logSum(inner.width, top.width)+tolerated {
		return
	}
	for w := range a {
		inner.passes[w] = (a[w] | c[w]) & (b[w] | above[w])
	}
	*toB, *toC, inner.width, top.width = *toC, *toB, int32(innerWidth), int32(topWidth)
}
