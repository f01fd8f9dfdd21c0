package strategy

import (
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// anything stands for a move where either value will do.
const anything = ^signal(0)

// A mover turns a diagram into the gates for a move of one of its variables.
// Below that variable's level it follows both its values at once. Wherever the
// choice makes no difference, the other branch serves for both, so a move is
// often far smaller than the diagram.
type mover struct {
	*graph
	diagram   dd.Operand
	values    []signal // by variable
	otherwise signal   // the move where neither value satisfies the diagram

	level dd.Level   // the variable's
	vars  []plan.Lit // by node
	moves map[[2]uint32]signal
	plain []signal // by node: its own function, or anything until it is needed
}

// move returns a value for x that satisfies d if one does, and otherwise the
// given one, which may be anything.
func (g *graph) move(x plan.Lit, d dd.Operand, values []signal, otherwise signal) signal {
	m := mover{graph: g, diagram: d, values: values, otherwise: otherwise, moves: map[[2]uint32]signal{}}
	m.vars, m.plain = memory.Make[plan.Lit](d.Size(), d.Size()), memory.Make[signal](d.Size(), d.Size())
	for _, level := range d.Levels {
		for n := level.Start; n < level.End; n++ {
			m.vars[n], m.plain[n] = level.Var, anything
		}
		if level.Var == x {
			m.level = level
		}
	}
	m.plain[0], m.plain[1] = low.notIf(d.Negated), high.notIf(d.Negated)
	if s := m.between(d.Root, d.Root); s != anything {
		return s
	}
	return low
}

func (m *mover) children(n uint32) dd.Node { return m.diagram.Nodes[n-m.diagram.Terminals()] }

// between is the move for the nodes that are reached if the variable is false, and if it
// is true. Above its level they are the same.
func (m *mover) between(no, yes uint32) signal {
	one := uint32(1)
	if m.diagram.Negated {
		one = 0
	}
	free := m.otherwise == anything
	switch {
	case no == one && yes == one:
		return anything
	case no == yes && (no < m.level.Start || m.level.Var == 0):
		return m.otherwise
	case no == yes && no < m.level.End:
		return m.between(m.children(no).Lo, m.children(no).Hi)
	case yes == one || free && no == 1-one:
		return high
	case no == one || free && yes == 1-one:
		return low
	}
	s, ok := m.moves[[2]uint32{no, yes}]
	if !ok {
		s = m.split(no, yes)
		m.moves[[2]uint32{no, yes}] = s
	}
	return s
}

// split decides by the top variable of two nodes. Pairs can be quadratic in
// number, so past a limit it takes the nodes' own functions.
func (m *mover) split(no, yes uint32) signal {
	const pairsPerNode = 2
	if no != yes && len(m.moves) > pairsPerNode*len(m.vars) {
		if m.otherwise == anything {
			return m.function(yes)
		}
		return m.or(m.function(yes), m.and(m.function(no).not(), m.otherwise))
	}
	top := m.vars[max(no, yes)]
	branches := func(n uint32) dd.Node {
		if m.vars[n] == top {
			return m.children(n)
		}
		return dd.Node{Lo: n, Hi: n}
	}
	a, b := branches(no), branches(yes)
	lo, hi := m.between(a.Lo, b.Lo), m.between(a.Hi, b.Hi)
	switch {
	case lo == anything:
		return hi
	case hi == anything:
		return lo
	default:
		return m.choose(m.values[top], hi, lo)
	}
}

func (m *mover) function(n uint32) signal {
	if m.plain[n] == anything {
		m.plain[n] = m.choose(m.values[m.vars[n]], m.function(m.children(n).Hi), m.function(m.children(n).Lo))
	}
	return m.plain[n]
}
