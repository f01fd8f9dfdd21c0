package marginal

import (
	"math/big"
	"math/bits"
)

// A modulus is an odd number just below 2^63. It need not be prime, as nothing
// is divided. A residue x is held as x·2^64 (Montgomery form).
type modulus struct {
	n, inverse  uint64 // inverse·n is 1 modulo 2^64
	one, square uint64 // 2^64 and 2^128 modulo n
}

func newModulus(n uint64) modulus {
	m := modulus{n: n, inverse: n, one: -n % n}
	for range 5 { // Newton's method doubles the 3 bits that are right
		m.inverse *= 2 - n*m.inverse
	}
	m.square = bits.Rem64(m.one, 0, n)
	return m
}

// reduce returns (hi·2^64 + lo)/2^64, for hi below n.
func (m modulus) reduce(hi, lo uint64) uint64 {
	excess, _ := bits.Mul64(lo*m.inverse, m.n)
	return m.lift(hi - excess)
}

// lift adds n to a difference that is negative.
func (m modulus) lift(x uint64) uint64 { return x + m.n&uint64(int64(x)>>63) }

func (m modulus) add(a, b uint64) uint64 { return m.lift(a + b - m.n) }

func (m modulus) mul(a, b uint64) uint64 { return m.reduce(bits.Mul64(a, b)) }

// dot returns a·b + c·d.
func (m modulus) dot(a, b, c, d uint64) uint64 {
	hi1, lo1 := bits.Mul64(a, b)
	hi2, lo2 := bits.Mul64(c, d)
	lo, carry := bits.Add64(lo1, lo2, 0)
	return m.reduce(hi1+hi2+carry, lo)
}

func (m modulus) fromInt(x *big.Int) uint64 {
	if x.IsUint64() {
		return m.mul(x.Uint64(), m.square)
	}
	n := new(big.Int).SetUint64(m.n)
	return m.mul(n.Mod(x, n).Uint64(), m.square)
}

// coprimeModuli returns enough of them to tell apart all integers of that length and either sign.
func coprimeModuli(length int) (moduli []modulus) {
	var n, gcd big.Int
	product := big.NewInt(1)
	for candidate := uint64(1<<63 - 1); product.BitLen() < length+2; candidate -= 2 {
		if gcd.GCD(nil, nil, product, n.SetUint64(candidate)).BitLen() == 1 {
			moduli = append(moduli, newModulus(candidate))
			product.Mul(product, &n)
		}
	}
	return moduli
}

// remainders finds integers from their residues, by the Chinese remainder theorem:
// with M the product of the moduli, x is the sum of (x/(M/n) mod n)·M/n.
type remainders struct {
	moduli   []modulus
	inverses []uint64 // of M/n modulo n, as plain integers
	products *productTree
}

type productTree struct {
	product     *big.Int
	left, right *productTree // nil for one modulus
}

func newRemainders(moduli []modulus) *remainders {
	r := &remainders{moduli: moduli, products: newProductTree(moduli)}
	for _, m := range moduli {
		n := new(big.Int).SetUint64(m.n)
		others := new(big.Int).Quo(r.products.product, n)
		r.inverses = append(r.inverses, others.ModInverse(others.Mod(others, n), n).Uint64())
	}
	return r
}

func newProductTree(moduli []modulus) *productTree {
	if len(moduli) == 1 {
		return &productTree{product: new(big.Int).SetUint64(moduli[0].n)}
	}
	left, right := newProductTree(moduli[:len(moduli)/2]), newProductTree(moduli[len(moduli)/2:])
	return &productTree{new(big.Int).Mul(left.product, right.product), left, right}
}

// integer returns the one nearest to 0 with these residues. It overwrites them.
func (r *remainders) integer(residues []uint64) *big.Int {
	for i, m := range r.moduli {
		residues[i] = m.mul(residues[i], r.inverses[i]) // which also undoes the Montgomery form
	}
	x, whole := r.products.combine(residues), r.products.product
	if x.Mod(x, whole).Cmp(new(big.Int).Rsh(whole, 1)) > 0 {
		x.Sub(x, whole)
	}
	return x
}

// combine returns the sum of each digit times all moduli but its own.
func (t *productTree) combine(digits []uint64) *big.Int {
	if len(digits) == 1 {
		return new(big.Int).SetUint64(digits[0])
	}
	left, right := t.left.combine(digits[:len(digits)/2]), t.right.combine(digits[len(digits)/2:])
	return left.Add(left.Mul(left, t.right.product), right.Mul(right, t.left.product))
}
