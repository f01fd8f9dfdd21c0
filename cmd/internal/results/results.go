// Package results spells answers in the forms that the solver competitions
// have set. It is trusted: check prints the witness through it.
package results

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/sumcert/sumcert/cmd/internal/console"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format"
)

// lineWidth is where a "v" line is broken.
const lineWidth = 72

// Print prints an answer with its witness or count, and its marginals. The zero Answer prints as
// unknown, and f may then be nil.
func Print(c *console.Console, f *format.Formula, a problem.Answer) {
	qbf := f != nil && f.Kind == format.QDIMACS && f.Problem.Question() == problem.Decide
	status, word := -1, "UNKNOWN"
	if a.True {
		status, word = 1, "SATISFIABLE"
	} else if a.False {
		status, word = 0, "UNSATISFIABLE"
	}
	if qbf {
		c.Linef("s cnf %d %d %d", status, f.Variables, f.Clauses)
	} else {
		c.Linef("s %s", word)
	}
	PrintWitness(c, f, a)
	if a.Count == nil {
		return
	}
	c.Linef("c s type %s", CountType(f))
	sign := ""
	if a.Count.Sign() < 0 {
		sign = "neg"
	}
	c.Linef("c s %slog10-estimate %s", sign, Log10(a.Count.Num(), a.Count.Denom()))
	if f.Weighted {
		c.Linef("c s exact arb frac %s", a.Count.String())
	} else {
		c.Linef("c s exact arb int %s", a.Count.RatString())
	}
	var spelt Outcome
	spelt.setMarginals(f, a)
	spelt.PrintMarginals(c, "c o", f, a)
}

// PrintWitness prints the answer's witness, if it has one: in "v" lines for a
// CNF, and otherwise in a "V" line for each variable.
func PrintWitness(c *console.Console, f *format.Formula, a problem.Answer) {
	if a.Witness == nil {
		return
	}
	if f.Kind != format.DIMACS {
		for _, l := range a.Witness {
			c.Linef("V %s 0", f.Name(l))
		}
		return
	}
	var line strings.Builder
	for _, l := range a.Witness {
		if line.Len() >= lineWidth {
			c.Linef("v%s", line.String())
			line.Reset()
		}
		line.WriteString(" " + f.Name(l))
	}
	c.Linef("v%s 0", line.String())
}

// witness returns the names of the witness's literals, or nil without a witness.
func witness(f *format.Formula, a problem.Answer) []string {
	if a.Witness == nil {
		return nil
	}
	names := make([]string, len(a.Witness))
	for i, l := range a.Witness {
		names[i] = f.Name(l)
	}
	return names
}

// CountType returns "mc", "wmc", "pmc" or "pwmc", and "" when deciding.
func CountType(f *format.Formula) string {
	if f.Problem.Question() != problem.Count {
		return ""
	}
	name := "mc"
	if f.Weighted {
		name = "w" + name
	}
	if f.Projected {
		name = "p" + name
	}
	return name
}

// Log10 returns the decimal logarithm of a fraction's magnitude, however large
// or small, and "-inf" for zero.
func Log10(numerator, denominator *big.Int) string {
	if numerator.Sign() == 0 {
		return "-inf"
	}
	var a, b, mantissa big.Float
	a.SetPrec(64).SetInt(numerator)
	b.SetPrec(64).SetInt(denominator)
	exponent := a.Quo(a.Abs(&a), &b).MantExp(&mantissa)
	if exponent == 0 || exponent == 1 { // near 1, the digits are those of the difference
		difference := new(big.Int).Abs(numerator)
		d, _ := a.Quo(a.SetInt(difference.Sub(difference, denominator)), &b).Float64()
		return strconv.FormatFloat(math.Log1p(d)/math.Ln10, 'g', 15, 64)
	}
	m, _ := mantissa.Float64()
	return strconv.FormatFloat((math.Log2(m)+float64(exponent))*(math.Ln2/math.Ln10), 'g', 15, 64)
}
