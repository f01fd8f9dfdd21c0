package enginetest

import (
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/transcript"
)

// Field returns the field of a seed.
func Field(seed string) *field.Field { return field.Draw(transcript.New(seed).Squeeze) }

// Tables give the gates of a circuit their meaning, one assignment at a time.
// Bit i of an index into a gate's table is the value of its Vars[i].
type Tables struct {
	Field   *field.Field
	Circuit *plan.Circuit

	tables [][]field.Elem // by gate, once computed
}

func (t *Tables) table(gate int) []field.Elem {
	for len(t.tables) <= gate {
		t.tables = append(t.tables, nil)
	}
	if t.tables[gate] == nil {
		g := &t.Circuit.Gates[gate]
		table := make([]field.Elem, 1<<len(g.Vars))
		for i := range table {
			table[i] = t.compute(g, spread(i, g.Vars))
		}
		t.tables[gate] = table
	}
	return t.tables[gate]
}

// spread returns the assignment that an index stands for.
func spread(index int, vars []plan.Lit) (a assignment) {
	for i, x := range vars {
		a |= assignment(index>>i&1) << (x - 1)
	}
	return a
}

func (t *Tables) at(r plan.Ref, a assignment) field.Elem {
	index := 0
	for i, x := range t.Circuit.Gate(r).Vars {
		index |= int(a>>(x-1)&1) << i
	}
	return t.signed(r, t.table(r.Gate())[index])
}

func (t *Tables) signed(r plan.Ref, value field.Elem) field.Elem {
	if r.Negated() {
		return t.Field.Not(value)
	}
	return value
}

func (t *Tables) compute(g *plan.Gate, a assignment) (value field.Elem) {
	f := t.Field
	switch g.Kind {
	case plan.ClausesGate:
		if !slices.ContainsFunc(g.Clauses, func(c []plan.Lit) bool { return !slices.ContainsFunc(c, a.has) }) {
			value = f.One()
		}
	case plan.ParityGate:
		for _, x := range g.Vars {
			if a.has(x) {
				value = f.Not(value)
			}
		}
	case plan.ProductGate, plan.XorGate:
		value = t.combine(g, t.at(g.A, a), t.at(g.B, a))
	case plan.ForallGate:
		x := Lit(g.Lits[0])
		value = t.combine(g, t.at(g.A, a.with(-x)), t.at(g.A, a.with(x)))
	case plan.RestrictGate:
		for _, l := range g.Lits {
			a = a.with(Lit(l))
		}
		value = t.at(g.A, a)
	case plan.SumGate:
		for i := range 1 << len(g.Lits) {
			term := t.at(g.A, a|spread(i, g.Lits))
			if g.Weights != nil {
				term = f.Mul(term, f.FromInt(g.Weights[i]))
			}
			value = f.Add(value, term)
		}
	case plan.UnbuiltGate:
		panic("a gate that is not built has no table")
	}
	return value
}

// combine applies the operation of a product, xor or forall gate.
func (t *Tables) combine(g *plan.Gate, a, b field.Elem) field.Elem {
	f := t.Field
	product := f.Mul(a, b)
	if g.Kind == plan.XorGate {
		return f.Sub(f.Add(a, b), f.Add(product, product))
	}
	return product
}

// extension returns the multilinear extension of r at a point, given by variable.
func (t *Tables) extension(r plan.Ref, point []field.Elem) field.Elem {
	values := slices.Clone(t.table(r.Gate()))
	for _, x := range t.Circuit.Gate(r).Vars {
		for i := range len(values) / 2 {
			values[i] = t.Field.Line(values[2*i], values[2*i+1], point[x])
		}
		values = values[:len(values)/2]
	}
	return t.signed(r, values[0])
}

// Hold reports whether all the side claims are true.
func (t *Tables) Hold(sides ...plan.Equality) bool {
	for _, side := range sides {
		vars := slices.Concat(t.Circuit.Gate(side.A).Vars, t.Circuit.Gate(side.B).Vars)
		slices.Sort(vars)
		vars = slices.Compact(vars)
		for i := range 1 << len(vars) {
			if a := spread(i, vars); t.at(side.A, a) != t.at(side.B, a) {
				return false
			}
		}
	}
	return true
}

// Total returns what a plan that has ended comes to. It is exact while each
// final factor is below half the prime in magnitude.
func (t *Tables) Total() *big.Int {
	total, p := new(big.Int).Set(t.Circuit.Multiplier), t.Field.Prime()
	for _, r := range t.Circuit.Final {
		term := Integer(t.Field, t.at(r, 0))
		if new(big.Int).Lsh(term, 1).Cmp(p) > 0 {
			term.Sub(term, p)
		}
		total.Mul(total, term)
	}
	return total
}

// Integer returns the residue that a stands for, from 0 to p-1.
func Integer(f *field.Field, a field.Elem) *big.Int {
	encoded := make([]byte, field.Size)
	f.Encode(encoded, a)
	slices.Reverse(encoded)
	return new(big.Int).SetBytes(encoded)
}
