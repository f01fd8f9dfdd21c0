package diagram

import "github.com/sumcert/sumcert/engine/internal/field"

// An Operand is a diagram's function f or, when negated, 1 - f.
type Operand struct {
	*Diagram
	Negated bool
}

func (o Operand) value(f *field.Field, terminal int32) field.Elem {
	value := o.values[o.nodes[terminal].lo]
	if o.Negated {
		return f.Not(value)
	}
	return value
}

// zero returns the node at which o is 0.
func (o Operand) zero() int32 {
	if o.Negated {
		return 1
	}
	return 0
}

// A role says what an operation does with a variable.
type role uint8

const (
	free    role = iota // it stays
	isFalse             // in both operands
	isTrue
	split // it is false in the first operand and true in the second
)

// A frame is a pair that waits for the results of its children.
type frame struct {
	number, level int32
	lo            int32 // the first result, or pending
	hi            pair  // the second child
}

// A pair is a node of each operand.
type pair struct{ u, v int32 }

const pending = -1

// none stands for no node of either operand.
var none = pair{-1, -1}

// apply returns op(a, b) at each assignment, with the variables' roles put in.
// If op is a product, it need not look below a 0.
func (e *Engine) apply(op func(x, y field.Elem) field.Elem, isProduct bool, a, b Operand) *Diagram {
	e.begin(max(a.Size(), b.Size()))
	zeros := none
	if isProduct {
		zeros = pair{a.zero(), b.zero()}
	}
	return e.finish(e.descend(a.nodes, b.nodes, pair{a.root, b.root}, zeros, bottom, func(p pair) int32 {
		return e.terminal(op(a.value(e.field, p.u), b.value(e.field, p.v)))
	}))
}

// Reordered returns a diagram of d's function in the engine's present order. From
// the bottom up, each node becomes a choice between its children's new diagrams.
func (e *Engine) Reordered(d *Diagram) *Diagram {
	if d.clock == e.clock {
		return d
	}
	e.begin(d.Size())
	e.spend(d.Size())
	ids := make([]int32, d.Size())
	for i, n := range d.nodes {
		if n.level == bottom {
			ids[i] = e.terminal(d.values[n.lo])
			continue
		}
		level := e.levels[e.order[n.level]]
		ids[i] = e.descend(e.nodes.keys, e.nodes.keys, pair{ids[n.lo], ids[n.hi]}, none, level, func(p pair) int32 {
			return e.branch(level, p.u, p.v)
		})
	}
	withGarbage := e.finish(ids[d.root])
	return e.restrict(nil, Operand{Diagram: withGarbage}) // a copy of what the root reaches
}

// descend follows a pair of nodes of a and b down together, and returns the
// node that branches as they do. Once neither is above the level cut, meet
// gives the result, and where one is among the zeros, it is 0. It keeps its own
// stack, since a path may be longer than the one that a browser gives.
func (e *Engine) descend(a, b []node, p, zeros pair, cut int32, meet func(pair) int32) int32 {
	results, stack := e.results, e.stack
	for {
		// Go down through first children, until a pair has a result.
		var result int32
		if p.u == zeros.u || p.v == zeros.v {
			result = 0
		} else if cut != bottom && p.u == p.v { // a choice between equals
			result = p.u
		} else if number, known := e.pairs.number(node{cut, p.u, p.v}); known {
			result = results[number]
		} else {
			results = append(results, pending)
			if len(results)%batch == 0 {
				e.spend(batch)
			}
			m, n := a[p.u], b[p.v]
			if level := min(m.level, n.level); level < cut {
				lo, hi := e.children(level, p, m, n)
				stack = append(stack, frame{number, level, pending, hi})
				p = lo
				continue
			}
			result = meet(p)
			results[number] = result
		}
		// Go up through the pairs that were waiting for their second child.
		for ; len(stack) > 0 && stack[len(stack)-1].lo != pending; stack = stack[:len(stack)-1] {
			top := &stack[len(stack)-1]
			result = e.branch(top.level, top.lo, result)
			results[top.number] = result
		}
		if len(stack) == 0 {
			e.results, e.stack = results, stack
			return result
		}
		top := &stack[len(stack)-1]
		top.lo, p = result, top.hi
	}
}

// children returns those of a pair, whose nodes are m and n, at a level. Where
// the variable has a role both children are one pair, so it leaves the result.
func (e *Engine) children(level int32, p pair, m, n node) (lo, hi pair) {
	lo, hi = p, p
	if m.level == level {
		lo.u, hi.u = m.lo, m.hi
	}
	if n.level == level {
		lo.v, hi.v = n.lo, n.hi
	}
	switch e.roles[level] {
	case free:
		return lo, hi
	case isFalse:
		return lo, lo
	case isTrue:
		return hi, hi
	default:
		return pair{lo.u, hi.v}, pair{lo.u, hi.v}
	}
}
