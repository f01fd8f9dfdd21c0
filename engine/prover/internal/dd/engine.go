package dd

import (
	"math/big"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/model"
)

// A Meter is told of the work as it is done. It may block, or stop the
// operation with a panic that its owner recovers.
type Meter interface {
	// Spend accounts for work, in units of about one pair of nodes, by an
	// operation that has reached the given number of pairs.
	Spend(work, pairs int)
}

// MaxPairs is the size at which a Meter must stop an operation, well before
// its numbers would overflow.
const MaxPairs = 1 << 28

// An Engine computes diagrams. It holds buffers, so that operations allocate
// their result and nothing else. It is not safe for concurrent use.
type Engine struct {
	Order  Order // which all operands must follow
	Meter  Meter
	Prints func() *field.Field // the field of the terminals' fingerprints: see Values

	// Expanded, if not nil, is called once an operation has found its pairs.
	Expanded func(pairs int)

	graph   graph
	table   table
	queues  [][]request
	rank    [2][]int32 // for each operand's nodes, the place of their level in graph.levels
	results []uint32   // by pair
	nodes   []Node
	levels  []Level
	sets    sets
	leaves  leafBuffers
}

// Bytes estimates the memory of the buffers.
func (e *Engine) Bytes() int64 {
	return int64(44*cap(e.graph.children) + 16*cap(e.table.slots) + 4*cap(e.sets.members))
}

// Product returns a·b.
func (e *Engine) Product(a, b Operand) *Diagram {
	e.expand(&e.graph, pairing{a: a, b: b, absorbing: true})
	return e.reduce(e.products(a, b), nil)
}

// Xor returns the exclusive or of Boolean operands.
func (e *Engine) Xor(a, b Operand) *Diagram {
	e.expand(&e.graph, pairing{a: a, b: b})
	for i, p := range e.terminalPairs() {
		e.terminalResults()[i] = p.Lo ^ a.zero() ^ p.Hi ^ b.zero()
	}
	return e.reduce(nil, nil)
}

// Forall returns a[x:=0]·a[x:=1].
func (e *Engine) Forall(x Lit, a Operand) *Diagram {
	e.expand(&e.graph, pairing{a: a, b: a, split: x, absorbing: true})
	return e.reduce(e.products(a, a), nil)
}

// Restrict returns a with some literals, sorted by variable, made true.
func (e *Engine) Restrict(lits []Lit, a Operand) *Diagram {
	one := Operand{Diagram: Constant(true)}
	e.expand(&e.graph, pairing{a: a, b: one, given: lits, absorbing: true})
	return e.reduce(e.products(a, one), nil)
}

// Sum returns w0·a[x:=0] + w1·a[x:=1]. Nil weights are 1 and 1.
func (e *Engine) Sum(x Lit, weights *[2]*big.Int, a Operand) *Diagram {
	e.expand(&e.graph, pairing{a: a, b: a, split: x})
	return e.reduce(e.terminals(&Values{isSum: true, weights: weights}, a, a), nil)
}

// Substitute returns the sum of a·d over the set vars, which d defines. Only
// one term of the sum is ever nonzero, so it is a matter of choosing that one.
func (e *Engine) Substitute(vars []Lit, a, d Operand) *Diagram {
	e.expand(&e.graph, pairing{a: a, b: d, absorbing: true})
	joined := e.reduce(e.products(a, d), vars)
	for _, l := range joined.Levels {
		if model.Has(vars, l.Var) {
			return e.union(joined, []uint32{joined.Root}, vars)
		}
	}
	return joined
}

// products gives the pairs of terminals their results under multiplication.
func (e *Engine) products(a, b Operand) *Values {
	if a.Values != nil || b.Values != nil {
		return e.terminals(&Values{}, a, b)
	}
	for i := range e.terminalPairs() {
		e.terminalResults()[i] = 1 // the pairs with a 0 were cut off
	}
	return nil
}

func (e *Engine) terminalPairs() []Node {
	e.results = resize(e.results, len(e.graph.pairs))
	return e.graph.pairs[e.graph.inner:]
}

func (e *Engine) terminalResults() []uint32 { return e.results[e.graph.inner:] }
