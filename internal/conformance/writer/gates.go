package writer

import "slices"

type gateKind string

const (
	clausesGate     gateKind = "Clauses"
	parityGate      gateKind = "Parity"
	productGate     gateKind = "Product"
	xorGate         gateKind = "Xor"
	forallGate      gateKind = "Forall"
	restrictGate    gateKind = "Restrict"
	sumGate         gateKind = "Sum"
	weightedSumGate gateKind = "WeightedSum"
	unbuiltGate     gateKind = "Unbuilt"
)

type gate struct {
	kind  gateKind
	vars  set
	order []int // the variable order when it was made, from the top

	a, b    reference
	clauses []set
	x       int // of Forall and WeightedSum
	over    set // L of Restrict, X of Sum
	root    int

	computed bool
}

type reference struct {
	*gate
	negated bool
}

func (A reference) not() reference { return reference{A.gate, !A.negated} }
func (A reference) clausal() bool  { return A.kind == clausesGate && !A.negated }
func (g *gate) isLeaf() bool       { return g.kind == clausesGate || g.kind == parityGate }

func (A reference) negatedIf(negate bool) reference {
	return reference{A.gate, A.negated != negate}
}

// bottomUp lists X from the bottom to the top of the order that g remembers.
func (g *gate) bottomUp(X set) []int {
	var list []int
	for _, x := range slices.Backward(g.order) {
		if X.has(x) {
			list = append(list, x)
		}
	}
	return list
}

func (st *state) newGate(g gate) reference {
	g.order = st.order
	st.gates = append(st.gates, &g)
	return reference{gate: &g}
}

func (st *state) truth() reference { return reference{gate: st.gates[0]} }

func (st *state) newClauses(clauses ...set) reference {
	return st.newGate(gate{kind: clausesGate, clauses: clauses, vars: slices.Concat(clauses...).variables()})
}

// newBinary makes a Product or an Xor.
func (st *state) newBinary(kind gateKind, A, B reference) reference {
	return st.newGate(gate{kind: kind, a: A, b: B, vars: A.vars.union(B.vars)})
}

func (st *state) newSum(X set, A reference) reference {
	return st.newGate(gate{kind: sumGate, over: X, a: A, vars: A.vars.without(X)})
}

func (st *state) newWeightedSum(x int, A reference) reference {
	return st.newGate(gate{kind: weightedSumGate, x: x, a: A, vars: A.vars.without(set{x})})
}

func (st *state) cube(lits ...int) reference {
	if setOf(lits...).hasBothSigns() {
		return st.truth().not()
	}
	return st.newClauses(setOf(negated(lits)...)).not()
}

func (st *state) restrict(L set, A reference) reference {
	L = L.where(func(l int) bool { return A.vars.has(abs(l)) })
	if len(L) == 0 {
		return A
	}
	if A.kind != clausesGate {
		return st.newGate(gate{kind: restrictGate, over: L, a: A, vars: A.vars.without(L.variables())})
	}
	return st.newClauses(restrictClauses(L, A.clauses)...).negatedIf(A.negated)
}

func restrictClauses(L set, clauses []set) []set {
	var left []set
	for _, c := range clauses {
		if !c.meets(L) {
			left = append(left, c.without(negated(L)))
		}
	}
	return left
}

func (st *state) forall(x int, A reference) reference {
	if !A.clausal() {
		return st.newGate(gate{kind: forallGate, x: x, a: A, vars: A.vars.without(set{x})})
	}
	var clauses []set
	for _, c := range A.clauses {
		clauses = append(clauses, c.without(set{-x, x}))
	}
	return st.newClauses(clauses...)
}
