// Package graph walks over circuits whose gates come in any order. It uses no
// recursion, so the depth of a circuit is not limited. It is trusted.
package graph

type state uint8

const (
	unseen state = iota
	entered
	left
)

// A Walk visits nodes depth first, each once over all calls of From.
type Walk struct {
	operands func(node int32) []int32
	states   []state
	stack    []frame
}

type frame struct {
	node    int32
	pending []int32
}

// NewWalk returns a walk over the nodes 0 to n-1. It calls operands when it
// first reaches a node. In the result -x stands for x, so that literals will do.
func NewWalk(n int, operands func(node int32) []int32) *Walk {
	return &Walk{operands: operands, states: make([]state, n)}
}

// From visits the new nodes at and below root, operands from left to right, and
// calls leave for each after its operands. If there is a cycle it stops and
// returns a node on it.
func (w *Walk) From(root int32, leave func(node int32)) (onCycle int32, cyclic bool) {
	w.enter(root)
	for len(w.stack) > 0 {
		top := &w.stack[len(w.stack)-1]
		if len(top.pending) == 0 {
			w.states[top.node] = left
			leave(top.node)
			w.stack = w.stack[:len(w.stack)-1]
			continue
		}
		next := max(top.pending[0], -top.pending[0])
		top.pending = top.pending[1:]
		if w.states[next] == entered {
			return next, true
		}
		w.enter(next)
	}
	return 0, false
}

func (w *Walk) enter(node int32) {
	if w.states[node] == unseen {
		w.states[node] = entered
		w.stack = append(w.stack, frame{node, w.operands(node)})
	}
}
