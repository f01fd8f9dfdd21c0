package dd

import (
	"math/big"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd/kernel"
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

	owed        int // work of which the meter has not been told
	recipeBytes int64
	printLoops  *kernel.Loops

	graph      graph
	table      table
	queues     queues
	rank       [2][]uint32 // for each operand's nodes, the queue of their level
	rankBuffer []uint32
	marks      []byte
	reached    [2][]byte // by node, whether it is a tail, if hasTails
	hasTails   [2]bool
	pairs      []Node // of one level: a node of each operand
	block      []Node
	numbers    []uint32
	results    []uint32 // by pair
	nodes      []Node
	levels     []Level
	recycled   [][]Node
	sample     []field.Elem
	prints     []field.Elem
	sets       sets
	leaves     leafBuffers
}

// Bytes estimates the memory of the buffers, and of the recipes of all terminals so far.
func (e *Engine) Bytes() int64 {
	words := 2*(cap(e.graph.children)+cap(e.nodes)) + 2*cap(e.pairs) + 4*cap(e.prints) + cap(e.table.slots) +
		cap(e.results) + cap(e.rankBuffer) + cap(e.graph.exits) + 3*(cap(e.graph.tails[0].ids)+cap(e.graph.tails[1].ids)) + cap(e.sets.members)
	for _, array := range e.recycled {
		words += 2 * cap(array)
	}
	return 4*int64(words) + int64(e.queues.bytes()) + e.recipeBytes
}

// Release lets go of the buffers.
func (e *Engine) Release() {
	*e = Engine{Order: e.Order, Meter: e.Meter, Prints: e.Prints, recipeBytes: e.recipeBytes}
}

// owe is Meter.Spend, but saves small amounts up for pay.
func (e *Engine) owe(work, pairs int) {
	const leastPaid = 256
	e.owed += work
	if e.owed >= leastPaid {
		e.pay(pairs)
	}
}

func (e *Engine) pay(pairs int) {
	work := e.owed
	e.owed = 0
	e.Meter.Spend(work, pairs)
}

// Product returns a·b.
func (e *Engine) Product(a, b Operand) *Diagram {
	a, b = e.higherFirst(a, b)
	e.expand(&e.graph, &pairing{a: a, b: b, absorbing: true})
	return e.reduce(a.Diagram, e.products(a, b), nil)
}

// Xor returns the exclusive or of Boolean operands.
func (e *Engine) Xor(a, b Operand) *Diagram {
	a, b = e.higherFirst(a, b)
	e.expand(&e.graph, &pairing{a: a, b: b})
	results := e.terminalResults()
	for i, p := range e.pairs {
		results[i] = p.Lo ^ a.zero() ^ p.Hi ^ b.zero()
	}
	return e.reduce(a.Diagram, nil, nil)
}

// Forall returns a[x:=0]·a[x:=1].
func (e *Engine) Forall(x Lit, a Operand) *Diagram {
	e.expand(&e.graph, &pairing{a: a, b: a, split: x, absorbing: true})
	return e.reduce(a.Diagram, e.products(a, a), nil)
}

// Restrict returns a with some literals, sorted by variable, made true.
func (e *Engine) Restrict(lits []Lit, a Operand) *Diagram {
	one := Operand{Diagram: Constant(true)}
	e.expand(&e.graph, &pairing{a: a, b: one, given: lits, absorbing: true})
	return e.reduce(a.Diagram, e.products(a, one), nil)
}

// Sum returns w0·a[x:=0] + w1·a[x:=1]. Nil weights are 1 and 1.
func (e *Engine) Sum(x Lit, weights *[2]*big.Int, a Operand) *Diagram {
	e.expand(&e.graph, &pairing{a: a, b: a, split: x})
	return e.reduce(a.Diagram, e.terminals(&derivation{isSum: true, weights: weights}, a, a), nil)
}

// Substitute returns the sum of a·d over the set vars, which d defines. Only
// one term of the sum is ever nonzero, so it is a matter of choosing that one.
func (e *Engine) Substitute(vars []Lit, a, d Operand) *Diagram {
	a, d = e.higherFirst(a, d)
	e.expand(&e.graph, &pairing{a: a, b: d, absorbing: true})
	joined := e.reduce(a.Diagram, e.products(a, d), vars)
	for _, l := range joined.Levels {
		if model.Has(vars, l.Var) {
			defer e.Recycle(joined)
			return e.union(joined, []uint32{joined.Root}, vars)
		}
	}
	return joined
}

// higherFirst orders two operands so that the first has the stem, if there is one.
func (e *Engine) higherFirst(a, b Operand) (_, _ Operand) {
	if e.depthOf(b) < e.depthOf(a) {
		return b, a
	}
	return a, b
}

// terminalResults makes room for the results of all pairs, and returns that of e.pairs.
func (e *Engine) terminalResults() []uint32 {
	inner := e.graph.size()
	e.results = resize(e.results, inner+len(e.pairs))
	return e.results[inner:]
}
