package writer

import (
	"cmp"
	"math/big"
	"slices"
	"strings"
)

// A marginal is a claim in a recipe: a variable and its total under the integer weights.
type marginal struct {
	x     int
	total int64
}

// claiming puts marginals before the recipe's plan, as pairs of a variable and a total.
func (r recipe) claiming(pairs ...int) recipe {
	r.marginals = []marginal{}
	for pair := range slices.Chunk(pairs, 2) {
		r.marginals = append(r.marginals, marginal{pair[0], int64(pair[1])})
	}
	return r
}

// stating gives the marginals that the index lists, by ascending variable.
func (r recipe) stating(marginals string) recipe {
	r.answer += strings.TrimRight(", marginals "+marginals, " ")
	return r
}

func (r recipe) withCommon(factor int64) recipe {
	r.common = factor
	return r
}

func (r recipe) encodeMarginals() []byte {
	s, common := step{kind: marginalsKind}, cmp.Or(r.common, 1)
	numbers := []*big.Int{big.NewInt(common)}
	for _, m := range r.marginals {
		s.literals, numbers = append(s.literals, m.x), append(numbers, big.NewInt(m.total/common))
	}
	var magnitudes []byte
	for _, n := range numbers {
		s.factors, magnitudes = append(s.factors, n.Sign()*len(n.Bytes())), append(magnitudes, n.Bytes()...)
	}
	return append(encodePlan([]step{s}), magnitudes...)
}

// walkMarginals has the rounds and the walk. The total under any scales comes from the plan's truth tables.
func (r recipe) walkMarginals(p *problem, T *big.Int, t *transcript, speaker *prover) {
	steps := parsePlan(r.plan)
	order, M := []int{}, map[int]*big.Int{}
	for _, m := range r.marginals {
		order, M[m.x] = append(order, m.x), big.NewInt(m.total)
	}
	waived := r.rule
	if waived == "marginals.bound" {
		waived = "marginals.fit" // no true marginal is past the bound
	}
	w := newWalk(nil, t, speaker, waived)
	speaker.field = w.field
	speaker.totalUnder = func(scales point) *big.Int {
		speaker.problem = p.underScales(w.field, scales)
		st := replay(speaker.problem, steps, T, r.rule)
		k := st.m
		for _, A := range st.finals {
			k = w.mul(k, speaker.evaluate(A, point{}))
		}
		return k
	}
	z, scales := w.scaleRounds(T, order, M)
	speaker.problem = p.underScales(w.field, scales)
	w.plan = replay(speaker.problem, steps, z, r.rule)
	w.run(z)
}

func (p *prover) scaleMessage(r request) *big.Int {
	slope := func(x int, scales point, f func(point) *big.Int) *big.Int {
		return p.sub(f(scales.with(x, one)), f(scales.with(x, zero)))
	}
	if r.kind == zSlopeMessage {
		return slope(r.x, r.at, p.totalUnder)
	}
	return slope(r.x, r.at, func(scales point) *big.Int {
		d := zero
		for y, ry := range r.later {
			d = p.add(d, p.mul(ry, slope(y, scales, p.totalUnder)))
		}
		return d
	})
}

func marginalsRecipes() []recipe {
	const countHalf = "join:0 1; join:0 2;" + sumAll
	of := func(name, formula, answer, plan, covers string) recipe {
		return good("marginals-"+name, formula, answer, plan, covers)
	}
	chain := func(name, covers string) recipe { return of(name, "chain.cnf", "4 true", countChain, covers) }
	right := func(name, covers string) recipe { return chain(name, covers).claiming(1, 3, 2, 2, 3, 3) }
	plan := func(bytes ...byte) func(*fields) {
		return func(f *fields) { f.plan = slices.Concat(bytes, encodePlan(parsePlan(countChain))) }
	}
	high, low := part("3 true", countHalf, 1), part("1 true", countHalf, -1)
	plainLow := low
	high.recipe, low.recipe = high.claiming(1, 3, 2, 1, 3, 2), low.claiming(3, 1, 2, 1, 1, 0)

	return []recipe{
		right("mc", "the marginals of a count").stating("3 2 3"),
		of("wmc", "example.cnf", "5/2 true", countChain, "the unit; rounds in another sequence").claiming(3, 7, 1, 9, 2, 4).stating("9/4 1 7/4"),
		of("negative", "cancel.cnf", "-2/3 true", countChain, "negative marginals").claiming(1, -3, 2, 0, 3, -1).stating("-1 0 -1/3"),
		of("cancel", "cancel-all.cnf", "0 open", countChain, "marginals of a count of 0").claiming(1, -1, 2, 2, 3, 1).stating("-1 2 1"),
		of("zeros", "zeros.cnf", "0 open", countChain, "both weights of a variable are 0").claiming(1, 0, 2, 0, 3, 0).stating("0 0 0"),
		of("pmc", "show.cnf", "3 true", countShown, "only counted variables have one").claiming(1, 2, 3, 2).stating("2 2"),
		of("hoist", "gate-show.cnf", "2 true", defineGate+"hoist:0; join:0 3;"+sumAll, "a hoisted variable has none").claiming(1, 2, 2, 1).stating("2 1"),
		of("fixed", "units-weights.cnf", "336 true", "fix 1:0; fix -2:1; value", "variables that no step sums; two bytes").
			claiming(1, 336, 2, 0, 3, 154).stating("336 0 154"),
		of("refute", "unsat.cnf", "0 false", refuteUnsat, "a refutation").claiming(1, 0, 2, 0, 3, 0).stating("0 0 0"),
		of("common", "none.cnf", "8 true", "value", "a common factor, which is negative").claiming(1, 4, 2, 4, 3, 4).withCommon(-2).stating("4 4 4"),
		chain("parts", "the marginals of parts add up").inParts([]int{1, 0, 0}, high, low).stating("3 2 3"),
		chain("some-parts", "one part has none, and so has the whole").inParts([]int{1, 0, 0}, high, plainLow),

		chain("changed", "one marginal is changed").claiming(1, 3, 2, 3, 3, 3).breaks(FalseClaim, "marginals.fit"),
		chain("swapped", "two marginals have changed places").claiming(1, 2, 2, 3, 3, 3).breaks(FalseClaim, "marginals.fit"),
		right("slope", "a false slope of d").lying(lie{kind: dSlopeMessage, nth: 1}).breaks(FalseClaim, "marginals.fit"),
		of("count", "chain.cnf", "5 true", countChain, "true marginals of a false count").claiming(1, 3, 2, 2, 3, 3).breaks(FalseClaim, "walk.total"),
		chain("large", "a marginal above 2^B, though its two factors are not").claiming(1, 9, 2, 3, 3, 3).withCommon(3).breaks(FalseClaim, "marginals.bound"),
		of("discard", "gate.cnf", "2 true", countGate, "a counted variable is discarded").claiming(1, 2, 2, 1, 3, 0).breaks(IllegalStep, "discard.not-weighted"),
		of("decide", "chain.cnf", "true", decideChain, "marginals when deciding").claiming().breaks(IllegalStep, "marginals.counting"),
		chain("missing", "a counted variable is left out").claiming(1, 3, 3, 3).breaks(IllegalStep, "marginals.variables"),
		of("hidden", "show.cnf", "3 true", countShown, "a variable that is not counted").claiming(1, 2, 2, 0, 3, 2).breaks(IllegalStep, "marginals.variables"),
		right("twice", "a variable in the place of another").withHeader(plan(129, 3, 2, 0, 4, 4, 2, 0, 0, 0, 1, 3, 2, 3)).breaks(IllegalStep, "marginals.variables"),
		right("lengths", "a length too many").withHeader(plan(129, 3, 2, 2, 2, 5, 2, 0, 0, 0, 1, 1, 3, 2, 3)).breaks(IllegalStep, "marginals.lengths"),
		right("padded", "a leading zero byte").withHeader(plan(129, 3, 2, 2, 2, 4, 2, 2, 1, 0, 1, 0, 3, 2, 3)).breaks(IllegalStep, "marginals.shortest"),
		right("cut", "a marginal longer than the plan").withHeader(plan(129, 3, 2, 2, 2, 4, 2, 0, 0, 120, 1, 3, 2, 3)).breaks(IllegalStep, "marginals.whole"),
		right("again", "marginals twice").withHeader(plan(slices.Repeat(right("", "").encodeMarginals(), 2)...)).breaks(IllegalStep, "plan.kind"),
		right("version-1", "marginals in version 1").withHeader(func(f *fields) { f.version = []byte{1} }).breaks(IllegalStep, "plan.kind"),
	}
}
