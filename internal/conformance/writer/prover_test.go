package writer

import (
	"maps"
	"math/big"
	"slices"
)

// A lie changes the nth message of a kind, counted from 0.
type lie struct {
	kind messageKind
	nth  int
	// It adds 1 modulo p or, with overflow, p itself without reducing.
	overflow bool
}

// A prover answers the walk from truth tables, honestly but for one lie.
type prover struct {
	field
	problem  *problem
	lie      lie
	sent     map[messageKind]int
	messages []byte

	totalUnder func(scales point) *big.Int // for the rounds on marginals
}

func (p *prover) element(r request) []byte {
	k := p.honest(r)
	if r.kind == p.lie.kind && p.sent[r.kind] == p.lie.nth {
		if p.lie.overflow {
			k = new(big.Int).Add(k, p.p)
		} else {
			k = p.add(k, one)
		}
	}
	p.sent[r.kind]++
	b := k.FillBytes(make([]byte, 16))
	slices.Reverse(b)
	p.messages = append(p.messages, b...)
	return b
}

func (p *prover) honest(r request) *big.Int {
	along := func(t *big.Int) *big.Int { return p.extension(r.of, r.at.with(r.x, t)) }
	q := func(t *big.Int) *big.Int { return p.round(r.of.gate, r.x, r.at.with(r.x, t)) }
	switch r.kind {
	case zSlopeMessage, dSlopeMessage:
		return p.scaleMessage(r)
	case mergeMessage:
		return p.sub(along(one), along(zero))
	case slopeMessage:
		return p.sub(q(one), q(zero))
	case curvatureMessage:
		return p.div(p.sub(p.add(q(two), q(zero)), p.mul(two, q(one))), two)
	case cofactor0Message:
		return along(zero)
	case cofactor1Message:
		return along(one)
	default:
		return p.extension(r.of, r.at)
	}
}

func (s point) with(x int, v *big.Int) point {
	t := maps.Clone(s)
	t[x] = v
	return t
}

// linearize makes f linear in each of the variables, and evaluates that at s.
func (p *prover) linearize(vars []int, s point, f func(point) *big.Int) *big.Int {
	if len(vars) == 0 {
		return f(s)
	}
	x, rest := vars[0], vars[1:]
	return p.line(p.linearize(rest, s.with(x, zero), f), p.linearize(rest, s.with(x, one), f), s[x])
}

func (p *prover) extension(A reference, s point) *big.Int {
	return p.linearize(A.vars, s, func(b point) *big.Int { return p.evaluate(A, b) })
}

// round evaluates the polynomial of g's round for x: g's operation on the
// extensions of its operands, linear in the variables of the later rounds.
func (p *prover) round(g *gate, x int, s point) *big.Int {
	vars := g.roundVariables()
	return p.linearize(vars[slices.Index(vars, x)+1:], s, func(s point) *big.Int {
		if g.kind == forallGate {
			return p.mul(p.extension(g.a, s.with(g.x, zero)), p.extension(g.a, s.with(g.x, one)))
		}
		return p.combine(g.kind, p.extension(g.a, s), p.extension(g.b, s))
	})
}

// evaluate follows the table of gates, at an assignment b of zeros and ones.
func (p *prover) evaluate(A reference, b point) *big.Int {
	cofactor := func(v *big.Int) *big.Int { return p.evaluate(A.a, b.with(A.x, v)) }
	var k *big.Int
	switch A.kind {
	case productGate, xorGate:
		k = p.combine(A.kind, p.evaluate(A.a, b), p.evaluate(A.b, b))
	case forallGate:
		k = p.mul(cofactor(zero), cofactor(one))
	case restrictGate:
		for _, l := range A.over {
			b = b.with(abs(l), big.NewInt(int64(min(max(l, 0), 1))))
		}
		k = p.evaluate(A.a, b)
	case sumGate:
		k = p.sum(A.over, A.a, b)
	case weightedSumGate:
		w0, w1, _ := p.problem.scaled(A.x)
		k = p.add(p.mul(w0, cofactor(zero)), p.mul(w1, cofactor(one)))
	default:
		return p.leaf(A, b)
	}
	return p.signed(A, k)
}

func (p *prover) sum(X set, A reference, b point) *big.Int {
	if len(X) == 0 {
		return p.evaluate(A, b)
	}
	return p.add(p.sum(X[1:], A, b.with(X[0], zero)), p.sum(X[1:], A, b.with(X[0], one)))
}
