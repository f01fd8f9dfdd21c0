package writer

import (
	"maps"
	"math/big"
)

const marginalsKind = 129

const (
	zSlopeMessage messageKind = "z-slope"
	dSlopeMessage messageKind = "d-slope"
)

// scaleRounds follows the section "The rounds", and returns z and the scales.
func (w *walk) scaleRounds(T *big.Int, order []int, M map[int]*big.Int) (z *big.Int, scales point) {
	z, d, r, scales := T, zero, point{}, point{}
	for _, x := range order {
		r[x], scales[x] = w.challenge(), one
		d = w.add(d, w.mul(r[x], M[x]))
	}
	later := maps.Clone(r)
	for _, x := range order {
		delete(later, x)
		a := w.read(request{kind: zSlopeMessage, at: scales, x: x})
		b := w.read(request{kind: dSlopeMessage, at: scales, x: x, later: later})
		scales[x] = w.challenge()
		z = w.add(z, w.mul(a, w.sub(scales[x], one)))
		d = w.add(w.sub(d, w.mul(r[x], a)), w.mul(b, w.sub(scales[x], one)))
	}
	w.require(w.equal(d, zero), "marginals.fit")
	return z, scales
}

// underScales returns p with the weights of the section "The rest of the plan".
func (p *problem) underScales(f field, scales point) *problem {
	q := *p
	q.drawn = map[int][2]*big.Int{}
	for x, scale := range scales {
		w0, w1, _ := p.scaled(x)
		q.drawn[x] = [2]*big.Int{w0, f.mul(w1, scale)}
	}
	return &q
}
