package results

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sumcert/sumcert/cmd/internal/console"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format"
)

// widestColumn is the most that a column is padded to. A longer entry pushes the rest of its line aside.
const widestColumn = 48

// marginalVariables returns those that have one, less the variable that stands for a multiplier.
func marginalVariables(f *format.Formula, a problem.Answer) []problem.Lit {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(a.Marginals)), func(x problem.Lit) bool {
		return (f.Kind == format.DIMACS || f.Kind == format.QDIMACS) && int(x) > f.Variables
	})
}

func (o *Outcome) setMarginals(f *format.Formula, a problem.Answer) {
	if a.Marginals == nil {
		return
	}
	o.Marginals, o.Labels = map[string]string{}, map[string]string{}
	o.MarginalOrder = []string{}
	for _, x := range marginalVariables(f, a) {
		o.MarginalOrder = append(o.MarginalOrder, f.Name(x))
		o.Marginals[f.Name(x)] = a.Marginals[x].RatString()
		if f.Label(x) != "" {
			o.Labels[f.Name(x)] = f.Label(x)
		}
	}
}

// PrintMarginals prints the marginals of the answer that o was set to, if it has any, as a table of comment lines.
func (o *Outcome) PrintMarginals(c *console.Console, mark string, f *format.Formula, a problem.Answer) {
	if a.Marginals == nil {
		return
	}
	rows := [][4]string{{"variable", "name", "share", "marginal"}}
	for _, x := range marginalVariables(f, a) {
		rows = append(rows, [4]string{f.Name(x), console.Escape(f.Label(x)), share(a.Marginals[x], a.Count), o.Marginals[f.Name(x)]})
	}
	var widths [4]int
	for _, row := range rows {
		for i, cell := range row {
			if n := utf8.RuneCountInString(cell); n <= widestColumn {
				widths[i] = max(widths[i], n)
			}
		}
	}
	for _, row := range rows {
		if len(o.Labels) == 0 {
			c.Linef("%s %*s  %*s  %*s", mark, widths[0], row[0], widths[2], row[2], widths[3], row[3])
		} else {
			c.Linef("%s %*s  %-*s  %*s  %*s", mark, widths[0], row[0], widths[1], row[1], widths[2], row[2], widths[3], row[3])
		}
	}
}

// share returns part/whole in percent. Only an exact 0 or 1 is "0%" or "100%".
func share(part, whole *big.Rat) string {
	switch {
	case whole.Sign() == 0:
		return "-"
	case part.Sign() == 0:
		return "0%"
	case part.Num().Cmp(whole.Num()) == 0 && part.Denom().Cmp(whole.Denom()) == 0:
		return "100%"
	}
	float := func(n *big.Int) *big.Float { return new(big.Float).SetPrec(64).SetInt(n) }
	percent := big.NewFloat(100)
	percent.Mul(percent, float(part.Num())).Quo(percent, float(part.Denom())).Mul(percent, float(whole.Denom())).Quo(percent, float(whole.Num()))
	rounded, _ := percent.Float64()
	switch text := fmt.Sprintf("%.2f%%", rounded); {
	case text == "0.00%", text == "-0.00%", text == "100.00%":
		return "~" + strings.TrimPrefix(text, "-")
	case len(text) > len("-10000.00%"): // only negative weights allow it
		return fmt.Sprintf("%.3g%%", rounded)
	default:
		return text
	}
}
