package diagram

import "github.com/sumcert/sumcert/engine/internal/field"

// An Operand is a diagram's function f or, when negated, 1 - f.
type Operand struct {
	*Diagram
	Negated bool
}

func (o Operand) value(f *field.Field, terminal node) field.Elem {
	if o.Negated {
		return f.Not(o.values[terminal.lo])
	}
	return o.values[terminal.lo]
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
	pair, level int32
	lo          int32 // the first result, or pending
	u, v        int32 // the second child
}

const pending = -1

// apply returns op(a, b) at each assignment, with the variables' roles put in.
// If op is a product, it need not look below a 0. It keeps its own stack, since
// a path may be longer than the one that a browser gives.
func (e *Engine) apply(op func(x, y field.Elem) field.Elem, isProduct bool, a, b Operand) *Diagram {
	const batch = 1 << 10
	size := max(a.Size(), b.Size())
	e.begin(size)
	e.pairs.reset(size)
	zeroA, zeroB := a.zero(), b.zero()
	results, stack, u, v := e.results[:0], e.stack[:0], a.root, b.root
	for e.Err == nil {
		var result int32
		if isProduct && (u == zeroA || v == zeroB) {
			result = 0
		} else if pair, known := e.pairs.number(node{0, u, v}); known {
			result = results[pair]
		} else {
			if results = append(results, pending); len(results)%batch == 0 {
				e.spend(batch)
			}
			m, n := a.nodes[u], b.nodes[v]
			if level := min(m.level, n.level); level != bottom {
				u0, u1, v0, v1 := e.children(level, u, v, m, n)
				stack, u, v = append(stack, frame{pair, level, pending, u1, v1}), u0, v0
				continue
			}
			result = e.terminal(op(a.value(e.field, m), b.value(e.field, n)))
			results[pair] = result
		}
		for ; len(stack) > 0 && stack[len(stack)-1].lo != pending; stack = stack[:len(stack)-1] {
			top := &stack[len(stack)-1]
			result = e.branch(top.level, top.lo, result)
			results[top.pair] = result
		}
		if len(stack) == 0 {
			e.spend(len(results) % batch)
			e.results, e.stack = results, stack
			return e.finish(result)
		}
		top := &stack[len(stack)-1]
		top.lo, u, v = result, top.u, top.v
	}
	return e.finish(0)
}

// children returns those of the nodes u and v, which are m and n, at a level.
// Where the variable has a role both children are one pair, so it leaves the result.
func (e *Engine) children(level, u, v int32, m, n node) (u0, u1, v0, v1 int32) {
	if m.level != level {
		m.lo, m.hi = u, u
	}
	if n.level != level {
		n.lo, n.hi = v, v
	}
	switch e.roles[level] {
	case isFalse:
		return m.lo, m.lo, n.lo, n.lo
	case isTrue:
		return m.hi, m.hi, n.hi, n.hi
	case split:
		return m.lo, m.lo, n.hi, n.hi
	default:
		return m.lo, m.hi, n.lo, n.hi
	}
}
