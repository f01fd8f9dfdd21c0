package writer

import (
	"encoding/binary"
	"maps"
	"math/big"
	"slices"

	"github.com/zeebo/blake3"
)

var zero, one, two = big.NewInt(0), big.NewInt(1), big.NewInt(2)

// A problem is the normal form of a formula and a question.
type problem struct {
	counting bool
	n        int
	rank     []int // by variable, so entry 0 is unused
	weights  map[int]weights
	clauses  []set
	parities []parity
	nodes    []node // entry i has the number n + 1 + i
	roots    []int

	derivedDigest []byte // only for the problem of a leaf

	drawn map[int][2]*big.Int // w0 and w1 after the rounds on marginals
}

type weights struct{ ifFalse, ifTrue *big.Rat }

type parity struct {
	vars set
	odd  bool
}

type nodeKind byte

const (
	andNode nodeKind = iota + 1
	xorNode
	forallNode
	restrictNode
)

type node struct {
	kind     nodeKind
	bound    set
	operands []int
}

func counted(rank int) bool     { return rank == 0 }
func existential(rank int) bool { return rank%2 == 1 }
func universal(rank int) bool   { return !counted(rank) && !existential(rank) }

func (p *problem) isLiteral(operand int) bool { return abs(operand) <= p.n }
func (p *problem) node(operand int) node      { return p.nodes[abs(operand)-p.n-1] }

// freeVariables returns those of each node, by its number.
func (p *problem) freeVariables() map[int]set {
	free := map[int]set{}
	for i, nd := range p.nodes {
		var vars set
		for _, o := range nd.operands {
			if p.isLiteral(o) {
				vars = vars.union(set{abs(o)})
			} else {
				vars = vars.union(free[abs(o)])
			}
		}
		free[p.n+1+i] = vars.without(nd.bound.variables())
	}
	return free
}

// An encoder writes the encodings of the sections "Notation" and "Encoding and digest".
type encoder []byte

func (e *encoder) uvarint(v int)      { *e = binary.AppendUvarint(*e, uint64(v)) }
func (e *encoder) natural(v *big.Int) { e.string(v.Bytes()) }

func (e *encoder) flag(on bool) {
	if on {
		*e = append(*e, 1)
	} else {
		*e = append(*e, 0)
	}
}

func (e *encoder) string(b []byte) {
	e.uvarint(len(b))
	*e = append(*e, b...)
}

func (e *encoder) list(entries []int) {
	e.uvarint(len(entries))
	for _, v := range entries {
		*e = binary.AppendVarint(*e, int64(v))
	}
}

func (e *encoder) rational(r *big.Rat) {
	e.flag(r.Sign() < 0)
	e.natural(r.Num())
	e.natural(r.Denom())
}

func (p *problem) digest() []byte {
	if p.derivedDigest != nil {
		return p.derivedDigest
	}
	e := encoder("sumcert problem 1\n")
	e.flag(p.counting)
	e.uvarint(p.n)
	for _, r := range p.rank[1:] {
		e.uvarint(r)
	}
	e.uvarint(len(p.weights))
	for _, x := range slices.Sorted(maps.Keys(p.weights)) {
		e.uvarint(x)
		e.rational(p.weights[x].ifFalse)
		e.rational(p.weights[x].ifTrue)
	}
	e.uvarint(len(p.clauses))
	for _, c := range p.clauses {
		e.list(c)
	}
	e.uvarint(len(p.parities))
	for _, x := range p.parities {
		e.flag(x.odd)
		e.list(x.vars)
	}
	e.uvarint(len(p.nodes))
	for _, nd := range p.nodes {
		e = append(e, byte(nd.kind))
		e.list(nd.bound)
		e.list(nd.operands)
	}
	e.list(p.roots)
	return hash(e)
}

func hash(b []byte) []byte {
	sum := blake3.Sum256(b)
	return sum[:]
}

// scaled returns a variable's row of the table in the section "The total".
func (p *problem) scaled(x int) (w0, w1 *big.Int, unit *big.Rat) {
	if w, ok := p.drawn[x]; ok {
		return w[0], w[1], nil
	}
	w, ok := p.weights[x]
	if !ok {
		return one, one, big.NewRat(1, 1)
	}
	a, b, c, d := w.ifFalse.Num(), w.ifFalse.Denom(), w.ifTrue.Num(), w.ifTrue.Denom()
	ad, cb := new(big.Int).Mul(a, d), new(big.Int).Mul(c, b)
	g := new(big.Int).GCD(nil, nil, ad, cb)
	if g.Sign() == 0 {
		return zero, zero, big.NewRat(1, 1)
	}
	return ad.Quo(ad, g), cb.Quo(cb, g), new(big.Rat).SetFrac(g, new(big.Int).Mul(b, d))
}

func (p *problem) weighted(x int) bool {
	w0, w1, _ := p.scaled(x)
	_, drawn := p.drawn[x]
	return drawn || w0.Cmp(one) != 0 || w1.Cmp(one) != 0
}

// scale returns U and B.
func (p *problem) scale() (U *big.Rat, B uint) {
	U = big.NewRat(1, 1)
	for x := 1; x <= p.n; x++ {
		if counted(p.rank[x]) {
			w0, w1, unit := p.scaled(x)
			U.Mul(U, unit)
			span := new(big.Int).Add(new(big.Int).Abs(w0), new(big.Int).Abs(w1))
			B += uint(span.Sub(span, one).BitLen())
		}
	}
	return U, B
}
