package reference

import (
	"maps"
	"math/big"
	"slices"
)

const marginalsKind = 129

const (
	zSlopeMessage messageKind = "z-slope"
	dSlopeMessage messageKind = "d-slope"
)

func (h header) hasMarginals() bool {
	return h.version >= 2 && len(h.plan) > 0 && h.plan[0] == marginalsKind
}

// readMarginals follows the section "The claims". It returns the variables in
// the sequence of their rounds, their totals, and the rest of the plan.
func (p *problem) readMarginals(plan []byte) (order []int, M map[int]*big.Int, rest []byte) {
	j := judge{reason: IllegalStep}
	steps, rest := decodeFirstSteps(plan, 1, func(stepKind) bool { return true })
	order, lengths := steps[0].literals, steps[0].factors
	j.require(len(lengths) == 1+len(order), "marginals.lengths")
	j.require(p.counting, "marginals.counting")
	var wanted []int
	for x := 1; x <= p.n; x++ {
		if counted(p.rank[x]) {
			wanted = append(wanted, x)
		}
	}
	j.require(slices.Equal(slices.Sorted(slices.Values(order)), wanted), "marginals.variables")
	N := make([]*big.Int, len(lengths))
	for i, k := range lengths {
		j.require(abs(k) <= len(rest), "marginals.whole")
		j.require(k == 0 || rest[0] != 0, "marginals.shortest")
		N[i], rest = new(big.Int).SetBytes(rest[:abs(k)]), rest[abs(k):]
		if k < 0 {
			N[i].Neg(N[i])
		}
	}
	_, B := p.scale()
	M = map[int]*big.Int{}
	for i, x := range order {
		M[x] = new(big.Int).Mul(N[0], N[i+1])
		judge{reason: FalseClaim}.require(M[x].CmpAbs(new(big.Int).Lsh(one, B)) <= 0, "marginals.bound")
	}
	return order, M, rest
}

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

func checkMarginals(p *problem, h header, T *big.Int, t *transcript, content *cursor) (*Statement, []string) {
	order, M, rest := p.readMarginals(h.plan)
	w := newWalk(nil, t, content, "")
	z, scales := w.scaleRounds(T, order, M)
	steps := decodePlan(rest, h.version)
	w.plan = replay(p.underScales(w.field, scales), steps, z, "")
	w.run(z)

	w.plan.problem = p
	s := w.plan.statement(h, T)
	U, _ := p.scale()
	s.Marginals = map[int]*big.Rat{}
	for x, total := range M {
		s.Marginals[x] = new(big.Rat).Mul(new(big.Rat).SetInt(total), U)
	}
	return s, append(uses(steps, w), "step marginals")
}

// addMarginals returns nil unless both state marginals.
func addMarginals(a, b map[int]*big.Rat) map[int]*big.Rat {
	if a == nil || b == nil {
		return nil
	}
	sum := map[int]*big.Rat{}
	for x := range a {
		sum[x] = new(big.Rat).Add(a[x], b[x])
	}
	return sum
}
