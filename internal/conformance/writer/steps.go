package writer

import (
	"slices"
)

func (st *state) apply(s step) {
	if !continuesArgument(s.kind) && (s.kind != stepAdopt && s.kind != stepEnumerate || st.argument != nil) {
		st.argument, st.lemmas = nil, nil
	}
	switch L, F := s.literals, s.factors; s.kind {
	case stepOrder:
		st.reorder(L)
	case stepBuild:
		st.build(L[0], F)
	case stepGather:
		st.gather(F)
	case stepJoin:
		st.join(F)
	case stepExists:
		st.existsStep(L[0], F[0])
	case stepForall:
		st.forallStep(L[0], F[0])
	case stepSum:
		st.sum(L[0], F[0])
	case stepDrop:
		st.drop(F[0])
	case stepForget:
		st.forget(setOf(L...), F[0])
	case stepFix:
		st.fix(L[0], F[0])
	case stepPure:
		st.pure(L[0])
	case stepAssume:
		st.assume(L)
	case stepDefine:
		st.define(L[0], F[0])
	case stepSubstitute:
		st.substitute(F[0], F[1])
	case stepDiscard:
		st.discard(F[0])
	case stepHoist:
		st.hoist(F[0])
	case stepValue:
		st.value()
	case stepEnumerate:
		st.enumerate(L, F)
	case stepRefute:
		st.refute(F[0])
	case stepWitness:
		st.witness(F)
	case stepLemma:
		st.lemma(L, F)
	case stepAdopt:
		st.adopt(F[0])
	case stepErase, stepInsert, stepStrike:
		st.rewrite(s.kind, L, F)
	case stepCompute:
		st.compute(F)
	case stepUnfold, stepOppose:
		st.unfold(s.kind == stepOppose, F)
	case stepConjoin, stepInstance, stepConclude:
		st.argue(s.kind, L, F)
	case stepResolve:
		st.resolve(L[0], F)
	}
}

// reorder makes a new list each time, since earlier gates keep the old one.
func (st *state) reorder(vars []int) {
	for _, x := range vars {
		at := slices.Index(st.order, x)
		st.order = slices.Concat(st.order[:at], st.order[at+1:], []int{x})
	}
}

func (st *state) build(number int, pairs []int) {
	_, built := st.built[number]
	st.require(!built, "build.once")
	nd := st.problem.node(number)

	var terms []reference
	var literals []int
	for _, o := range nd.operands {
		if nd.kind == andNode && st.problem.isLiteral(o) {
			literals = append(literals, o)
		} else {
			terms = append(terms, st.operand(o))
		}
	}
	if len(literals) > 0 || len(nd.operands) == 0 {
		terms = append(terms, st.cube(literals...))
	}

	st.require(len(pairs) == 2*(len(terms)-1), "build.pairs")
	kind := productGate
	if nd.kind == xorNode {
		kind = xorGate
	}
	var named set
	for uv := range slices.Chunk(pairs, 2) {
		u, v := uv[0], uv[1]
		st.require(min(u, v) >= 0 && max(u, v) < len(terms), "build.term-exists")
		st.require(u != v, "build.terms-differ")
		st.require(!named.meets(uv), "build.term-unused")
		named = named.union(uv)
		terms = append(terms, st.newBinary(kind, terms[u], terms[v]))
	}

	R := terms[len(terms)-1]
	if nd.kind == restrictNode {
		R = st.restrict(nd.bound, R)
	}
	if nd.kind == forallNode {
		for _, x := range nd.bound {
			if R.vars.has(x) {
				R = st.forall(x, R)
			}
		}
	}
	st.built[number] = R
}

func (st *state) gather(factors []int) {
	var clauses []set
	for _, k := range factors {
		a := st.take(k)
		st.require(a.ref.clausal(), "gather.clausal")
		clauses = append(clauses, a.ref.clauses...)
	}
	G := st.newClauses(clauses...)
	st.require(len(G.vars) <= 64, "gather.width")
	st.put(factors[0], factor{ref: G})
}

func (st *state) join(factors []int) {
	i := factors[0]
	a := st.take(i)
	if len(factors) == 1 {
		st.put(i, a)
		return
	}
	b := st.take(factors[1])
	c := factor{ref: st.newBinary(productGate, a.ref, b.ref), integer: a.integer || b.integer}
	if len(a.defines) > 0 && len(b.defines) > 0 && !b.defines.meets(a.ref.vars) {
		c.defines = a.defines.union(b.defines)
	}
	st.put(i, c)
}

func (st *state) existsStep(x, i int) {
	a := st.takeInnermost(x, i)
	st.require(existential(st.rank[x]), "exists.existential")
	st.require(!st.occurs(x), "exists.alone")
	st.put(i, factor{ref: st.forall(x, a.ref.not()).not()})
}

func (st *state) forallStep(x, i int) {
	a := st.takeInnermost(x, i)
	st.require(universal(st.rank[x]), "forall.universal")
	st.put(i, factor{ref: st.forall(x, a.ref)})
}

func (st *state) sum(x, i int) {
	a := st.takeInnermost(x, i)
	st.require(counted(st.rank[x]), "sum.counted")
	st.require(!st.occurs(x), "sum.alone")
	c := factor{integer: true}
	if st.problem.weighted(x) {
		c.ref = st.newWeightedSum(x, a.ref)
	} else {
		c.ref = st.newSum(set{x}, a.ref)
	}
	st.summed = st.summed.union(set{x})
	st.put(i, c)
}

func (st *state) drop(i int) {
	st.dropClaims = append(st.dropClaims, pair{st.takeBoolean(i).ref, st.truth()})
}

func (st *state) forget(L set, i int) {
	a := st.takeBoolean(i)
	st.side(a.ref, st.restrict(L, a.ref))
	st.put(i, factor{ref: st.restrict(L, a.ref)})
}

func (st *state) fix(l, i int) {
	a := st.takeBoolean(i)
	st.require(a.ref.vars.has(abs(l)), "fix.in-vars")
	st.require(!universal(st.rank[abs(l)]), "fix.not-universal")
	st.side(st.restrict(set{-l}, a.ref), st.truth().not())
	st.fixed = st.fixed.union(set{l})
	st.put(i, a)
}

func (st *state) pure(l int) {
	rank := st.rank[abs(l)]
	st.require(!counted(rank), "pure.not-counted")
	st.require(!st.isFixed(l), "pure.not-fixed")
	st.require(!existential(rank) || !st.has(-l), "pure.existential")
	st.require(!universal(rank) || !st.has(l), "pure.universal")
	st.fixed = st.fixed.union(set{l})
}

func (st *state) assume(lits []int) {
	st.require(!st.problem.counting, "assume.decide")
	for _, l := range lits {
		st.require(!st.isFixed(l), "assume.not-fixed")
		if universal(st.rank[abs(l)]) {
			st.onlyFalse = true
		} else {
			st.onlyTrue = true
		}
		st.fixed = st.fixed.union(set{l})
	}
}

func (st *state) define(x, i int) {
	a := st.takeBoolean(i)
	st.require(a.ref.vars.has(x), "define.in-vars")
	a.defines = set{x}
	st.side(st.newSum(set{x}, a.ref), st.truth())
	st.put(i, a)
}

func (st *state) substitute(i, j int) {
	a := st.take(i)
	d := st.take(j)
	st.require(len(d.defines) > 0, "substitute.defines")
	if a.defines.meets(d.ref.vars) {
		a.defines = nil
	}
	a.ref = st.newSum(d.defines, st.newBinary(productGate, a.ref, d.ref))
	st.put(j, d)
	st.put(i, a)
}

func (st *state) discard(i int) {
	d, _ := st.takeDefinition(i)
	for _, x := range d.defines {
		st.require(!st.occurs(x), "discard.alone")
		st.require(!st.problem.weighted(x), "discard.not-weighted")
		st.summed = st.summed.union(set{x})
		st.eliminate(x)
	}
}

func (st *state) hoist(i int) {
	d, r := st.takeDefinition(i)
	if r%2 == 0 && (r > 0 || !st.problem.counting) {
		r++
	}
	for _, x := range d.defines {
		st.rank[x] = r
	}
	st.put(i, d)
}

func (st *state) clause(k int) set {
	if k < 0 {
		st.require(len(st.lemmas) >= -k, "clause.lemma-exists")
		return st.lemmas[-k-1]
	}
	st.require(st.argument == nil, "clause.no-factor")
	st.require(st.exists(k), "clause.exists")
	a := st.factors[k]
	st.require(a.live, "clause.live")
	st.require(a.ref.clausal(), "clause.clausal")
	st.require(len(a.ref.clauses) == 1, "clause.single")
	return a.ref.clauses[0]
}

func (st *state) lemma(lits, entries []int) {
	for i := 1; i < len(lits); i++ {
		st.require(abs(lits[i-1]) < abs(lits[i]), "lemma.ascending")
	}
	F, last := setOf(lits...), len(entries)-1
	for _, k := range entries[:last] {
		open := st.clause(k).without(F)
		st.require(len(open) == 1, "lemma.unit")
		F = F.union(negated(open))
	}
	st.require(len(st.clause(entries[last]).without(F)) == 0, "lemma.conflict")
	st.lemmas = append(st.lemmas, setOf(lits...))
}

func (st *state) adopt(k int) {
	C := st.clause(k)
	for _, x := range C.variables() {
		st.require(st.occurs(x), "adopt.occurs")
	}
	st.add(C)
}

func (st *state) value() {
	for k := range st.factors {
		if st.factors[k].live {
			a := st.take(k)
			st.require(len(a.ref.vars) == 0, "value.no-vars")
			st.finals = append(st.finals, a.ref)
		}
	}
	st.sideClaims = append(st.sideClaims, st.dropClaims...)
	var V set
	for x := 1; x <= st.problem.n; x++ {
		if st.rank[x] == 0 && !st.summed.has(x) {
			V = append(V, x)
		}
	}
	st.m = st.weight(V, st.fixed)
}

func (st *state) refute(i int) {
	st.side(st.takeBoolean(i).ref, st.truth().not())
	st.m = zero
}

func (st *state) witness(factors []int) {
	st.require(!st.problem.counting, "witness.decide")
	st.require(!st.eliminated, "witness.not-eliminated")
	if universal(st.outermost) {
		st.require(len(factors) == 1, "witness.one-factor")
		st.refute(factors[0])
	} else {
		st.require(len(factors) == 0, "witness.no-factor")
		st.onlyTrue = true
		st.value()
	}
}
