package plan_test

import (
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

// loserHolds reports whether the loser can make all lemmas true, choosing its
// copies at their ranks. The values of the vertices that are no move are set.
func loserHolds(g *plan.Graph, lemmas [][]plan.Lit, opposed bool, values []bool, moves []plan.Lit) bool {
	isTrue := func(l plan.Lit) bool { return values[l.Var()] == (l > 0) }
	if len(moves) == 0 {
		for x, v := range g.Vertices {
			if v.Operands != nil {
				values[x] = !slices.ContainsFunc(v.Operands, func(l plan.Lit) bool { return !isTrue(l) })
			}
		}
		return !slices.ContainsFunc(lemmas, func(c []plan.Lit) bool { return !slices.ContainsFunc(c, isTrue) })
	}
	isLosers := g.Vertices[moves[0]].Rank.Universal() == opposed
	for _, value := range [2]bool{false, true} {
		values[moves[0]] = value
		if loserHolds(g, lemmas, opposed, values, moves[1:]) == isLosers {
			return isLosers
		}
	}
	return !isLosers
}

// Whatever steps an argument takes, the loser can keep its lemmas true just if it wins the formula.
func TestLemmasOfAnArgumentHoldIfTheLoserWins(t *testing.T) {
	seen := map[string]int{}
	for seed := range enginetest.Trials(3000) {
		r := enginetest.Rand(seed)
		f := refereeFormula(r, false)
		f.Parities = nil
		m := enginetest.Model(f.Problem())
		here := &position{State: *start(t, *f), problem: m, weights: m.Scale()}
		here.describe()
		ref := &referee{T: t, seed: seed, formula: f}
		take := func(kind plan.Kind, lits []plan.Lit, ids ...int32) bool {
			step, next := plan.Step{Kind: kind, Lits: lits, Numbers: ids}, &position{problem: m, weights: here.weights}
			if !ref.try(here, step, next) {
				return false
			}
			here, ref.steps = next, append(ref.steps, step)
			return true
		}
		literal := func(below int) plan.Lit { return plan.Lit((1 + r.IntN(below-1)) * (1 - 2*r.IntN(2))) }
		var definitions []int32
		for id := int32(0); int(id) < len(m.Clauses); id++ {
			if vars := here.Gate(here.Factors[id].Ref).Vars; len(vars) == 2 && take([]plan.Kind{plan.Gather, plan.Join}[r.IntN(2)], nil, id, id+1) {
				id++
				if take(plan.Define, vars[r.IntN(2):][:1], id-1) {
					definitions = append(definitions, id-1)
				}
			}
		}
		take(plan.Pure, []plan.Lit{literal(m.Variables + 1)})
		opposed := r.IntN(2) == 0
		_, isTrue := here.value()
		if !take(map[bool]plan.Kind{false: plan.Unfold, true: plan.Oppose}[opposed], nil, definitions...) {
			continue
		}
		seen["definitions"] += len(definitions)
		var moves []plan.Lit
		for range 12 {
			g := here.Argued()
			moves = moves[:0]
			for x, v := range g.Vertices[1:] {
				if v.Operands == nil {
					moves = append(moves, plan.Lit(x+1))
				}
			}
			if len(moves) > 7 {
				break
			}
			move := []plan.Lit{literal(m.Variables + 1).Var(), literal(len(g.Vertices)), literal(m.Variables + 1).Var(), literal(len(g.Vertices))}
			if r.IntN(6) == 0 {
				take(plan.Conjoin, move[1:])
			} else if take(plan.Instance, move[:2+2*r.IntN(2)], ^int32(r.IntN(2)*r.IntN(len(here.Lemmas())))) {
				seen["instances"]++
			}
		}
		g := here.Argued()
		moves = moves[:0]
		for x, v := range g.Vertices[1:] {
			seen["copies"] += int(one(v.Original != 0))
			if v.Operands == nil {
				moves = append(moves, plan.Lit(x+1))
			}
		}
		slices.SortStableFunc(moves, func(x, y plan.Lit) int { return int(g.Vertices[x].Rank - g.Vertices[y].Rank) })
		if loserHolds(g, here.Lemmas(), opposed, make([]bool, len(g.Vertices)), moves) != (isTrue != opposed) {
			t.Fatalf("seed %d: the formula is %v\n%v\n%s", seed, isTrue, f, enginetest.Text(ref.steps))
		}
		for i := range here.Lemmas() {
			if take(plan.Conclude, nil, ^int32(i)) {
				seen["conclusions"]++
				break
			}
		}
	}
	for _, name := range []string{"definitions", "instances", "copies", "conclusions"} {
		if seen[name] < enginetest.Trials(3000)/50 {
			t.Errorf("there were only %d %s", seen[name], name)
		}
	}
}
