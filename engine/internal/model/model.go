// Package model holds a problem in the normal form that proofs speak of, and
// its canonical encoding. It is trusted.
package model

import (
	"math/big"

	"github.com/zeebo/blake3"
)

// A Lit is a variable or a circuit node, negated if it is below zero. The
// variables are 1 to Variables, and Nodes[i] is Variables+1+i.
type Lit int32

// Var returns l without its sign.
func (l Lit) Var() Lit { return max(l, -l) }

// WithSignOf returns l, negated if other is negative.
func (l Lit) WithSignOf(other Lit) Lit {
	if other < 0 {
		return -l
	}
	return l
}

// A Rank places a variable in the prefix. Higher ranks are further inside.
type Rank int32

// Counted is the rank of the variables whose assignments are counted.
const Counted Rank = 0

// Existential reports whether r is the rank of an existential block.
func (r Rank) Existential() bool { return r%2 == 1 }

// Universal reports whether r is the rank of a universal block.
func (r Rank) Universal() bool { return r%2 == 0 && r != Counted }

// An Op is the kind of a circuit node. The numbers are part of the encoding.
type Op uint8

// The kinds of node. Or, exists and if-then-else are written with these.
const (
	And      Op = 1 // of any number of operands
	Xor      Op = 2 // of two or more operands
	Forall   Op = 3 // of one operand, over the variables in Bound
	Restrict Op = 4 // one operand, with the literals in Bound made true
)

// A Node is a gate of the circuit. Its operands are variables or earlier nodes.
type Node struct {
	Op       Op
	Operands []Lit
	Bound    []Lit // distinct variables, ascending
}

// A Parity says that an odd (or else an even) number of Vars is true.
type Parity struct {
	Vars []Lit // distinct and ascending
	Odd  bool
}

// A Weight gives what a counted variable contributes when false and when true.
type Weight struct{ False, True *big.Rat }

// A Problem is a prefix over a list of conjuncts: the clauses, then the
// parities, then the roots. It does not change once it is sealed. The builder's
// limits keep the numbers of its variables, nodes and conjuncts below 2^30.
type Problem struct {
	Counting  bool
	Variables int
	Ranks     []Rank         // by variable; entry 0 is unused
	Weights   map[Lit]Weight // counted variables only, and none that is 1 and 1
	Clauses   [][]Lit        // each with distinct variables, ascending
	Parities  []Parity
	Nodes     []Node
	Roots     []Lit // nodes that must be true

	// Local lists, when deciding, the variables that are in no block and that only
	// gates bind. They are nobody's move, so a witness leaves them out. No value
	// depends on theirs, so the list is no part of the encoding.
	Local []Lit

	Digest [32]byte // of the canonical encoding; set by Seal
	Size   int64    // about that of a plain file that states the problem; set by Seal
}

// Conjuncts returns the number of conjuncts.
func (p *Problem) Conjuncts() int { return len(p.Clauses) + len(p.Parities) + len(p.Roots) }

// NodeIndex returns the place of l in Nodes, or a negative number for a variable.
func (p *Problem) NodeIndex(l Lit) int { return int(l.Var()) - p.Variables - 1 }

// Sealed carries a Problem through the public API without exporting its fields.
type Sealed struct{ problem *Problem }

// Seal computes the digest of p and wraps it.
func Seal(p *Problem) *Sealed {
	encoded := p.Encode()
	p.Digest = blake3.Sum256(encoded)
	p.Size = 2 * int64(len(encoded))
	return p.Wrap()
}

// Wrap wraps a problem that has its digest.
func (p *Problem) Wrap() *Sealed { return &Sealed{p} }

// Open returns the problem inside.
func (s *Sealed) Open() *Problem { return s.problem }
