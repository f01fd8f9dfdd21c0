package dimacs

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/internal/text"
)

const (
	maxWeightLength = 10_000
	maxExponent     = 10_000

	// A multiplier is the product of many weights.
	maxMultiplierLength = 1_000_000
	maxDoublings        = 1 << 24
)

var (
	errComplex = errors.New("complex weights are not supported")
	errTuple   = errors.New("a weight of several numbers, as aspmc writes for several queries or another semiring, is not supported")
)

// isComplex reports whether some words spell a complex number before an optional
// 0: with an imaginary unit, as "0.5 + 0.25i" or "(0.5+0.25j)", or as two numbers.
func isComplex(words []byte) bool {
	const signsOfNumbers = "+-.eE/"
	unit := bytes.IndexAny(words, "ij")
	if unit >= 0 {
		rest := bytes.TrimPrefix(words[unit+1:], []byte(")"))
		before := words[:unit]
		return consistsOf(before, signsOfNumbers+"(* \t") && !text.Blank(before) && atLineEnd(rest)
	}
	first, afterFirst := text.Word(words)
	second, afterSecond := text.Word(afterFirst)
	return !atLineEnd(afterFirst) && atLineEnd(afterSecond) && consistsOf(first, signsOfNumbers) && consistsOf(second, signsOfNumbers)
}

// parseNumber returns the exact value of a decimal such as -2.5e-3 or of a
// fraction such as 2/7. big.Rat's own parser would also take hexadecimal, read
// 010/3 as octal, and expand any exponent.
func parseNumber(word []byte, role string) (*big.Rat, error) {
	negative, unsigned := text.Sign(word)
	var value *big.Rat
	if above, below, isFraction := bytes.Cut(unsigned, []byte{'/'}); isFraction {
		if !isDigits(above) || !isDigits(below) {
			return nil, notANumber(word, role)
		}
		denominator := integer(below)
		if denominator.Sign() == 0 {
			return nil, fmt.Errorf("the %s %s divides by zero", role, text.Quote(word))
		}
		value = new(big.Rat).SetFrac(integer(above), denominator)
	} else {
		mantissa, exponent, ok := cutExponent(unsigned)
		whole, places, _ := bytes.Cut(mantissa, []byte{'.'})
		digits := slices.Concat(whole, places)
		if !ok || !isDigits(digits) {
			return nil, notANumber(word, role)
		}
		if max(exponent, -exponent) > maxExponent {
			return nil, &problem.LimitError{What: "in the exponent of a weight", Max: maxExponent}
		}
		value = scale(integer(digits), exponent-len(places))
	}
	if negative {
		value.Neg(value)
	}
	return value, nil
}

func notANumber(word []byte, role string) error {
	if isComplex(word) {
		return errComplex
	}
	return fmt.Errorf("%s is not a %s: write it like 0.25, 2.5e-3 or 2/7", text.Quote(word), role)
}

func cutExponent(number []byte) (mantissa []byte, exponent int, ok bool) {
	e := bytes.IndexAny(number, "eE")
	if e < 0 {
		return number, 0, true
	}
	negative, digits := text.Sign(number[e+1:])
	exponent, ok = text.Natural(digits)
	if negative {
		exponent = -exponent
	}
	return number[:e], exponent, ok
}

func isDigits(word []byte) bool {
	_, ok := text.Natural(word)
	return ok
}

// integer returns the value of a word of digits.
func integer(digits []byte) *big.Int {
	if n, _ := text.Natural(digits); n < text.Huge {
		return big.NewInt(int64(n))
	}
	n, _ := new(big.Int).SetString(string(digits), 10)
	return n
}

// scale returns n times 10 to the power of exponent. It takes n over.
func scale(n *big.Int, exponent int) *big.Rat {
	switch {
	case n.Sign() == 0:
		return new(big.Rat)
	case exponent >= 0:
		return new(big.Rat).SetInt(n.Mul(n, powerOfTen(exponent)))
	}
	return new(big.Rat).SetFrac(n, powerOfTen(-exponent))
}

func powerOfTen(exponent int) *big.Int {
	const inInt64 = 18
	if exponent > inInt64 {
		return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
	}
	power := int64(1)
	for range exponent {
		power *= 10
	}
	return big.NewInt(power)
}
