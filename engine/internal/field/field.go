// Package field computes modulo a proof's 127-bit prime. It is trusted.
//
// Nothing here is secret, so nothing needs to run in constant time.
package field

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// Size is the length of an encoded element in bytes.
const Size = 16

// An Elem holds the residue x as Hi·2^64 + Lo = x·2^128 mod p (Montgomery
// form), always below p. So == compares residues, and the zero value is 0.
type Elem struct{ Lo, Hi uint64 }

// A Field is the integers modulo an odd prime p with 2^126 < p < 2^127. The
// spare bit lets the sum of two elements fit in two limbs. Only FromInt, Int
// and Prime allocate.
type Field struct {
	p      Elem   // the prime, as a plain integer
	negInv uint64 // -1/p mod 2^64
	one    Elem   // 2^128 mod p
	r2, r3 Elem   // 2^256 and 2^384 mod p
}

// Draw returns the field of the first candidate that is prime. A candidate is
// the low 126 bits of next's little-endian result, plus 2^126, made odd.
func Draw(next func() [32]byte) *Field {
	for {
		random := next()
		p := load(random[:])
		p.Lo |= 1
		p.Hi = p.Hi&(1<<62-1) | 1<<62
		// Baillie-PSW: no composite that passes is known, and a forger can only draw again, not choose.
		if prime := p.integer(); prime.ProbablyPrime(0) {
			return newField(prime)
		}
	}
}

func newField(p *big.Int) *Field {
	power := func(n uint) Elem {
		x := new(big.Int).Lsh(big.NewInt(1), n)
		return limbs(x.Mod(x, p))
	}
	inverse := new(big.Int).ModInverse(p, new(big.Int).Lsh(big.NewInt(1), 64))
	return &Field{p: limbs(p), negInv: -inverse.Uint64(), one: power(128), r2: power(256), r3: power(384)}
}

func load(b []byte) Elem {
	return Elem{binary.LittleEndian.Uint64(b), binary.LittleEndian.Uint64(b[8:])}
}

func limbs(x *big.Int) Elem {
	var b [Size]byte
	x.FillBytes(b[:])
	return Elem{binary.BigEndian.Uint64(b[8:]), binary.BigEndian.Uint64(b[:])}
}

func (a Elem) integer() *big.Int {
	return new(big.Int).SetBytes(binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, a.Hi), a.Lo))
}

// Prime returns p.
func (f *Field) Prime() *big.Int { return f.p.integer() }

// Modulus returns the limbs of p and -1/p mod 2^64, for the prover's kernels.
func (f *Field) Modulus() (lo, hi, negInv uint64) { return f.p.Lo, f.p.Hi, f.negInv }

// One returns 1.
func (f *Field) One() Elem { return f.one }

// Half returns 1/2, which is (p+1)/2.
func (f *Field) Half() Elem {
	return f.Add(f.Mul(Elem{f.p.Lo>>1 | f.p.Hi<<63, f.p.Hi >> 1}, f.r2), f.one)
}

// FromInt returns x mod p.
func (f *Field) FromInt(x *big.Int) Elem {
	return f.Mul(limbs(new(big.Int).Mod(x, f.Prime())), f.r2)
}

// Int returns the integer below p that a stands for.
func (f *Field) Int(a Elem) *big.Int { return f.Mul(a, Elem{Lo: 1}).integer() }

// FromRandom returns a little-endian 256-bit number mod p, which is within
// 2^-129 of uniform if the number is.
func (f *Field) FromRandom(b [32]byte) Elem {
	return f.Add(f.Mul(load(b[:]), f.r2), f.Mul(load(b[Size:]), f.r3))
}

// Decode reads Size little-endian bytes, and reports whether they are below p.
func (f *Field) Decode(b []byte) (Elem, bool) {
	x := load(b)
	return f.Mul(x, f.r2), x.Hi < f.p.Hi || x.Hi == f.p.Hi && x.Lo < f.p.Lo
}

// Encode writes a as Decode reads it.
func (f *Field) Encode(b []byte, a Elem) {
	x := f.Mul(a, Elem{Lo: 1})
	binary.LittleEndian.PutUint64(b, x.Lo)
	binary.LittleEndian.PutUint64(b[8:], x.Hi)
}

// Add returns a + b.
func (f *Field) Add(a, b Elem) Elem {
	lo, carry := bits.Add64(a.Lo, b.Lo, 0)
	return f.Sub(Elem{lo, a.Hi + b.Hi + carry}, f.p)
}

// Sub returns a - b. It is right whenever -p <= a - b < p as plain integers,
// so Sub(x, p) reduces any x below 2p.
func (f *Field) Sub(a, b Elem) Elem {
	lo, borrow := bits.Sub64(a.Lo, b.Lo, 0)
	hi, borrow := bits.Sub64(a.Hi, b.Hi, borrow)
	lo, carry := bits.Add64(lo, f.p.Lo&-borrow, 0)
	return Elem{lo, hi + f.p.Hi&-borrow + carry}
}

// Not returns 1 - a.
func (f *Field) Not(a Elem) Elem { return f.Sub(f.one, a) }

// Mul returns a·b. As plain integers that is a·b/2^128 mod p, for any a and
// for b below p.
func (f *Field) Mul(a, b Elem) Elem {
	// Each half adds a limb of a times b, then the multiple of p that clears the
	// lowest limb, and drops that limb. The sum stays below 2p·2^64 < 2^192.
	t0, t1, t2 := mulLimb(a.Lo, b)
	m0, m1, m2 := mulLimb(t0*f.negInv, f.p)
	_, carry := bits.Add64(t0, m0, 0)
	u0, carry := bits.Add64(t1, m1, carry)
	u1, _ := bits.Add64(t2, m2, carry)

	t0, t1, t2 = mulLimb(a.Hi, b)
	t0, carry = bits.Add64(t0, u0, 0)
	t1, carry = bits.Add64(t1, u1, carry)
	t2, _ = bits.Add64(t2, 0, carry)
	m0, m1, m2 = mulLimb(t0*f.negInv, f.p)
	_, carry = bits.Add64(t0, m0, 0)
	u0, carry = bits.Add64(t1, m1, carry)
	u1, _ = bits.Add64(t2, m2, carry)
	return f.Sub(Elem{u0, u1}, f.p)
}

// mulLimb returns the three limbs of x·b, lowest first.
func mulLimb(x uint64, b Elem) (t0, t1, t2 uint64) {
	h0, t0 := bits.Mul64(x, b.Lo)
	t2, t1 = bits.Mul64(x, b.Hi)
	t1, carry := bits.Add64(t1, h0, 0)
	t2, _ = bits.Add64(t2, 0, carry)
	return t0, t1, t2
}

// Line returns the value at r of the line through (0, a) and (1, b).
func (f *Field) Line(a, b, r Elem) Elem { return f.Add(a, f.Mul(f.Sub(b, a), r)) }

// Inverse returns 1/a, as a^(p-2). The inverse of 0 is 0.
func (f *Field) Inverse(a Elem) Elem {
	exponent, power := f.Sub(f.p, Elem{Lo: 2}), f.one
	for _, limb := range [2]uint64{exponent.Hi, exponent.Lo} {
		for bit := 63; bit >= 0; bit-- {
			power = f.Mul(power, power)
			if limb>>bit&1 == 1 {
				power = f.Mul(power, a)
			}
		}
	}
	return power
}
