package writer

import (
	"math/big"
	"slices"
)

// This file has the section "Computed gates".

func (st *state) compute(listed []int) {
	st.require(st.computing == nil, "compute.once")
	st.computing = &computing{listed}
}

type computing struct{ listed []int }

// markComputed follows the last step.
func (st *state) markComputed() {
	if st.computing == nil {
		return
	}
	for _, i := range st.computing.listed {
		st.require(0 <= i && i < len(st.gates), "compute.exists")
	}
	known := func(A reference) bool { return A.gate == nil || A.isKnown() }
	for i, g := range st.gates {
		g.computed = g.a.gate != nil && !slices.Contains(st.computing.listed, i) && known(g.a) && known(g.b)
	}
}

func (g *gate) isKnown() bool { return g.isLeaf() || g.computed }

// A vertex of a diagram is a constant, or else branches on x. Equal functions are one vertex.
// All diagrams have the plan's last order, which may be slow but is as right as any.
type vertex struct {
	branching
	constant *big.Int
}

type branching struct {
	x      int
	lo, hi *vertex
}

type diagrams struct {
	field
	plan      *state
	constants map[string]*vertex
	branches  map[branching]*vertex
	gates     map[*gate]*vertex
}

// known is the multilinear extension of a leaf or a computed gate at the current point.
func (w *walk) known(A reference) *big.Int {
	if A.isLeaf() {
		return w.leaf(A, w.s)
	}
	if w.diagrams == nil {
		w.diagrams = &diagrams{w.field, w.plan, map[string]*vertex{}, map[branching]*vertex{}, map[*gate]*vertex{}}
	}
	values := map[*vertex]*big.Int{}
	var at func(*vertex) *big.Int
	at = func(v *vertex) *big.Int {
		if v.constant != nil {
			return v.constant
		}
		if values[v] == nil {
			values[v] = w.line(at(v.lo), at(v.hi), w.s[v.x])
		}
		return values[v]
	}
	return at(w.diagrams.of(A))
}

func (d *diagrams) constant(k *big.Int) *vertex {
	if d.constants[k.String()] == nil {
		d.constants[k.String()] = &vertex{constant: k}
	}
	return d.constants[k.String()]
}

func (d *diagrams) branch(b branching) *vertex {
	if b.lo == b.hi {
		return b.lo
	}
	if d.branches[b] == nil {
		d.branches[b] = &vertex{branching: b}
	}
	return d.branches[b]
}

func (d *diagrams) literal(l int) *vertex {
	if l < 0 {
		return d.branch(branching{-l, d.constant(one), d.constant(zero)})
	}
	return d.branch(branching{l, d.constant(zero), d.constant(one)})
}

// pointwise returns op(u, v), where the literal l is true in u and the literal m in v. Either may be 0.
func (d *diagrams) pointwise(op func(a, b *big.Int) *big.Int, u *vertex, l int, v *vertex, m int) *vertex {
	half := func(v *vertex, l int) *vertex {
		switch {
		case v.x == 0 || v.x != abs(l):
			return v
		case l < 0:
			return v.lo
		}
		return v.hi
	}
	done, order := map[[2]*vertex]*vertex{}, d.plan.order
	var descend func(u, v *vertex) *vertex
	descend = func(u, v *vertex) *vertex {
		u, v = half(u, l), half(v, m)
		if u.constant != nil && v.constant != nil {
			return d.constant(op(u.constant, v.constant))
		}
		if done[[2]*vertex{u, v}] == nil {
			x := order[slices.IndexFunc(order, func(x int) bool { return x == u.x || x == v.x })]
			done[[2]*vertex{u, v}] = d.branch(branching{x, descend(half(u, -x), half(v, -x)), descend(half(u, x), half(v, x))})
		}
		return done[[2]*vertex{u, v}]
	}
	return descend(u, v)
}

func (d *diagrams) of(A reference) *vertex {
	if d.gates[A.gate] == nil {
		d.gates[A.gate] = d.make(A.gate)
	}
	if A.negated {
		return d.pointwise(d.sub, d.constant(one), 0, d.gates[A.gate], 0)
	}
	return d.gates[A.gate]
}

// make follows the table of gates.
func (d *diagrams) make(g *gate) (v *vertex) {
	or := func(a, b *big.Int) *big.Int { return d.sub(d.add(a, b), d.mul(a, b)) }
	xor := func(a, b *big.Int) *big.Int { return d.combine(xorGate, a, b) }
	switch g.kind {
	case clausesGate:
		v = d.constant(one)
		for _, c := range g.clauses {
			clause := d.constant(zero)
			for _, l := range c {
				clause = d.pointwise(or, clause, 0, d.literal(l), 0)
			}
			v = d.pointwise(d.mul, v, 0, clause, 0)
		}
	case parityGate:
		v = d.constant(zero)
		for _, x := range g.vars {
			v = d.pointwise(xor, v, 0, d.literal(x), 0)
		}
	case productGate:
		v = d.pointwise(d.mul, d.of(g.a), 0, d.of(g.b), 0)
	case xorGate:
		v = d.pointwise(xor, d.of(g.a), 0, d.of(g.b), 0)
	case forallGate:
		v = d.pointwise(d.mul, d.of(g.a), -g.x, d.of(g.a), g.x)
	case restrictGate:
		v = d.of(g.a)
		for _, l := range g.over {
			v = d.pointwise(d.mul, v, l, d.constant(one), 0)
		}
	case sumGate:
		v = d.of(g.a)
		for _, x := range g.over {
			v = d.pointwise(d.add, v, -x, v, x)
		}
	default:
		w0, w1, _ := d.plan.problem.scaled(g.x)
		weighted := func(a, b *big.Int) *big.Int { return d.add(d.mul(w0, a), d.mul(w1, b)) }
		v = d.pointwise(weighted, d.of(g.a), -g.x, d.of(g.a), g.x)
	}
	return v
}
