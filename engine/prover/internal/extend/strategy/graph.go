package strategy

import (
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// A signal is twice the number of a node, plus 1 if it is negated, as in AIGER.
type signal uint32

const (
	low  signal = 0
	high signal = 1
)

func (s signal) not() signal { return s ^ 1 }

func (s signal) notIf(negate bool) signal {
	if negate {
		return s.not()
	}
	return s
}

// A node is the conjunction of two signals. A wire is a node whose signal is
// given later, and is low until then. It is the conjunction of that and high.
type node struct{ a, b signal }

// A graph is an and-inverter graph in which equal gates are one. Node 0 is
// low, and the inputs come next.
type graph struct {
	inputs int
	nodes  []node
	known  map[node]signal
	grew   func() // is called for each further node
}

func newGraph(inputs int, grew func()) *graph {
	return &graph{inputs: inputs, nodes: make([]node, 1+inputs), known: map[node]signal{}, grew: grew}
}

func (g *graph) input(i int) signal { return signal(2 * (1 + i)) }

func (g *graph) add(n node) signal {
	g.nodes = append(memory.Grow(g.nodes, 1), n)
	g.grew()
	return signal(2 * (len(g.nodes) - 1))
}

func (g *graph) wire() signal { return g.add(node{low, high}) }

// connect gives a wire its signal, which must not depend on the wire.
func (g *graph) connect(wire, to signal) { g.nodes[wire/2].a = to }

func (g *graph) and(a, b signal) signal {
	n := node{max(a, b), min(a, b)}
	switch {
	case n.b == low || a == b.not():
		return low
	case n.b == high || a == b:
		return n.a
	}
	s, ok := g.known[n]
	if !ok {
		s = g.add(n)
		g.known[n] = s
	}
	return s
}

func (g *graph) or(a, b signal) signal { return g.and(a.not(), b.not()).not() }

// choose returns yes where the condition holds, and elsewhere no.
func (g *graph) choose(condition, yes, no signal) signal {
	switch {
	case yes == no:
		return yes
	case yes == high:
		return g.or(condition, no)
	case no == high:
		return g.or(condition.not(), yes)
	}
	return g.or(g.and(condition, yes), g.and(condition.not(), no))
}

// extract copies what some signals depend on, simplified and with operands
// before their gates. The copy has no wires. It changes the signals to the copy's.
func (g *graph) extract(signals []signal) *graph {
	const pending = ^signal(0)
	out, copies := newGraph(g.inputs, g.grew), memory.Make[signal](len(g.nodes), len(g.nodes))
	for i := range copies {
		copies[i] = pending
		if i <= g.inputs {
			copies[i] = signal(2 * i)
		}
	}
	copyOf := func(s signal) signal { return copies[s/2] ^ s&1 }
	var stack []signal // a chain of gates can be too long for recursion
	for i, root := range signals {
		for stack = append(stack, root); len(stack) > 0; {
			top := stack[len(stack)-1] / 2
			switch n := g.nodes[top]; {
			case copies[top] != pending:
				stack = stack[:len(stack)-1]
			case copies[n.a/2] == pending:
				stack = append(stack, n.a)
			case copies[n.b/2] == pending:
				stack = append(stack, n.b)
			default:
				copies[top] = out.and(copyOf(n.a), copyOf(n.b))
			}
		}
		signals[i] = copyOf(root)
	}
	return out
}

// A Circuit is a strategy: it gives the winner's variables from the loser's.
type Circuit struct {
	Inputs, Outputs []model.Lit // ascending

	isTrue  bool         // the existential player is the winner
	ranks   []model.Rank // by variable
	gates   []node
	signals []signal // by output
}

// Gates returns the number of and gates.
func (c *Circuit) Gates() int { return len(c.gates) }
