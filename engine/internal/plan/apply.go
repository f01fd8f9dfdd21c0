package plan

import (
	"math"

	"github.com/sumcert/sumcert/engine/problem"
)

// A rule says what a kind of step takes, and carries it out.
type rule struct {
	minLits, maxLits       int
	minFactors, maxFactors int
	signed                 bool // the literals may be negative
	apply                  func(*State, Step) error
}

func ruleFor(kind Kind) rule {
	const many = math.MaxInt
	switch kind {
	case Order:
		return rule{1, many, 0, 0, false, (*State).order}
	case Build:
		return rule{1, 1, 0, many, false, (*State).build}
	case Gather:
		return rule{0, 0, 2, many, false, (*State).gather}
	case Join:
		return rule{0, 0, 1, 2, false, (*State).join}
	case Exists:
		return rule{1, 1, 1, 1, false, (*State).exists}
	case Forall:
		return rule{1, 1, 1, 1, false, (*State).forall}
	case Sum:
		return rule{1, 1, 1, 1, false, (*State).sum}
	case Drop:
		return rule{0, 0, 1, 1, false, (*State).drop}
	case Forget:
		return rule{1, many, 1, 1, false, (*State).forget}
	case Fix:
		return rule{1, 1, 1, 1, true, (*State).fix}
	case Pure:
		return rule{1, 1, 0, 0, true, (*State).pure}
	case Assume:
		return rule{1, many, 0, 0, true, (*State).assume}
	case Define:
		return rule{1, 1, 1, 1, false, (*State).define}
	case Substitute:
		return rule{0, 0, 2, 2, false, (*State).substitute}
	case Discard:
		return rule{0, 0, 1, 1, false, (*State).discard}
	case Hoist:
		return rule{0, 0, 1, 1, false, (*State).hoist}
	case Value:
		return rule{0, 0, 0, 0, false, (*State).value}
	case Refute:
		return rule{0, 0, 1, 1, false, (*State).refute}
	case Witness:
		return rule{0, 0, 0, 1, false, (*State).witness}
	case Lemma:
		return rule{0, many, 1, many, true, (*State).lemma}
	case Adopt:
		return rule{0, 0, 1, 1, false, (*State).adopt}
	case Erase:
		return rule{0, 1, 1, many, true, (*State).erase}
	case Insert:
		return rule{1, many, 0, many, true, (*State).insert}
	case Strike:
		return rule{1, many, 2, many, true, (*State).strike}
	case Resolve:
		return rule{1, 1, 0, many, false, (*State).resolve}
	case Compute:
		return rule{0, 0, 0, many, false, (*State).compute}
	case Unfold, Oppose:
		return rule{0, 0, 0, many, false, (*State).unfold}
	case Conjoin:
		return rule{2, many, 0, 0, true, (*State).conjoin}
	case Instance:
		return rule{2, many, 1, 1, true, (*State).instance}
	case Conclude:
		return rule{0, 0, 1, 1, false, (*State).conclude}
	case Enumerate:
		return rule{0, many, 1, many, true, (*State).enumerate}
	}
	return rule{}
}

// Apply tests one step and carries it out. The error wraps ErrIllegal or a
// *problem.LimitError, or is the budget's.
func (s *State) Apply(step Step) error {
	rule := ruleFor(step.Kind)
	switch {
	case s.ended:
		return illegal("the plan has ended")
	case rule.apply == nil:
		return illegal("there is no such kind of step")
	case len(step.Lits) < rule.minLits || len(step.Lits) > rule.maxLits,
		len(step.Factors) < rule.minFactors || len(step.Factors) > rule.maxFactors:
		return illegal("it has the wrong number of arguments")
	}
	last := s.problem.Variables
	switch continues := step.Kind == Conjoin || step.Kind == Instance || step.Kind == Conclude; {
	case s.argument != nil && (continues || step.Kind == Lemma):
		last = len(s.argument.Vertices) - 1
	case continues:
		return illegal("no argument is going on")
	case s.argument != nil || step.Kind != Lemma && step.Kind != Adopt && step.Kind != Enumerate:
		s.argument, s.lemmas = nil, nil
	}
	if step.Kind == Build {
		last += len(s.problem.Nodes)
	}
	for _, l := range step.Lits {
		if l == 0 || int(l.Var()) > last || l < 0 && !rule.signed {
			return illegalFor(l, "does not exist")
		}
	}
	if s.charge(stepEntries+sorting(len(step.Lits)), 0); s.exhausted() != nil {
		return s.exhausted()
	}
	s.Version = max(s.Version, step.Kind.Version())
	if err := rule.apply(s, step); err != nil || !s.ended || !s.Computes {
		return err
	}
	return s.markComputed()
}

// order moves each variable in turn to the bottom of the variable order. The
// order only says in which sequence later gates have their rounds.
func (s *State) order(step Step) error {
	if s.charge(0, 5*litMemory*len(step.Lits)); s.exhausted() != nil {
		return s.exhausted()
	}
	if len(step.Lits) >= int(math.MaxInt32-s.clock) {
		return &problem.LimitError{What: "variables, and moves of them in the order", Max: math.MaxInt32}
	}
	for _, x := range step.Lits {
		s.clock++
		s.moves[x] = append(s.moves[x], s.clock)
	}
	return nil
}
