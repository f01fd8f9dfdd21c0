package writer

import "slices"

// This file follows the paragraph "Rewriting clauses".

// rewrite carries out one of the steps that have hints.
func (st *state) rewrite(kind stepKind, L, F []int) {
	switch kind {
	case stepInsert:
		st.hints = F
		st.insert(L[0], setOf(L...))
	case stepErase:
		st.hints = F[1:]
		st.erase(L, F[0])
	default:
		st.hints = F[1:]
		st.strike(setOf(L...), F[0])
	}
	st.require(len(st.hints) == 0, "hints.used")
}

func (st *state) chain(F set) {
	for len(st.hints) > 0 {
		open := st.clause(st.hints[0]).without(F)
		st.hints = st.hints[1:]
		if len(open) == 0 {
			return
		}
		st.require(len(open) == 1, "chain.unit")
		F = F.union(negated(open))
	}
	st.require(false, "chain.conflict")
}

func (st *state) clausesWith(l int) (numbers []int) {
	st.require(!st.isFixed(l), "pivot.not-fixed")
	for k, a := range st.factors {
		if a.has(l) {
			single := a.ref.clausal() && len(a.ref.clauses) == 1
			st.require(single, "pivot.only-clauses")
			if single {
				numbers = append(numbers, k)
			}
		}
	}
	return numbers
}

func (st *state) outer(C set, l int) set {
	return C.where(func(m int) bool {
		x, y := abs(l), abs(m)
		return y != x && st.rank[y] <= st.rank[x] && st.problem.rank[y] <= st.problem.rank[x]
	})
}

func (st *state) qrat(C set, l int) {
	st.require(!counted(st.rank[abs(l)]), "qrat.not-counted")
	m := l
	if universal(st.rank[abs(l)]) {
		m = -l
	}
	for _, k := range st.clausesWith(-l) {
		O := st.outer(st.clause(k), l)
		if F := C.without(set{l}).union(O).union(set{m}); !F.hasBothSigns() {
			st.chain(F)
		}
	}
}

func (st *state) erase(L []int, i int) {
	C := st.clause(i)
	st.factors[i].live = false
	if len(L) == 0 {
		st.chain(C)
		return
	}
	l := L[0]
	st.require(C.has(l), "erase.in-clause")
	st.qrat(C, l)
	if universal(st.rank[abs(l)]) {
		st.put(i, factor{ref: st.newClauses(C.without(set{l}))})
	}
}

func (st *state) insert(l int, C set) {
	st.require(!C.hasBothSigns(), "insert.no-tautology")
	st.require(existential(st.rank[abs(l)]), "insert.existential")
	st.qrat(C, l)
	for _, x := range C.variables() {
		st.require(st.occurs(x), "insert.occurs")
	}
	st.add(C)
}

func (st *state) add(C set) {
	st.factors = append(st.factors, factor{ref: st.newClauses(C), live: true})
}

func (st *state) strike(L set, i int) {
	C := st.clause(i).without(L).without(negated(L))
	st.chain(C)
	st.put(i, factor{ref: st.newClauses(C)})
}

func (st *state) resolve(x int, G []int) {
	P, N := st.clausesWith(x), st.clausesWith(-x)
	rest := func(k int) set { return st.clause(k).without(set{x, -x}) }
	rests := func(numbers []int) (clauses []set) {
		for _, k := range numbers {
			clauses = append(clauses, rest(k))
		}
		return clauses
	}
	st.require(!universal(st.rank[x]), "resolve.not-universal")
	st.require(!counted(st.rank[x]) || len(G) > 0, "resolve.dictated")
	st.require(!counted(st.rank[x]) || !st.problem.weighted(x), "resolve.not-weighted")
	if len(G) == 0 {
		G = slices.Concat(P, N)
	} else {
		A := st.newClauses(rests(G)...)
		st.require(len(A.vars) <= 64, "resolve.width")
		st.side(A, st.truth().not())
	}
	for _, k := range G {
		st.require(slices.Equal(st.outer(st.clause(k), x), rest(k)), "resolve.outer")
	}
	for _, j := range P {
		for _, k := range N {
			if R := rest(j).union(rest(k)); (slices.Contains(G, j) || slices.Contains(G, k)) && !R.hasBothSigns() {
				st.add(R)
			}
		}
	}
	for _, k := range slices.Concat(P, N) {
		st.factors[k].live = false
	}
	st.summed = st.summed.union(set{x})
}
