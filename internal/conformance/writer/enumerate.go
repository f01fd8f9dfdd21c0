package writer

import (
	"math/big"
	"slices"
)

// This file follows the ending "enumerate".

// A decision is an entry of the path.
type decision struct {
	literal int
	second  bool
}

func (st *state) enumerate(L, F []int) {
	st.require(st.problem.counting, "enumerate.count")
	var clauses []set
	var V set
	for k, a := range st.factors {
		single := a.ref.clausal() && len(a.ref.clauses) == 1
		st.require(single || !a.live, "enumerate.clauses")
		if single && a.live {
			clauses = append(clauses, st.clause(k))
			V = V.union(a.ref.vars.where(func(x int) bool { return st.rank[x] == 0 && !st.isFixed(x) }))
		}
	}
	var path []decision
	var inner set
	total := new(big.Int)
	for st.hints = F; ; {
		st.require(len(st.hints) > 0, "enumerate.whole")
		if len(st.hints) == 0 {
			break
		}
		n := st.hints[0]
		k := max(n, -1-n)
		st.require(k <= len(L), "enumerate.literals")
		for _, l := range L[:min(k, len(L))] {
			path, inner = st.choose(l, path, inner)
		}
		L, st.hints = L[min(k, len(L)):], st.hints[1:]
		if D := decided(path); n < 0 {
			st.chain(negated(D))
		} else {
			for _, C := range clauses {
				st.require(len(C.without(D.union(inner).union(st.fixed))) < len(C), "enumerate.satisfied")
			}
			total.Add(total, st.weight(V, D))
		}
		for len(path) > 0 && path[len(path)-1].second {
			path = path[:len(path)-1]
		}
		if len(path) == 0 {
			break
		}
		path[len(path)-1] = decision{-path[len(path)-1].literal, true}
	}
	st.require(len(L)+len(st.hints) == 0, "enumerate.nothing-left")
	st.hints, st.summed = nil, st.summed.union(V)
	for k := range st.factors {
		st.factors[k].live = false
	}
	st.value()
	st.m.Mul(st.m, total)
}

func decided(path []decision) (D set) {
	for _, d := range path {
		D = D.union(set{d.literal})
	}
	return D
}

func (st *state) choose(l int, path []decision, inner set) ([]decision, set) {
	x := abs(l)
	st.require(!st.isFixed(x), "enumerate.not-fixed")
	st.require(!universal(st.rank[x]), "enumerate.not-universal")
	st.require(st.occurs(x), "enumerate.occurs")
	if st.rank[x] != 0 {
		return path, inner.without(set{-l}).union(set{l})
	}
	st.require(!slices.ContainsFunc(path, func(d decision) bool { return abs(d.literal) == x }), "enumerate.undecided")
	return append(path, decision{literal: l}), inner
}

// weight is that of the section "Endings".
func (st *state) weight(V, T set) *big.Int {
	product := big.NewInt(1)
	for _, x := range V {
		switch w0, w1, _ := st.problem.scaled(x); {
		case T.has(x):
			product.Mul(product, w1)
		case T.has(-x):
			product.Mul(product, w0)
		default:
			product.Mul(product, new(big.Int).Add(w0, w1))
		}
	}
	return product
}
