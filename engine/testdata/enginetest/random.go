package enginetest

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// Rand returns the source of a seed.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0x73756d63657274)) }

// Trials returns n, or a tenth of it under -short.
func Trials(n int) int {
	if testing.Short() {
		return (n + 9) / 10
	}
	return n
}

// A Family makes random formulas of one kind.
type Family struct {
	Name                                             string
	Counting, Quantified, Projected, Weighted, Gates bool
}

// Families returns every kind of problem that the engine answers.
func Families() []Family {
	return []Family{
		{Name: "sat"},
		{Name: "qbf", Quantified: true},
		{Name: "mc", Counting: true},
		{Name: "wmc", Counting: true, Weighted: true},
		{Name: "pmc", Counting: true, Projected: true},
		{Name: "pwmc", Counting: true, Projected: true, Weighted: true},
		{Name: "counted qbf", Counting: true, Quantified: true, Weighted: true},
		{Name: "quantified circuit", Quantified: true, Gates: true},
		{Name: "counted circuit", Counting: true, Gates: true},
		{Name: "circuit with everything", Counting: true, Quantified: true, Projected: true, Weighted: true, Gates: true},
	}
}

// Random returns a formula of some family, with 1 to maxVariables variables.
func Random(r *rand.Rand, maxVariables int) *Formula {
	family := pick(r, Families())
	if r.IntN(4) == 0 { // the rules about quantifiers are the most delicate
		family = Family{Quantified: true}
	}
	return family.Random(r, maxVariables)
}

// Random returns a formula with 1 to maxVariables variables, mostly many. It
// has repeated literals, tautologies, units and definitions, and is true about
// as often as false. Its weights may be zero, negative or cancel.
func (family Family) Random(r *rand.Rand, maxVariables int) *Formula {
	n := 1 + max(r.IntN(maxVariables), r.IntN(maxVariables), r.IntN(maxVariables))
	g := generator{r, &Formula{Counting: family.Counting, Variables: n}}
	order := g.variables(n)
	outer := order
	if family.Quantified || family.Projected {
		outer = order[:r.IntN(n*2/3+1)]
	}
	if family.Quantified {
		g.quantify(order[len(outer):])
	}
	if family.Projected {
		g.Shown = append([]Lit{}, outer...)
	}
	conjuncts := 1 + r.IntN(n+2)
	if family.Gates {
		g.addCircuit(1 + r.IntN(2*n))
		conjuncts = r.IntN(3)
	}
	for range conjuncts {
		g.addConjunct(order)
	}
	for _, x := range outer {
		if family.Weighted && r.IntN(3) > 0 {
			g.addWeight(x)
		}
	}
	return g.Formula
}

type generator struct {
	r *rand.Rand
	*Formula
}

func pick[T Lit | Family | int32](r *rand.Rand, list []T) T { return list[r.IntN(len(list))] }

func (g generator) signed(x Lit) Lit { return x * Lit(1-2*g.r.IntN(2)) }

// variables returns up to n different variables.
func (g generator) variables(n int) (vars []Lit) {
	for _, i := range g.r.Perm(g.Variables)[:min(n, g.Variables)] {
		vars = append(vars, Lit(i+1))
	}
	return vars
}

// literals returns about n literals, among which a variable may be repeated.
func (g generator) literals(n int) []Lit {
	lits := g.variables(n)
	if len(lits) > 0 && g.r.IntN(10) == 0 {
		lits = append(lits, lits[0])
	}
	for i, x := range lits {
		lits[i] = g.signed(x)
	}
	return lits
}

func (g generator) quantify(vars []Lit) {
	for universal := g.r.IntN(2) == 0; len(vars) > 0; universal = !universal && g.r.IntN(5) > 0 {
		n := 1 + g.r.IntN(1+g.Variables/5)
		if !universal {
			n += g.r.IntN(2)
		}
		n = min(n, len(vars))
		g.Prefix, vars = append(g.Prefix, Block{universal, vars[:n]}), vars[n:]
	}
}

func (g generator) addConjunct(order []Lit) {
	switch roll := g.r.IntN(200); {
	case roll == 0:
		g.Clauses = append(g.Clauses, nil)
	case roll < 12:
		g.Clauses = append(g.Clauses, g.literals(1))
	case roll < 32:
		g.Parities = append(g.Parities, g.literals(1+g.r.IntN(4)))
	case roll < 80:
		g.addDefinition(order)
	default:
		g.Clauses = append(g.Clauses, g.literals(2+g.r.IntN(3)))
	}
}

// addDefinition makes a variable a function of others, mostly of outer ones.
func (g generator) addDefinition(order []Lit) {
	at := max(g.r.IntN(len(order)), g.r.IntN(len(order)))
	inputs := order[:at]
	if at == 0 || g.r.IntN(6) == 0 {
		inputs = order
	}
	x, a, b := g.signed(order[at]), g.signed(pick(g.r, inputs)), g.signed(pick(g.r, inputs))
	switch g.r.IntN(3) {
	case 0:
		g.Clauses = append(g.Clauses, []Lit{x, -a}, []Lit{-x, a})
	case 1:
		g.Clauses = append(g.Clauses, []Lit{x, -a, -b}, []Lit{-x, a}, []Lit{-x, b})
	default:
		g.Clauses = append(g.Clauses, []Lit{-x, a, b}, []Lit{x, -a, b}, []Lit{x, a, -b}, []Lit{-x, -a, -b})
	}
}

func (g generator) addWeight(x Lit) {
	small := func() *big.Rat { return big.NewRat(g.r.Int64N(9)-2, 1+g.r.Int64N(4)) }
	w := [2]*big.Rat{small(), small()}
	switch g.r.IntN(8) {
	case 0:
		w[1].Neg(w[0])
	case 1:
		w[1].Set(w[0])
	}
	if g.Weights == nil {
		g.Weights = map[Lit][2]*big.Rat{}
	}
	g.Weights[x] = w
}

func (g generator) addCircuit(gates int) {
	operands := func(n int) (lits []Lit) {
		for range n {
			l := 1 + g.r.IntN(g.Variables)
			if made := len(g.Gates); made > 0 && (n == 1 || g.r.IntN(2) == 0) {
				l = g.Variables + made - g.r.IntN(min(made, 4))
			}
			lits = append(lits, g.signed(Lit(l)))
		}
		return lits
	}
	for range gates {
		gate := Gate{Op: [...]Op{And, And, Or, Or, Xor, Xor, Xor, Ite, Ite, ForallIn, ExistsIn, Restrict}[g.r.IntN(12)]}
		switch gate.Op {
		case And, Or, Xor:
			gate.Operands = operands([...]int{0, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4}[g.r.IntN(12)])
		case Ite:
			gate.Operands = operands(3)
		case ForallIn, ExistsIn:
			gate.Operands, gate.Bound = operands(1), g.variables(1+g.r.IntN(2))
		case Restrict:
			gate.Operands, gate.Bound = operands(1), g.variables(1+g.r.IntN(2))
			for i, x := range gate.Bound {
				gate.Bound[i] = g.signed(x)
			}
		}
		g.Gates = append(g.Gates, gate)
	}
	g.Asserted = []Lit{g.signed(Lit(g.Variables + gates))}
	switch g.r.IntN(5) {
	case 0:
		g.Clauses = append(g.Clauses, operands(3))
	case 1:
		g.Parities = append(g.Parities, operands(2))
	case 2:
		g.Asserted = slices.Concat(g.Asserted, operands(1))
	}
}
