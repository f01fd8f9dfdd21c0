// Package dd has decision diagrams and their polynomials. It is untrusted.
//
// Each diagram is an array of its own, ordered by level and without pointers.
// Operations go level by level, top down to find the pairs of nodes that meet
// and bottom up to reduce them, so their hash tables hold one level at a time.
// expand.go and reduce.go have the two passes, and rounds.go the proof of one.
package dd

import (
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd/kernel"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A Lit is a variable or its negation.
type Lit = model.Lit

// A Node holds the numbers of its children.
type Node = kernel.Node

// A Level is the nodes of one variable: those numbered from Start to before End.
type Level struct {
	Var        Lit
	Start, End uint32
}

// A Diagram is a reduced, ordered decision diagram. It never changes.
//
// The terminals come first in the numbering, and 0 and 1 stand for themselves.
// The other nodes follow from the bottom level to the top.
type Diagram struct {
	Levels []Level // bottom up; none is empty
	Nodes  []Node  // without the terminals
	Root   uint32
	Values *Values // what the terminals stand for; nil if there are only 0 and 1
}

// Constant returns the diagram of 0 or 1.
func Constant(value bool) *Diagram { return &Diagram{Root: bit(value)} }

// Terminals returns the number of terminals.
func (d *Diagram) Terminals() uint32 {
	if d.Values == nil {
		return 2
	}
	return uint32(len(d.Values.recipes))
}

// Size returns the number of nodes and terminals.
func (d *Diagram) Size() int { return int(d.Terminals()) + len(d.Nodes) }

// Bytes estimates the memory that the diagram takes, apart from the recipes of its terminals.
func (d *Diagram) Bytes() int64 {
	bytes := int64(80 + 12*len(d.Levels) + 8*cap(d.Nodes))
	if d.Values != nil {
		bytes += field.Size * int64(len(d.Values.prints))
	}
	return bytes
}

// Outline returns the diagram without its nodes, and without what only solving needs.
func (d *Diagram) Outline() *Diagram {
	outline := &Diagram{Levels: d.Levels, Root: d.Root}
	if d.Values != nil {
		outline.Values = &Values{derivation: d.Values.derivation}
	}
	return outline
}

func (d *Diagram) nodesOf(l Level) []Node {
	return d.Nodes[l.Start-d.Terminals() : l.End-d.Terminals()]
}

// Vars returns the set of the variables on which the diagram depends.
func (d *Diagram) Vars() []Lit {
	vars := make([]Lit, len(d.Levels))
	for i, l := range d.Levels {
		vars[i] = l.Var
	}
	slices.Sort(vars)
	return vars
}

// Follows reports whether the levels are in the given order.
func (d *Diagram) Follows(order Order) bool {
	for i := 1; i < len(d.Levels); i++ {
		if order[d.Levels[i].Var] > order[d.Levels[i-1].Var] {
			return false
		}
	}
	return true
}

// An Order gives each variable's depth, which is greater further down.
type Order []int32

// An Operand is a diagram or, if it is Boolean, possibly its negation.
type Operand struct {
	*Diagram
	Negated bool
}

// zero returns the terminal that stands for 0.
func (o Operand) zero() uint32 { return bit(o.Negated) }

func (o Operand) one() uint32 { return o.zero() ^ 1 }

// Is reports whether the operand is the constant 1, or 0.
func (o Operand) Is(value bool) bool { return o.Root == bit(value != o.Negated) }

// Path returns literals that make a Boolean operand take the value, keeping to
// those that are given (by variable, with 0 for none). It reports false if no
// such path exists.
func (o Operand) Path(value bool, given []Lit) (lits []Lit, found bool) {
	reaches := make([]bool, o.Size())
	reaches[bit(value != o.Negated)] = true
	for _, l := range o.Levels {
		for i, n := range o.nodesOf(l) {
			reaches[int(l.Start)+i] = given[l.Var] <= 0 && reaches[n.Lo] || given[l.Var] >= 0 && reaches[n.Hi]
		}
	}
	at := o.Root
	for _, l := range slices.Backward(o.Levels) {
		if at < l.Start {
			continue
		}
		if n := o.Nodes[at-o.Terminals()]; given[l.Var] <= 0 && reaches[n.Lo] {
			at, lits = n.Lo, append(lits, -l.Var)
		} else {
			at, lits = n.Hi, append(lits, l.Var)
		}
	}
	return lits, reaches[o.Root]
}

func bit(set bool) uint32 {
	if set {
		return 1
	}
	return 0
}

// A plain type holds no pointer, so a buffer of it costs the collector nothing.
type plain interface {
	Node | Level | place | byte | uint32 | big.Word | field.Elem
}

// resize returns a slice of length n with arbitrary content, reusing s if it can.
func resize[T plain](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return memory.Make[T](n, roomFor(n))
}

// extend is resize, but keeps the content of s.
func extend[T plain](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return append(memory.Make[T](0, roomFor(n)), s...)[:n]
}

// roomFor returns the capacity of a buffer that has grown to n. Each step of
// growth touches fresh memory, which costs more than the work done in it.
func roomFor(n int) int { return n + max(n/2, min(n, 1<<22), 8) }
