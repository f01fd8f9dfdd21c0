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
	number, level int32
	lo            int32 // the first result, or pending
	hi            pair  // the second child
}

// A pair is a node of each operand.
type pair struct{ u, v int32 }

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
	results, stack, p := e.results[:0], e.stack[:0], pair{a.root, b.root}
	for {
		var result int32
		if isProduct && (p.u == zeroA || p.v == zeroB) {
			result = 0
		} else if number, known := e.pairs.number(node{0, p.u, p.v}); known {
			result = results[number]
		} else {
			if results = append(results, pending); len(results)%batch == 0 {
				if e.spend(batch); e.Err != nil {
					return e.finish(0)
				}
			}
			m, n := a.nodes[p.u], b.nodes[p.v]
			if level := min(m.level, n.level); level != bottom {
				lo, hi := e.children(level, p, m, n)
				stack, p = append(stack, frame{number, level, pending, hi}), lo
				continue
			}
			result = e.terminal(op(a.value(e.field, m), b.value(e.field, n)))
			results[number] = result
		}
		for ; len(stack) > 0 && stack[len(stack)-1].lo != pending; stack = stack[:len(stack)-1] {
			top := &stack[len(stack)-1]
			result = e.branch(top.level, top.lo, result)
			results[top.number] = result
		}
		if len(stack) == 0 {
			e.spend(len(results) % batch)
			e.results, e.stack = results, stack
			return e.finish(result)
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
