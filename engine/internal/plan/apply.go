package plan

import (
	"fmt"
	"slices"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/internal/model"
)

// Lower tests a whole encoded plan and returns its circuit.
func Lower(b *budget.Budget, p *model.Problem, weights *model.Scaled, encoded []byte) (_ *Circuit, err error) {
	defer meter.Catch(&err)
	s, err := start(b, p, weights)
	if err != nil {
		return nil, err
	}
	s.Gates = slices.Grow(s.Gates, min(len(encoded)/4, 1<<16)) // a guess that spares most copying
	d := decoder{data: encoded, budget: b}
	for n := 1; len(d.data) > 0; n++ {
		step := d.step()
		if d.malformed {
			return nil, fmt.Errorf("step %d: %w", n, illegal("it is malformed"))
		}
		if err := s.Apply(step); err != nil {
			return nil, fmt.Errorf("step %d (%v): %w", n, step.Kind, err)
		}
	}
	if !s.ended {
		return nil, illegal("it has no ending")
	}
	return &s.Circuit, b.Err()
}

// Apply tests one step and carries it out. The error wraps ErrIllegal or a
// *problem.LimitError, or is the budget's.
func (s *State) Apply(step Step) (err error) {
	defer meter.Catch(&err)
	shape := &shapes[step.Kind]
	switch {
	case s.ended:
		return illegal("the plan has ended")
	case !step.Kind.isOrdinary():
		return illegal("there is no such kind of step")
	case !shape.literals.has(len(step.Lits)), !shape.numbers.has(len(step.Numbers)):
		return illegal("it has the wrong number of arguments")
	}
	if err := s.prepareFor(step.Kind); err != nil {
		return err
	}
	highest := s.highestLiteral(step.Kind)
	for _, l := range step.Lits {
		if l == 0 || l.Var() > highest || l < 0 && !shape.signed {
			return illegalFor(l, "does not exist")
		}
	}
	s.pay(stepEntries+sorting(size(step.Lits)), 0)
	s.Version = max(s.Version, step.Kind.Version())
	if err := s.follow(step.Kind, step.Lits, step.Numbers); err != nil {
		return err
	}
	if s.ended && s.Computes {
		return s.markComputed()
	}
	return nil
}

// prepareFor ends the argument and forgets the lemmas, unless the next step may use them.
func (s *State) prepareFor(kind Kind) error {
	switch kind {
	case Lemma:
	case Conjoin, Instance, Conclude:
		if s.argument == nil {
			return illegal("no argument is going on")
		}
	case Adopt, Enumerate:
		if s.argument != nil { // its lemmas do not follow from the factors
			s.forgetLemmas()
		}
	default:
		s.forgetLemmas()
	}
	return nil
}

// forgetLemmas also ends any argument.
func (s *State) forgetLemmas() { s.argument, s.lemmas = nil, nil }

// highestLiteral returns the last vertex, node or variable that the next step may name.
func (s *State) highestLiteral(kind Kind) Lit {
	switch {
	case s.argument != nil:
		return Lit(len(s.argument.Vertices) - 1)
	case kind == Build:
		return Lit(s.problem.Variables + len(s.problem.Nodes))
	}
	return Lit(s.problem.Variables)
}

// follow hands the two lists of a step, which have its shape, to its rule.
// The rule's parameters say what the entries stand for.
func (s *State) follow(kind Kind, lits []Lit, numbers []int32) error {
	switch kind {
	case Order:
		return s.order(lits)
	case Build:
		return s.build(lits[0], numbers)
	case Gather:
		return s.gather(numbers)
	case Join:
		if len(numbers) == 1 {
			return s.refresh(numbers[0])
		}
		return s.join(numbers[0], numbers[1])
	case Exists:
		return s.exists(lits[0], numbers[0])
	case Forall:
		return s.forall(lits[0], numbers[0])
	case Sum:
		return s.sum(lits[0], numbers[0])
	case Drop:
		return s.drop(numbers[0])
	case Forget:
		return s.forget(lits, numbers[0])
	case Fix:
		return s.fix(lits[0], numbers[0])
	case Pure:
		return s.pure(lits[0])
	case Assume:
		return s.assume(lits)
	case Define:
		return s.define(lits[0], numbers[0])
	case Substitute:
		return s.substitute(numbers[0], numbers[1])
	case Discard:
		return s.discard(numbers[0])
	case Hoist:
		return s.hoist(numbers[0])
	case Value:
		return s.value()
	case Refute:
		return s.refute(numbers[0])
	case Witness:
		if len(numbers) == 0 {
			return s.witnessTrue()
		}
		return s.witnessFalse(numbers[0])
	case Lemma:
		return s.lemma(lits, numbers)
	case Adopt:
		return s.adopt(numbers[0])
	case Erase:
		if len(lits) == 0 {
			return s.eraseImplied(numbers[0], numbers[1:])
		}
		return s.eraseByQRAT(lits[0], numbers[0], numbers[1:])
	case Insert:
		return s.insert(lits, numbers)
	case Strike:
		return s.strike(lits, numbers[0], numbers[1:])
	case Resolve:
		return s.resolve(lits[0], numbers)
	case Compute:
		return s.compute(numbers)
	case Unfold:
		return s.unfold(numbers)
	case Oppose:
		return s.oppose(numbers)
	case Conjoin:
		return s.conjoin(lits)
	case Instance:
		return s.instance(lits, numbers[0])
	case Conclude:
		return s.conclude(numbers[0])
	case Enumerate:
		return s.enumerate(lits, numbers)
	}
	return illegal("there is no such kind of step")
}
