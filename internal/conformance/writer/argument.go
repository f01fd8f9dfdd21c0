package writer

import (
	"fmt"
	"slices"
)

// This file follows the paragraph "Arguments".

type graphVertex struct {
	isConjunction bool
	operands      set
	rank          int
}

type argument struct {
	vertices []graphVertex // entry 0 is unused
	top      int
	copies   map[string]int // by vertex and move
	opposed  bool
	stated   int // the vertices whose clauses are lemmas
}

func continuesArgument(kind stepKind) bool {
	return kind == stepLemma || kind == stepConjoin || kind == stepInstance || kind == stepConclude
}

// argue carries out one of the steps that need an argument.
func (st *state) argue(kind stepKind, L, F []int) {
	st.require(st.argument != nil, "argument.open")
	if st.argument == nil {
		return
	}
	switch kind {
	case stepConjoin:
		st.argument.and(L...)
		st.stateVertices()
	case stepInstance:
		st.instance(L, F[0])
	default:
		st.conclude(F[0])
	}
}

func (a *argument) add(v graphVertex) int {
	a.vertices = append(a.vertices, v)
	return len(a.vertices) - 1
}

func (a *argument) and(lits ...int) int {
	S := setOf(lits...).without(set{a.top})
	switch {
	case S.has(-a.top) || S.hasBothSigns():
		return -a.top
	case len(S) == 0:
		return a.top
	case len(S) == 1:
		return S[0]
	}
	if v := slices.IndexFunc(a.vertices, func(v graphVertex) bool { return slices.Equal(v.operands, S) }); v >= 0 {
		return v
	}
	v := graphVertex{isConjunction: true, operands: S}
	for _, l := range S {
		v.rank = max(v.rank, a.vertices[abs(l)].rank)
	}
	return a.add(v)
}

// A mapping holds the images that are not the vertices themselves.
type mapping map[int]int

func (m mapping) of(lits []int) (images []int) {
	for _, l := range lits {
		image, found := m[abs(l)]
		switch {
		case !found:
			image = l
		case l < 0:
			image = -image
		}
		images = append(images, image)
	}
	return images
}

func (a *argument) allOf(clauses []set, image mapping) int {
	var operands []int
	for _, C := range clauses {
		operands = append(operands, -a.and(negated(image.of(C))...))
	}
	return a.and(operands...)
}

func (st *state) clausesIn(R reference) (clauses []set) {
	for queue := []reference{R}; len(queue) > 0; queue = queue[1:] {
		if A := queue[0]; A.kind == productGate && !A.negated {
			queue = append(queue, A.a, A.b)
		} else {
			st.require(A.clausal(), "unfold.clauses")
			clauses = append(clauses, A.clauses...)
		}
	}
	return clauses
}

func (st *state) unfold(opposed bool, D []int) {
	st.require(!opposed || !st.problem.counting, "oppose.decide")
	a, image := &argument{copies: map[string]int{}, opposed: opposed}, mapping{}
	for _, rank := range st.rank[:st.problem.n+1] {
		a.add(graphVertex{rank: rank})
	}
	a.top = a.add(graphVertex{isConjunction: true})
	for _, l := range st.fixed {
		image[abs(l)] = a.top * (l / abs(l))
	}
	st.unfoldDefinitions(a, image, D)
	st.unfoldNodes(a, image)
	var conjuncts []int
	for k, f := range st.factors {
		switch {
		case !f.live || slices.Contains(D, k):
		case f.ref.kind == unbuiltGate:
			conjuncts = append(conjuncts, image.of([]int{f.ref.root})...)
		default:
			st.require(f.ref.clausal(), "unfold.factor")
			conjuncts = append(conjuncts, a.allOf(f.ref.clauses, image))
		}
	}
	P := a.and(conjuncts...)
	if opposed {
		P = -P
	}
	st.argument, st.lemmas = a, []set{{P}}
	st.stateVertices()
}

func (st *state) unfoldDefinitions(a *argument, image mapping, D []int) {
	used := st.fixed.variables()
	for _, k := range D {
		defines := st.exists(k) && st.factors[k].live && len(st.factors[k].defines) == 1
		st.require(defines, "unfold.defines")
		if !defines {
			continue
		}
		d := st.factors[k]
		x, clauses := d.defines[0], st.clausesIn(d.ref)
		st.require(!used.has(x), "unfold.unused")
		st.require(!universal(st.rank[x]), "unfold.not-universal")
		st.require(st.rank[x] == st.topRank(d.ref.vars), "unfold.top-rank")
		image[x] = a.top
		image[x], used = a.allOf(clauses, image), used.union(d.ref.vars)
		st.eliminate(x)
	}
}

func (st *state) unfoldNodes(a *argument, image mapping) {
	for i, nd := range st.problem.nodes {
		st.require(nd.kind == andNode || nd.kind == xorNode, "unfold.node")
		O, number := image.of(nd.operands), st.problem.n+1+i
		if nd.kind != xorNode {
			image[number] = a.and(O...)
			continue
		}
		u := O[0]
		for _, v := range O[1:] {
			both := a.and(u, v)
			neither := a.and(-u, -v)
			u = a.and(-both, -neither)
		}
		image[number] = u
	}
}

func (st *state) stateVertices() {
	for a := st.argument; a.stated < len(a.vertices); a.stated++ {
		if v := a.vertices[a.stated]; v.isConjunction {
			st.lemmas = append(st.lemmas, set{a.stated}.union(negated(v.operands)))
			for _, l := range v.operands {
				st.lemmas = append(st.lemmas, setOf(-a.stated, l))
			}
		}
	}
}

func (st *state) isWinners(x int) bool {
	return 1 <= x && x <= st.problem.n && universal(st.rank[x]) != st.argument.opposed
}

func (st *state) instance(move []int, i int) {
	a, C, image := st.argument, st.clause(i), mapping{}
	st.require(len(move)%2 == 0, "instance.pairs")
	var ranks []int
	for ; len(move) > 2*len(ranks)+1; ranks = append(ranks, a.vertices[abs(move[2*len(ranks)])].rank) {
		x, l := move[2*len(ranks)], move[2*len(ranks)+1]
		st.require(st.isWinners(x), "instance.winner")
		st.require(a.vertices[abs(l)].rank <= a.vertices[abs(x)].rank, "instance.rank")
		image[x] = l
		if st.isWinners(x) {
			st.eliminate(x)
		}
	}
	for _, v := range a.below(C) {
		_, isMoved := image[v]
		switch old := a.vertices[v]; {
		case isMoved || old.rank < slices.Min(ranks):
		case old.isConjunction:
			image[v] = a.and(image.of(old.operands)...)
		case universal(old.rank) == a.opposed:
			key := fmt.Sprint(v, move)
			if a.copies[key] == 0 {
				a.copies[key] = a.add(graphVertex{rank: old.rank})
			}
			image[v] = a.copies[key]
		}
	}
	C = setOf(image.of(C)...)
	st.require(!C.hasBothSigns(), "instance.no-tautology")
	st.lemmas = append(st.lemmas, C.without(set{-a.top}))
	st.stateVertices()
}

// below returns the vertices of some literals, and of their operands, and so on.
func (a *argument) below(lits set) set {
	vertices := lits.variables()
	for v := len(a.vertices) - 1; v > 0; v-- {
		if vertices.has(v) {
			vertices = vertices.union(a.vertices[v].operands.variables())
		}
	}
	return vertices
}

func (st *state) conclude(i int) {
	C, opposed := st.clause(i), st.argument.opposed
	winners := C.where(func(l int) bool { return st.isWinners(abs(l)) })
	st.require(len(winners) == len(C), "conclude.winner")
	st.argument, st.lemmas = nil, nil
	if len(winners) > 0 {
		st.assume(negated(winners))
	}
	if !opposed {
		st.add(nil)
		return
	}
	for k := range st.factors {
		st.factors[k].live = false
	}
}
