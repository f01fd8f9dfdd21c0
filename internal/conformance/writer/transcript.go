package writer

import (
	"math/big"
	"slices"
)

type transcript struct{ state, buffer []byte }

func newTranscript() *transcript {
	return &transcript{state: hash([]byte("sumcert transcript 1"))}
}

func (t *transcript) absorb(b []byte) { t.buffer = append(t.buffer, b...) }

func (t *transcript) squeeze() []byte {
	t.state, t.buffer = hash(slices.Concat(t.state, t.buffer)), nil
	return t.state
}

func (t *transcript) drawPrime() *big.Int {
	for {
		c := littleEndian(t.squeeze()[:16])
		c.SetBit(c, 127, 0).SetBit(c, 126, 1).SetBit(c, 0, 1)
		if c.ProbablyPrime(0) {
			return c
		}
	}
}

func littleEndian(b []byte) *big.Int {
	b = slices.Clone(b)
	slices.Reverse(b)
	return new(big.Int).SetBytes(b)
}

// A field is arithmetic modulo p. It takes any integers, returns residues from
// 0 to p - 1, and never changes an argument.
type field struct{ p *big.Int }

func (f field) mod(a *big.Int) *big.Int    { return new(big.Int).Mod(a, f.p) }
func (f field) add(a, b *big.Int) *big.Int { return f.mod(new(big.Int).Add(a, b)) }
func (f field) sub(a, b *big.Int) *big.Int { return f.mod(new(big.Int).Sub(a, b)) }
func (f field) mul(a, b *big.Int) *big.Int { return f.mod(new(big.Int).Mul(a, b)) }
func (f field) div(a, b *big.Int) *big.Int { return f.mul(a, new(big.Int).ModInverse(b, f.p)) }
func (f field) equal(a, b *big.Int) bool   { return f.sub(a, b).Sign() == 0 }

func (f field) line(a, b, r *big.Int) *big.Int { return f.add(a, f.mul(r, f.sub(b, a))) }

// signed turns the value of A's gate into that of A, and back.
func (f field) signed(A reference, k *big.Int) *big.Int {
	if A.negated {
		return f.sub(one, k)
	}
	return k
}

// combine applies a Product or an Xor.
func (f field) combine(kind gateKind, a, b *big.Int) *big.Int {
	if kind == xorGate {
		return f.sub(f.add(a, b), f.mul(two, f.mul(a, b)))
	}
	return f.mul(a, b)
}

// A point gives an element to each of some variables.
type point map[int]*big.Int

func (f field) leaf(A reference, s point) *big.Int {
	if A.kind == clausesGate {
		return f.signed(A, f.conjunction(A.clauses, s))
	}
	v := zero
	for _, x := range A.vars {
		v = f.line(v, f.sub(one, v), s[x])
	}
	return f.signed(A, v)
}

// conjunction splits on variables, which also gives the value of one clause.
func (f field) conjunction(clauses []set, s point) *big.Int {
	if len(clauses) == 0 {
		return one
	}
	if slices.ContainsFunc(clauses, func(c set) bool { return len(c) == 0 }) {
		return zero
	}
	x := abs(clauses[0][0])
	ifFalse := f.conjunction(restrictClauses(set{-x}, clauses), s)
	ifTrue := f.conjunction(restrictClauses(set{x}, clauses), s)
	return f.line(ifFalse, ifTrue, s[x])
}
