package model

import (
	"encoding/binary"
	"maps"
	"math/big"
	"slices"
)

const encodingTag = "sumcert problem 1\n"

// Encode returns the canonical encoding of docs/format.md. Every list is
// preceded by its length, so different problems have different encodings.
func (p *Problem) Encode() []byte {
	e := append(make(encoder, 0, p.encodedSize()), encodingTag...)
	e.flag(p.Counting)
	e.number(p.Variables)
	for _, rank := range p.Ranks[1:] {
		e.number(int(rank))
	}
	e.number(len(p.Weights))
	for _, x := range slices.Sorted(maps.Keys(p.Weights)) {
		e.number(int(x))
		e.rational(p.Weights[x].False)
		e.rational(p.Weights[x].True)
	}
	e.number(len(p.Clauses))
	for _, clause := range p.Clauses {
		e.literals(clause)
	}
	e.number(len(p.Parities))
	for _, parity := range p.Parities {
		e.flag(parity.Odd)
		e.literals(parity.Vars)
	}
	e.number(len(p.Nodes))
	for _, node := range p.Nodes {
		e.number(int(node.Op))
		e.literals(node.Bound)
		e.literals(node.Operands)
	}
	e.literals(p.Roots)
	return e
}

// encodedSize is an estimate, good enough that Encode seldom has to move its result.
func (p *Problem) encodedSize() int {
	literals := int64(len(p.Roots))
	for _, clause := range p.Clauses {
		literals += int64(len(clause))
	}
	for _, node := range p.Nodes {
		literals += int64(len(node.Bound) + len(node.Operands))
	}
	width := int64(len(binary.AppendVarint(nil, int64(p.Variables+len(p.Nodes)))))
	size := 64 + int64(p.Variables) + int64(len(p.Clauses)) + 3*int64(len(p.Nodes)) + literals*width
	return int(min(size, 1<<30))
}

type encoder []byte

func (e *encoder) number(n int) { *e = binary.AppendUvarint(*e, uint64(n)) }

func (e *encoder) flag(set bool) {
	if set {
		e.number(1)
	} else {
		e.number(0)
	}
}

func (e *encoder) literals(lits []Lit) {
	b := binary.AppendUvarint(*e, uint64(len(lits)))
	for _, l := range lits {
		b = binary.AppendVarint(b, int64(l))
	}
	*e = b
}

func (e *encoder) rational(r *big.Rat) {
	e.flag(r.Sign() < 0)
	for _, part := range [][]byte{r.Num().Bytes(), r.Denom().Bytes()} {
		e.number(len(part))
		*e = append(*e, part...)
	}
}
