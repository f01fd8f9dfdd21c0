package writer

import (
	"math/big"
	"slices"
)

type factor struct {
	ref     reference
	integer bool
	defines set
	live    bool
}

type pair struct{ a, b reference }

// A state is that of the section "The state", with what the ending sets.
type state struct {
	judge
	problem *problem
	gates   []*gate

	factors                         []factor
	rank                            []int
	fixed, summed                   set
	built                           map[int]reference
	order                           []int
	argument                        *argument
	lemmas                          []set
	computing                       *computing // nil without a compute step
	hints                           []int      // those of the step that are not used yet
	sideClaims, dropClaims          []pair
	onlyTrue, onlyFalse, eliminated bool
	outermost                       int

	ending stepKind
	finals []reference
	m      *big.Int
}

// replay tests each step of a plan for the total T.
func replay(p *problem, steps []step, T *big.Int, waived Rule) *state {
	st := newState(p, waived)
	for _, s := range steps {
		st.require(st.ending == 0, "plan.one-ending")
		st.requireShape(s)
		st.apply(s)
		if s.kind.isEnding() {
			st.ending = s.kind
		}
	}
	st.require(st.ending != 0, "plan.ending")
	st.markComputed()
	st.require(!st.onlyTrue || T.Sign() != 0, "plan.only-true")
	st.require(!st.onlyFalse || T.Sign() == 0, "plan.only-false")
	return st
}

func newState(p *problem, waived Rule) *state {
	st := &state{
		judge:   judge{waived},
		problem: p,
		rank:    slices.Clone(p.rank),
		built:   map[int]reference{},
	}
	for x := 1; x <= p.n; x++ {
		st.order = append(st.order, x)
	}
	st.newClauses()

	var ranks []int
	conjunct := func(A reference) {
		st.factors = append(st.factors, factor{ref: A, live: true})
		for _, x := range A.vars {
			ranks = append(ranks, p.rank[x])
		}
	}
	for _, c := range p.clauses {
		conjunct(st.newClauses(c))
	}
	for _, x := range p.parities {
		conjunct(st.newGate(gate{kind: parityGate, vars: x.vars}).negatedIf(!x.odd))
	}
	free := p.freeVariables()
	for _, root := range p.roots {
		conjunct(st.newGate(gate{kind: unbuiltGate, root: root, vars: free[abs(root)]}))
	}

	st.outermost = 1
	if len(ranks) > 0 {
		st.outermost = slices.Min(ranks)
	}
	return st
}

// has reports whether some live factor has the literal.
func (st *state) has(l int) bool {
	return slices.ContainsFunc(st.factors, func(a factor) bool { return a.has(l) })
}

func (a factor) has(l int) bool {
	if a.ref.clausal() {
		return a.live && slices.Concat(a.ref.clauses...).has(l)
	}
	return a.live && a.ref.vars.has(abs(l))
}

func (st *state) occurs(x int) bool  { return st.has(x) || st.has(-x) }
func (st *state) isFixed(x int) bool { return st.fixed.has(x) || st.fixed.has(-x) }
func (st *state) exists(i int) bool  { return 0 <= i && i < len(st.factors) }

func (st *state) topRank(vars set) int {
	top := 0
	for _, x := range vars {
		top = max(top, st.rank[x])
	}
	return top
}

func (st *state) side(A, B reference) { st.sideClaims = append(st.sideClaims, pair{A, B}) }

func (st *state) take(i int) factor {
	st.require(st.exists(i), "take.exists")
	st.require(st.factors[i].live, "take.live")
	st.factors[i].live = false
	a := st.factors[i]
	if a.ref.kind == unbuiltGate {
		a.ref = st.operand(a.ref.root)
	}
	a.ref = st.restrict(st.fixed, a.ref)
	if len(a.defines.without(a.ref.vars)) > 0 {
		a.defines = nil
	}
	return a
}

func (st *state) put(i int, a factor) {
	st.require(!a.integer || st.topRank(a.ref.vars) == 0, "put.integer")
	a.live = true
	st.factors[i] = a
}

func (st *state) operand(l int) reference {
	if st.problem.isLiteral(l) {
		return st.cube(l)
	}
	R, built := st.built[abs(l)]
	st.require(built, "operand.built")
	return R.negatedIf(l < 0)
}

func (st *state) takeBoolean(i int) factor {
	a := st.take(i)
	st.require(!a.integer, "boolean.not-integer")
	return a
}

func (st *state) takeInnermost(x, i int) factor {
	a := st.take(i)
	st.require(a.ref.vars.has(x), "innermost.in-vars")
	st.require(st.rank[x] == st.topRank(a.ref.vars), "innermost.top-rank")
	st.eliminate(x)
	return a
}

func (st *state) takeDefinition(i int) (d factor, r int) {
	d = st.take(i)
	st.require(len(d.defines) > 0, "definition.defines")
	r = st.topRank(d.ref.vars.without(d.defines))
	for _, x := range d.defines {
		st.require(!universal(st.rank[x]), "definition.not-universal")
		st.require(st.rank[x] >= r, "definition.rank")
	}
	return d, r
}

func (st *state) eliminate(x int) {
	if st.problem.rank[x] == st.outermost {
		st.eliminated = true
	}
}
