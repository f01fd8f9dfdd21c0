package field_test

import (
	"math/big"
	"slices"
	"strconv"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

func power(n uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), n) }

func plus(x *big.Int, n int64) *big.Int { return new(big.Int).Add(x, big.NewInt(n)) }

func littleEndian(x *big.Int) (b [32]byte) {
	slices.Reverse(x.FillBytes(b[:]))
	return b
}

// scan draws from the candidates start, start+step, and so on.
func scan(start *big.Int, step int64) *field.Field {
	next := plus(start, -step)
	return field.Draw(func() [32]byte {
		next = plus(next, step)
		return littleEndian(next)
	})
}

// fields has the least and the greatest prime, where carries are tightest.
func fields() []*field.Field {
	all := []*field.Field{scan(power(126), 2), scan(plus(power(127), -1), -2), scan(plus(power(127), -3), -2)}
	for seed := range enginetest.Trials(10) {
		all = append(all, enginetest.Field(strconv.Itoa(seed)))
	}
	return all
}

// samples has residues that are extreme as they stand or in Montgomery form.
func samples(p *big.Int) []*big.Int {
	all := []*big.Int{new(big.Int).Rsh(p, 1)}
	unscale := new(big.Int).ModInverse(power(128), p)
	for _, edge := range []*big.Int{new(big.Int), power(63), power(64), power(126), p} {
		for n := int64(-2); n <= 1; n++ {
			all = append(all, plus(edge, n), new(big.Int).Mul(plus(edge, n), unscale))
		}
	}
	r := enginetest.Rand(1)
	for range 20 {
		x := new(big.Int).SetUint64(r.Uint64())
		all = append(all, x.Lsh(x, 64).Sub(x, new(big.Int).SetUint64(r.Uint64())))
	}
	return all
}

func TestArithmeticAgreesWithBig(t *testing.T) {
	for _, f := range fields() {
		p := f.Prime()
		var x, y *big.Int
		expect := func(what string, got field.Elem, want *big.Int) {
			if enginetest.Integer(f, got).Cmp(new(big.Int).Mod(want, p)) != 0 || got != f.FromInt(want) {
				t.Fatalf("%s of %v and %v modulo %v is %v", what, x, y, p, enginetest.Integer(f, got))
			}
		}
		expect("one", f.One(), big.NewInt(1))
		expect("zero", field.Elem{}, new(big.Int))
		expect("half", f.Half(), new(big.Int).ModInverse(big.NewInt(2), p))
		all := samples(p)
		for _, x = range all {
			a := f.FromInt(x)
			expect("not", f.Not(a), new(big.Int).Sub(big.NewInt(1), x))
			inverse := new(big.Int)
			inverse.ModInverse(x, p) // leaves 0 for 0
			expect("inverse", f.Inverse(a), inverse)
			for _, y = range all {
				b := f.FromInt(y)
				expect("sum", f.Add(a, b), new(big.Int).Add(x, y))
				expect("difference", f.Sub(a, b), new(big.Int).Sub(x, y))
				expect("product", f.Mul(a, b), new(big.Int).Mul(x, y))
				line := new(big.Int).Sub(y, x)
				expect("line", f.Line(a, b, b), line.Mul(line, y).Add(line, x))
			}
		}
	}
}

func TestOnlyReducedElementsDecode(t *testing.T) {
	for _, f := range fields() {
		p := f.Prime()
		below, above := new(big.Int).Sub(p, power(64)), new(big.Int).Add(p, power(64))
		for _, x := range []*big.Int{new(big.Int), plus(below, 1), plus(p, -1), p, plus(p, 1), plus(above, -1), power(127), plus(power(128), -1)} {
			encoded := littleEndian(x)
			if a, reduced := f.Decode(encoded[:field.Size]); reduced != (x.Cmp(p) < 0) || reduced && a != f.FromInt(x) {
				t.Errorf("%v modulo %v decodes as %v, %v", x, p, enginetest.Integer(f, a), reduced)
			}
		}
	}
}

func TestChallengesUseAll256Bits(t *testing.T) {
	for _, f := range fields() {
		for n := range uint(256) {
			for _, x := range []*big.Int{power(n), plus(power(n+1), -1)} {
				if f.FromRandom(littleEndian(x)) != f.FromInt(x) {
					t.Fatalf("%v modulo %v is reduced wrongly", x, f.Prime())
				}
			}
		}
	}
}

func TestDrawTakesTheFirstPrimeCandidate(t *testing.T) {
	want := plus(power(126), 1)
	for !want.ProbablyPrime(20) {
		want = plus(want, 2)
	}
	// Bit 0 and the bits from 126 up are overwritten.
	for _, start := range []*big.Int{new(big.Int), big.NewInt(1), power(126), power(127), power(255)} {
		if p := scan(start, 2).Prime(); p.Cmp(want) != 0 {
			t.Errorf("from %v the prime is %v, not %v", start, p, want)
		}
	}
}

func TestModulusIsThePrime(t *testing.T) {
	for _, f := range fields() {
		lo, hi, negInv := f.Modulus()
		if p := f.Prime(); lo != p.Uint64() || hi != p.Rsh(p, 64).Uint64() || lo*negInv+1 != 0 {
			t.Errorf("%v has the limbs %d, %d and the inverse %d", f.Prime(), lo, hi, negInv)
		}
	}
}

func TestArithmeticDoesNotAllocate(t *testing.T) {
	f, encoded := enginetest.Field(""), make([]byte, field.Size)
	if n := testing.AllocsPerRun(10, func() {
		a, _ := f.Decode(encoded)
		f.Encode(encoded, f.Inverse(f.Line(f.Half(), f.Not(a), f.FromRandom([32]byte{7}))))
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
