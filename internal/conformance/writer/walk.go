package writer

import (
	"maps"
	"math/big"
	"slices"
)

type claim struct {
	point point
	value *big.Int
}

type messageKind string

const (
	valueMessage     messageKind = "value"
	mergeMessage     messageKind = "merge"
	slopeMessage     messageKind = "slope"
	curvatureMessage messageKind = "curvature"
	operandMessage   messageKind = "operand"
	cofactor0Message messageKind = "cofactor0"
	cofactor1Message messageKind = "cofactor1"
)

// A request says which element the walk reads next.
type request struct {
	kind messageKind
	of   reference
	at   point
	x    int

	later point // r(y) of the variables whose rounds on marginals are still to come
}

// A source gives the 16 bytes of each element.
type source interface{ element(request) []byte }

type walk struct {
	judge
	field
	plan       *state
	transcript *transcript
	source     source
	s          point
	claims     map[*gate][]claim
	diagrams   *diagrams // once a computed gate has been evaluated
}

// newWalk draws the prime from a transcript that has absorbed the header.
func newWalk(plan *state, t *transcript, from source, waived Rule) *walk {
	return &walk{
		judge: judge{waived}, field: field{t.drawPrime()}, plan: plan, transcript: t, source: from,
		s: point{}, claims: map[*gate][]claim{},
	}
}

func (w *walk) challenge() *big.Int { return w.mod(littleEndian(w.transcript.squeeze())) }

func (w *walk) read(r request) *big.Int {
	b := w.source.element(r)
	w.transcript.absorb(b)
	k := littleEndian(b)
	w.require(k.Cmp(w.p) < 0, "read.below-prime")
	return k
}

func (w *walk) claim(A reference, k *big.Int) {
	if A.isKnown() {
		w.require(w.equal(w.known(A), k), "claim.leaf")
		return
	}
	c := claim{point{}, w.signed(A, k)}
	for _, x := range A.vars {
		c.point[x] = w.s[x]
	}
	w.claims[A.gate] = append(w.claims[A.gate], c)
}

func (w *walk) value(A reference) *big.Int {
	if A.isKnown() {
		return w.known(A)
	}
	k := w.signed(A, w.read(request{kind: valueMessage, of: reference{gate: A.gate}, at: w.s}))
	w.claim(A, k)
	return k
}

func (w *walk) run(T *big.Int) {
	k := w.plan.m
	for _, A := range w.plan.finals {
		k = w.mul(k, w.value(A))
	}
	w.require(w.equal(k, T), "walk.total")

	challenged := map[int]bool{}
	for _, side := range w.plan.sideClaims {
		for _, x := range slices.Concat(side.a.vars, side.b.vars) {
			if !challenged[x] {
				w.s[x], challenged[x] = w.challenge(), true
			}
		}
	}
	for _, side := range w.plan.sideClaims {
		w.claim(side.a, w.value(side.b))
	}

	for _, g := range slices.Backward(w.plan.gates) {
		if len(w.claims[g]) > 0 {
			w.reduce(g, w.merge(g))
		}
	}
}

func (w *walk) merge(g *gate) *big.Int {
	claims := w.claims[g]
	maps.Copy(w.s, claims[0].point)
	for _, x := range g.bottomUp(g.vars) {
		if !slices.ContainsFunc(claims, func(c claim) bool { return !w.equal(c.point[x], claims[0].point[x]) }) {
			continue
		}
		var slopes []*big.Int
		for _, c := range claims {
			slopes = append(slopes, w.read(request{kind: mergeMessage, of: reference{gate: g}, at: c.point, x: x}))
		}
		w.s[x] = w.challenge()
		for i, c := range claims {
			claims[i].value = w.add(c.value, w.mul(slopes[i], w.sub(w.s[x], c.point[x])))
			c.point[x] = w.s[x]
		}
	}
	for _, c := range claims {
		w.require(w.equal(c.value, claims[0].value), "merge.equal")
	}
	return claims[0].value
}

func (w *walk) reduce(g *gate, k *big.Int) {
	switch g.kind {
	case productGate:
		k = w.rounds(g, k)
		w.require(w.equal(k, w.combine(g.kind, w.operandValue(g.a), w.operandValue(g.b))), "reduce.product")
	case xorGate:
		k = w.rounds(g, k)
		w.require(w.equal(k, w.combine(g.kind, w.operandValue(g.a), w.operandValue(g.b))), "reduce.xor")
	case forallGate:
		k = w.rounds(g, k)
		a0, a1 := w.cofactors(g.x, g.a)
		w.require(w.equal(k, w.mul(a0, a1)), "reduce.forall")
	case restrictGate:
		for _, l := range g.over {
			w.s[abs(l)] = zero
			if l > 0 {
				w.s[l] = one
			}
		}
		w.claim(g.a, k)
	case sumGate:
		for _, x := range g.over {
			w.s[x], k = w.div(one, two), w.div(k, two)
		}
		w.claim(g.a, k)
	case weightedSumGate:
		w0, w1, _ := w.plan.problem.scaled(g.x)
		if sum := w.add(w0, w1); sum.Sign() != 0 {
			w.s[g.x] = w.div(w1, sum)
			w.claim(g.a, w.div(k, sum))
		} else {
			a0, a1 := w.cofactors(g.x, g.a)
			w.require(w.equal(k, w.add(w.mul(w0, a0), w.mul(w1, a1))), "reduce.weighted-sum")
		}
	default:
		panic("a claim on a gate of the kind " + g.kind)
	}
}

// roundVariables lists the variables of a gate's rounds, in their sequence.
func (g *gate) roundVariables() []int {
	if g.kind == forallGate {
		return g.bottomUp(g.vars)
	}
	return g.bottomUp(g.a.vars.intersect(g.b.vars))
}

func (w *walk) rounds(g *gate, k *big.Int) *big.Int {
	for _, x := range g.roundVariables() {
		slope := w.read(request{kind: slopeMessage, of: reference{gate: g}, at: w.s, x: x})
		curvature := w.read(request{kind: curvatureMessage, of: reference{gate: g}, at: w.s, x: x})
		r := w.challenge()
		k = w.add(k, w.mul(slope, w.sub(r, w.s[x])))
		k = w.add(k, w.mul(curvature, w.mul(r, w.sub(r, one))))
		w.s[x] = r
	}
	return k
}

func (w *walk) operandValue(A reference) *big.Int {
	if A.isKnown() {
		return w.known(A)
	}
	k := w.read(request{kind: operandMessage, of: A, at: w.s})
	w.claim(A, k)
	return k
}

func (w *walk) cofactors(x int, A reference) (a0, a1 *big.Int) {
	a0 = w.read(request{kind: cofactor0Message, of: A, at: w.s, x: x})
	a1 = w.read(request{kind: cofactor1Message, of: A, at: w.s, x: x})
	w.s[x] = w.challenge()
	w.claim(A, w.line(a0, a1, w.s[x]))
	return a0, a1
}
