package plan

import (
	"math/big"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// A Ref stands for a gate's function f or, when negated, for 1 - f. It is twice
// the gate's number, plus 1 if it is negated.
type Ref int32

// False and True refer to gate 0, which has no clauses.
const (
	True  Ref = 0
	False Ref = 1
)

// Gate returns the number of the gate.
func (r Ref) Gate() int { return int(r >> 1) }

// Negated reports whether r stands for 1 - f.
func (r Ref) Negated() bool { return r&1 == 1 }

// Not returns the opposite of r.
func (r Ref) Not() Ref { return r ^ 1 }

func (r Ref) notIf(negate bool) Ref {
	if negate {
		return r.Not()
	}
	return r
}

// A GateKind says how a gate's function follows from its fields.
type GateKind uint8

// The kinds of gate. The first two are leaves, which the checker evaluates.
const (
	ClausesGate  GateKind = iota // the conjunction of Clauses
	ParityGate                   // the exclusive or of Vars
	ProductGate                  // A·B
	XorGate                      // A + B - 2·A·B
	ForallGate                   // A[x:=0]·A[x:=1], where x is Lits[0]
	RestrictGate                 // A with Lits made true
	SumGate                      // the sum of A over the variables Lits
	UnbuiltGate                  // holds the place of a root until its node is built
)

// A Gate denotes a function from {0,1}^Vars to the integers. Its operands are
// earlier gates.
type Gate struct {
	Kind     GateKind
	Computed bool // the checker makes its diagram, so for the walk it is a leaf
	A, B     Ref
	Clock    int32 // selects the variable order in force when the gate was made
	Vars     []Lit // a set
	Lits     []Lit
	Clauses  [][]Lit
	Weights  *[2]*big.Int // of a weighted sum, which is over one variable
}

// IsLeaf reports whether the gate has no operands.
func (g *Gate) IsLeaf() bool { return g.Kind <= ParityGate }

// An Equality is a side claim: two Refs agree everywhere.
type Equality struct{ A, B Ref }

// A Circuit is what a plan is lowered to. If all its side claims hold, the
// problem's total is Multiplier times the product of Final.
type Circuit struct {
	Gates      []Gate
	Sides      []Equality
	Final      []Ref // without variables
	Multiplier *big.Int

	Version             int   // the lowest format version that has all the plan's steps
	Computes            bool  // the plan has a compute step
	Refuted             bool  // the formula has no model
	OnlyTrue, OnlyFalse bool  // the plan can establish that answer alone
	Witness             []Lit // nil unless the plan ends in one

	moves [][]int32 // by variable: the levels to which it was moved; see order.go
}

// Gate returns the gate that r refers to.
func (c *Circuit) Gate(r Ref) *Gate { return &c.Gates[r.Gate()] }

// Shared returns the variables that both operands of a product, xor or forall gate have.
func (c *Circuit) Shared(g *Gate) []Lit {
	if g.Kind == ForallGate {
		return g.Vars
	}
	return model.Common(c.Gate(g.A).Vars, c.Gate(g.B).Vars)
}

// Rounds returns the variables that such a gate has rounds for, in their sequence.
func (c *Circuit) Rounds(g *Gate) []Lit { return c.BottomUp(g, c.Shared(g)) }
