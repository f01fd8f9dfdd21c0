package strategy

import (
	"math"
	"slices"
	"strconv"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// ForCertcheck adds a last output "result", by which the certcheck of QuAbS and
// CAQE tells Skolem functions (1) from Herbrand functions (0).
func (c *Circuit) ForCertcheck(name func(model.Lit) string) *File {
	f := c.File(name)
	f.outputs = append(f.outputs, "result")
	f.signals = append(slices.Clone(f.signals), low.notIf(c.isTrue))
	return f
}

// ForQAIGER puts each variable's level before its name. Even levels are existential, from 0 outermost.
func (c *Circuit) ForQAIGER(name func(model.Lit) string) *File {
	return c.File(func(x model.Lit) string { return strconv.Itoa(int(c.ranks[x])-1) + " " + name(x) })
}

// ForQBFcert lays the circuit out for QBFcert, which knows a variable in ASCII by
// its index, and in binary by its symbol. So each has its number for both, and
// every output is a gate of its own, and is not negated.
//
// QBFcert tests an output's dependencies along every path, and stops only at a
// variable. To keep the paths few, a gate's operand is an output wherever one has
// its value, and is far enough out for all that depend on the gate.
func (c *Circuit) ForQBFcert() *File {
	f := c.File(func(x model.Lit) string { return strconv.Itoa(int(x)) })
	f.gates, f.signals = nil, make([]signal, len(c.Outputs))
	f.indices = []signal{0}
	add := func(a, b, index signal) signal {
		f.gates = append(f.gates, node{max(a, b), min(a, b)})
		f.indices = append(f.indices, index)
		return f.gate(len(f.gates) - 1)
	}

	firstGate := 1 + len(c.Inputs)
	copies := make([]signal, firstGate+len(c.gates)) // by node of c
	for i, x := range c.Inputs {
		copies[1+i] = signal(2 * (1 + i))
		f.indices = append(f.indices, signal(x))
	}
	outputsAt := c.outputsByNode()
	operand := func(s signal, user model.Rank) signal {
		outputs := outputsAt[s/2]
		if int(s/2) < firstGate || len(outputs) == 0 || c.ranks[c.Outputs[outputs[0]]] > user {
			return copies[s/2] ^ s%2
		}
		return f.signals[outputs[0]].notIf(s != c.signals[outputs[0]])
	}
	users := c.outermostUsers()
	for n := range copies {
		if n >= firstGate {
			gate, index := c.gates[n-firstGate], signal(len(c.ranks)+n-firstGate)
			copies[n] = add(operand(gate.a, users[n]), operand(gate.b, users[n]), index)
		}
		for _, i := range outputsAt[signal(n)] {
			f.signals[i] = add(copies[n]^c.signals[i]%2, high, signal(c.Outputs[i]))
		}
	}
	return f
}

// outputsByNode lists the outputs that are a node or its negation, outermost first.
func (c *Circuit) outputsByNode() map[signal][]int {
	outputs := map[signal][]int{}
	for i, s := range c.signals {
		outputs[s/2] = append(outputs[s/2], i)
	}
	for _, list := range outputs {
		slices.SortStableFunc(list, func(i, j int) int { return int(c.ranks[c.Outputs[i]] - c.ranks[c.Outputs[j]]) })
	}
	return outputs
}

// outermostUsers returns, for each node, the least rank of an output that depends on it.
func (c *Circuit) outermostUsers() []model.Rank {
	firstGate := 1 + len(c.Inputs)
	users := slices.Repeat([]model.Rank{math.MaxInt32}, firstGate+len(c.gates))
	for i, s := range c.signals {
		users[s/2] = min(users[s/2], c.ranks[c.Outputs[i]])
	}
	for i, gate := range slices.Backward(c.gates) {
		users[gate.a/2] = min(users[gate.a/2], users[firstGate+i])
		users[gate.b/2] = min(users[gate.b/2], users[firstGate+i])
	}
	return users
}
