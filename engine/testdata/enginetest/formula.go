// Package enginetest supports the engine's tests. It has random formulas with
// a brute force that shares no code with the engine, random plans, and provers
// that work from truth tables, honest and not. Only tests import it.
//
// It lies in testdata because it has to be below engine to import the trusted
// packages, and it is neither one of them nor public.
package enginetest

import (
	"fmt"
	"math/big"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/problem"
)

// A Lit is a variable or a gate of a Formula, negated if it is below zero.
type Lit = problem.Lit

// A Formula is a list of calls to a problem.Builder, before any normal form.
type Formula struct {
	Counting  bool
	Variables int // Gates[i] is the Lit Variables+1+i
	Prefix    []Block
	Shown     []Lit // if not nil, only these are counted
	Weights   map[Lit][2]*big.Rat
	Gates     []Gate
	Clauses   [][]Lit
	Parities  [][]Lit
	Asserted  []Lit
}

// A Block is one quantifier of a prefix.
type Block struct {
	Universal bool
	Vars      []Lit
}

// Exists returns an existential block.
func Exists(vars ...Lit) Block { return Block{false, vars} }

// Forall returns a universal block.
func Forall(vars ...Lit) Block { return Block{true, vars} }

// Weight returns the integer weights of a variable when false and when true.
func Weight(whenFalse, whenTrue int64) [2]*big.Rat {
	return [2]*big.Rat{big.NewRat(whenFalse, 1), big.NewRat(whenTrue, 1)}
}

// An Op names the builder's method that makes a gate.
type Op uint8

// The kinds of gate.
const (
	And Op = iota
	Or
	Xor
	Ite
	ForallIn
	ExistsIn
	Restrict
)

// A Gate combines variables and earlier gates.
type Gate struct {
	Op       Op
	Operands []Lit
	Bound    []Lit // for the last three kinds
}

// Problem builds the formula. It panics if the builder refuses it.
func (f *Formula) Problem() *problem.Problem {
	var b problem.Builder
	b.EnsureVariables(f.Variables)
	for _, block := range f.Prefix {
		if block.Universal {
			b.Forall(block.Vars...)
		} else {
			b.Exists(block.Vars...)
		}
	}
	if f.Shown != nil {
		b.Show(f.Shown...)
	}
	for x, w := range f.Weights {
		b.Weight(x, w[0], w[1])
	}
	var gates []Lit
	rename := func(lits []Lit) (out []Lit) {
		for _, l := range lits {
			if i := f.gateIndex(l); i >= 0 {
				l = gates[i] * (l / abs(l))
			}
			out = append(out, l)
		}
		return out
	}
	for _, g := range f.Gates {
		gates = append(gates, addGate(&b, g.Op, g.Bound, rename(g.Operands)))
	}
	for _, clause := range f.Clauses {
		b.Clause(rename(clause)...)
	}
	for _, parity := range f.Parities {
		b.Parity(rename(parity)...)
	}
	for _, l := range rename(f.Asserted) {
		b.Assert(l)
	}
	question := problem.Decide
	if f.Counting {
		question = problem.Count
	}
	p, err := b.Build(question)
	if err != nil {
		panic(fmt.Sprintf("%v in %v", err, f))
	}
	return p
}

func addGate(b *problem.Builder, op Op, bound, operands []Lit) Lit {
	switch op {
	case And:
		return b.And(operands...)
	case Or:
		return b.Or(operands...)
	case Xor:
		return b.Xor(operands...)
	case Ite:
		return b.Ite(operands[0], operands[1], operands[2])
	case ForallIn:
		return b.ForallIn(bound, operands[0])
	case ExistsIn:
		return b.ExistsIn(bound, operands[0])
	default:
		return b.Restrict(bound, operands[0])
	}
}

func (f *Formula) String() string { return fmt.Sprintf("%+v", *f) }

func (f *Formula) gateIndex(l Lit) int { return int(abs(l)) - f.Variables - 1 }

func abs(l Lit) Lit { return max(l, -l) }

// Model returns the normal form inside p.
func Model(p *problem.Problem) *model.Problem { return (*model.Sealed)(p).Open() }
