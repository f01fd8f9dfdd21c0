package enginetest

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
)

// argument begins an argument, makes a few moves in it, and proposes to conclude
// it if a short search finds a lemma for that.
func (w *wanderer) argument() plan.Step {
	opposed := w.r.IntN(2) == 0 && (!w.problem.Counting || w.r.IntN(8) == 0)
	begin := plan.Step{Kind: plan.Unfold}
	if opposed {
		begin.Kind = plan.Oppose
	}
	begin.Numbers = w.live(func(id int32) bool { return len(w.Factors[id].Defines) == 1 && w.r.IntN(4) > 0 })
	if !w.try(begin) {
		return plan.Step{}
	}
	var winners []plan.Lit
	for x := plan.Lit(1); int(x) <= w.problem.Variables; x++ {
		if w.Ranks[x].Universal() != opposed {
			winners = append(winners, x)
		}
	}
	for range w.r.IntN(6) {
		if len(winners) == 0 || w.r.IntN(4) == 0 {
			w.try(plan.Step{Kind: plan.Conjoin, Lits: []plan.Lit{w.anyVertex(), w.anyVertex()}})
		} else {
			w.try(w.instance(winners))
		}
	}
	// The empty clause shows the most. Each further literal makes a lemma likelier.
	var target []plan.Lit
	for _, x := range winners {
		if w.assuming && w.r.IntN(4) > 0 || w.problem.Ranks[x] == w.Outermost() && w.witnessing {
			target = append(target, w.signed(x))
		}
	}
	const mostCases = 24
	cases := mostCases
	if !w.derive(target, &cases) && w.r.IntN(4) > 0 {
		return plan.Step{}
	}
	_, lemmas := w.Argument()
	return step(plan.Conclude, 0, -int32(len(lemmas)))
}

func (w *wanderer) anyVertex() plan.Lit {
	graph, _ := w.Argument()
	return w.signed(plan.Lit(1 + w.r.IntN(len(graph.Vertices)-1)))
}

// instance proposes a move of some of the winner's variables, mostly on the first lemma.
func (w *wanderer) instance(winners []plan.Lit) plan.Step {
	graph, lemmas := w.Argument()
	step := plan.Step{Kind: plan.Instance, Numbers: []int32{-1}}
	if w.r.IntN(4) == 0 {
		step.Numbers[0] -= int32(w.r.IntN(len(lemmas)))
	}
	for _, x := range winners {
		value := w.anyVertex()
		if w.r.IntN(3) == 0 || graph.Vertices[value.Var()].Rank > w.Ranks[x] && w.r.IntN(16) > 0 {
			value = w.signed(graph.True)
		}
		if w.r.IntN(8) > 0 {
			step.Lits = append(step.Lits, x, value)
		}
	}
	return step
}

// derive makes a clause the argument's last lemma, and reports whether that
// worked. It splits on variables and copies, in at most so many cases.
func (w *wanderer) derive(clause []plan.Lit, cases *int) bool {
	graph, lemmas := w.Argument()
	hints, isFalse, conflict := w.propagate(clause, lemmaNames(lemmas), lemmas)
	if !conflict {
		*cases--
		x := firstOpen(graph, isFalse)
		if x == 0 || *cases < 0 || !w.derive(with(clause, x), cases) || !w.derive(with(clause, -x), cases) {
			return false
		}
		_, lemmas = w.Argument()
		hints, _, _ = w.propagate(clause, lemmaNames(lemmas), lemmas)
	}
	return w.try(plan.Step{Kind: plan.Lemma, Lits: clause, Numbers: hints})
}

// firstOpen returns an operand that has no value, or 0.
func firstOpen(graph *plan.Graph, isFalse []plan.Lit) plan.Lit {
	for _, v := range graph.Vertices {
		for _, l := range v.Operands {
			if !slices.Contains(isFalse, l) && !slices.Contains(isFalse, -l) {
				return l.Var()
			}
		}
	}
	return 0
}

// with returns a clause with one more literal, ascending by variable.
func with(clause []plan.Lit, l plan.Lit) []plan.Lit {
	clause = append(slices.Clone(clause), l)
	slices.SortFunc(clause, func(a, b plan.Lit) int { return int(a.Var() - b.Var()) })
	return clause
}
