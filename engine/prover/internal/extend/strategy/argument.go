package strategy

import (
	"slices"

	"github.com/sumcert/sumcert/engine/internal/plan"
)

// An argument gives a list of rules, of which the first that applies decides.
// If the loser won a play, some lemma would be the first to be false in it.
// Only an instance can be, and its rule has made the winner play its move, under
// which it is the same as its premise.
type argument struct {
	definitions []int32
	rules       []rule
}

// A rule is an instance: where its lemma is false, the winner makes its move.
type rule struct{ lemma, move []plan.Lit }

// instance carries out the step, and notes its rule.
func (r *replay) instance(step plan.Step) {
	_, before := r.Argument()
	r.apply(step)
	_, after := r.Argument()
	r.argument.rules = append(r.argument.rules, rule{after[len(before)], step.Lits})
}

// conclude gives the winner the argument's rules and, where none applies, the
// move that makes the last lemma false.
func (r *replay) conclude(step plan.Step) {
	for _, id := range slices.Backward(r.argument.definitions) {
		if r.isTrue {
			f := r.Factors[id]
			r.satisfy(f.Defines, r.Diagram(f.Ref))
		}
	}
	graph, lemmas := r.Argument()
	signals := r.signalsOf(graph)
	for _, rule := range r.argument.rules {
		r.obey(rule, graph, signals)
	}
	for _, l := range lemmas[^step.Numbers[0]] {
		r.fix(-l)
	}
}

// signalsOf returns each vertex's value in the play. A copy is about another
// play and has none, which anything stands for.
func (r *replay) signalsOf(graph *plan.Graph) []signal {
	signals := slices.Clone(r.values)
	for _, v := range graph.Vertices[len(signals):] {
		s := high
		for _, l := range v.Operands {
			if operand := signals[l.Var()]; s == anything || operand == anything {
				s = anything
			} else {
				s = r.graph.and(s, operand.notIf(l < 0))
			}
		}
		if v.Operands == nil {
			s = anything
		}
		signals = append(signals, s)
	}
	return signals
}

// obey adds a rule, all of which must be known before its move begins.
func (r *replay) obey(rule rule, graph *plan.Graph, signals []signal) {
	turn := r.Ranks[rule.move[0]]
	for pair := range slices.Chunk(rule.move, 2) {
		turn = min(turn, r.Ranks[pair[0]])
		if r.Fixed[pair[0]] != 0 {
			stopIf(ErrUnplayable)
		}
	}
	known := func(l plan.Lit) signal {
		if signals[l.Var()] == anything || graph.Vertices[l.Var()].Rank >= turn {
			stopIf(ErrUnplayable)
		}
		return signals[l.Var()].notIf(l < 0)
	}
	applies := high
	for _, l := range rule.lemma {
		applies = r.graph.and(applies, known(l).not())
	}
	for i := len(rule.move) - 2; i >= 0; i -= 2 { // of two values for a variable, the last counts
		value := known(rule.move[i+1])
		r.change(rule.move[i], func(later signal) signal { return r.graph.choose(applies, value, later) })
	}
}
