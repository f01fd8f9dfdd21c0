package plan

import (
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/internal/model"
)

// An enumeration goes through the leaves of a decision tree over the counted
// variables. Each leaf is a case in which the clauses have no model, or have one.
type enumeration struct {
	*State
	clauses  [][]Lit
	lastTrue []Lit  // by clause: its literal that was last found true, or 0
	open     []Lit  // the counted variables of the clauses that are not fixed
	values   []Lit  // by variable: the literal of it that is true, or 0
	denied   []Lit  // the opposites of the decisions that lead to this case
	flipped  []bool // by decision: the cases of its opposite are over
	total    big.Int

	choices []Lit   // what is left of the step's literals
	numbers []int32 // and of its numbers

	weighing int64 // the work of weighing one case
}

// enumerate ends a count whose factors are all clauses. Each case uses up some
// of the choices, and some of the numbers: see takeCase.
func (s *State) enumerate(choices []Lit, numbers []int32) error {
	e, err := s.newEnumeration()
	if err != nil {
		return err
	}
	e.choices, e.numbers = choices, numbers
	for more := true; more; more = e.backtrack() {
		if err := e.takeCase(); err != nil {
			return err
		}
	}
	if len(e.choices) > 0 || len(e.numbers) > 0 {
		return illegal("more follows the last case")
	}
	for _, x := range e.open {
		s.summed[x] = true
	}
	clear(s.Factors)
	if err := s.value(); err != nil {
		return err
	}
	s.Multiplier.Mul(s.Multiplier, &e.total)
	return nil
}

func (s *State) newEnumeration() (*enumeration, error) {
	if !s.problem.Counting {
		return nil, illegal("only a count can be enumerated")
	}
	e := &enumeration{State: s, values: slices.Clone(s.Fixed)}
	for id, a := range s.Factors {
		if !a.Live {
			continue
		}
		if !s.IsClause(a) {
			return nil, illegal("a factor is not a clause")
		}
		e.clauses = append(e.clauses, s.Clause(int32(id)))
	}
	for x := Lit(1); int(x) <= s.problem.Variables; x++ {
		if s.Ranks[x] == model.Counted && s.Fixed[x] == 0 && s.Occurs(x) {
			e.open = append(e.open, x)
		}
	}
	e.lastTrue = make([]Lit, len(e.clauses))
	e.weighing = s.workOfWeighing(e.open)
	s.pay(size(s.Factors), 3*listMemory*size(e.clauses)+8*litMemory*size(e.values))
	return e, nil
}

// workOfWeighing returns what a call of weightOf costs.
func (s *State) workOfWeighing(vars []Lit) int64 {
	const termWork = 100
	var terms, bits int64
	for _, x := range vars {
		if w, weighted := s.weights.Weights[x]; weighted {
			terms++
			bits += 1 + max(model.BitLen(w[0]), model.BitLen(w[1]))
		}
	}
	return entryWork*size(vars) + termWork*(1+terms) + model.Multiplying(bits)
}

// takeCase tests one case, which starts with a number c. If c >= 0, then c literals
// are chosen, and all clauses hold. If not, -1 - c are, and a chain of hints follows.
func (e *enumeration) takeCase() (err error) {
	if len(e.numbers) == 0 {
		return illegal("a case is missing")
	}
	c := e.numbers[0]
	e.numbers = e.numbers[1:]
	chosen := int(max(c, -1-c))
	if chosen > len(e.choices) {
		return illegal("a case is missing")
	}
	if err := e.choose(e.choices[:chosen]); err != nil {
		return err
	}
	e.choices = e.choices[chosen:]
	if c >= 0 {
		return e.addModels()
	}
	e.beginChain(e.denied)
	e.numbers, err = e.followChain(e.numbers)
	return err
}

// choose makes literals true. A counted one is a decision. An existential one
// keeps its value, in later cases too, until it is given another.
func (e *enumeration) choose(lits []Lit) error {
	for _, l := range lits {
		switch x := l.Var(); {
		case e.Fixed[x] != 0 || e.Ranks[x].Universal() || !e.Occurs(x):
			return illegalFor(x, "is fixed, universal or in no factor")
		case e.Ranks[x] != model.Counted:
		case e.values[x] != 0:
			return illegalFor(x, "is decided already")
		default:
			e.denied = append(e.denied, -l)
			e.flipped = append(e.flipped, false)
		}
		e.values[l.Var()] = l
	}
	return nil
}

// addModels adds the weight of a case in which each clause has a true literal.
func (e *enumeration) addModels() error {
	var entries int64
	isTrue := func(l Lit) bool { return e.values[l.Var()] == l }
	for c, last := range e.lastTrue {
		if last != 0 && isTrue(last) { // mostly it is, since one case differs little from the next
			entries++
			continue
		}
		i := slices.IndexFunc(e.clauses[c], isTrue)
		if i < 0 {
			return illegal("a case does not satisfy a clause")
		}
		e.lastTrue[c] = e.clauses[c][i]
		entries += 1 + int64(i)
	}
	meter.Pay(e.budget, entryWork*entries+e.weighing, 0)
	e.total.Add(&e.total, e.weightOf(e.open, e.values))
	return nil
}

// backtrack flips the last decision whose opposite is still to come, and
// takes back those after it. It reports whether there was one.
func (e *enumeration) backtrack() bool {
	for i, opposite := range slices.Backward(e.denied) {
		if !e.flipped[i] {
			e.values[opposite.Var()] = opposite
			e.denied[i], e.flipped[i] = -opposite, true
			return true
		}
		e.values[opposite.Var()] = 0
		e.denied, e.flipped = e.denied[:i], e.flipped[:i]
	}
	return false
}
