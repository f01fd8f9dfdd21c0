package plan

import (
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// An enumeration goes through the leaves of a decision tree over the counted
// variables. Each leaf is a case in which the clauses have no model, or have one.
type enumeration struct {
	*State
	clauses [][]Lit
	open    []Lit  // the counted variables of the clauses that are not fixed
	values  []Lit  // by variable: the literal of it that is true, or 0
	path    []Lit  // the opposites of the decisions that lead to this case
	second  []bool // by decision: the case of its opposite is over

	weighing int64 // the work of weighing one case
}

// enumerate ends a count whose factors are all clauses. For each case, the
// step's factors have a number n. If n >= 0, the next n literals are chosen, and
// all clauses hold. If not, -1-n literals are, and a chain of hints follows.
func (s *State) enumerate(step Step) error {
	e, err := s.newEnumeration()
	if err != nil {
		return err
	}
	total, lits, rest := new(big.Int), step.Lits, step.Factors
	for more := true; more; more = e.nextCase() {
		if len(rest) == 0 || int(max(rest[0], ^rest[0])) > len(lits) {
			return illegal("a case is missing")
		}
		n := max(rest[0], ^rest[0])
		if err := e.choose(lits[:n]); err != nil {
			return err
		}
		if lits = lits[n:]; rest[0] < 0 {
			s.falsify(e.path)
			rest, err = s.propagate(rest[1:])
		} else {
			rest, err = rest[1:], e.addModels(total)
		}
		if err != nil {
			return err
		}
	}
	if len(lits)+len(rest) > 0 {
		return illegal("more follows the last case")
	}
	for _, x := range e.open {
		s.summed[x] = true
	}
	clear(s.Factors)
	err = s.value(step)
	s.Multiplier.Mul(s.Multiplier, total)
	return err
}

func (s *State) newEnumeration() (*enumeration, error) {
	if !s.problem.Counting {
		return nil, illegal("only a count can be enumerated")
	}
	e := &enumeration{State: s, values: slices.Clone(s.Fixed)}
	for _, a := range s.Factors {
		if !a.Live {
			continue
		}
		if !s.IsClause(a) {
			return nil, illegal("a factor is not a clause")
		}
		e.clauses = append(e.clauses, s.Gate(a.Ref).Clauses[0])
	}
	const termWork = 100
	bits := 0
	for x := Lit(1); int(x) <= s.problem.Variables; x++ {
		if s.Ranks[x] == model.Counted && s.Fixed[x] == 0 && s.Occurs(x) {
			e.open, e.weighing = append(e.open, x), e.weighing+entryWork
			if w, weighted := s.weights.Weights[x]; weighted {
				bits, e.weighing = bits+1+max(w[0].BitLen(), w[1].BitLen()), e.weighing+termWork
			}
		}
	}
	e.weighing += termWork + model.Multiplying(float64(bits))
	return e, s.pay(len(s.Factors), 3*listMemory*len(e.clauses)+8*litMemory*len(e.values))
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
			e.path, e.second = append(e.path, -l), append(e.second, false)
		}
		e.values[l.Var()] = l
	}
	return nil
}

// addModels adds the weight of a case in which each clause has a true literal.
func (e *enumeration) addModels(total *big.Int) error {
	entries := 0
	for _, clause := range e.clauses {
		i := slices.IndexFunc(clause, func(l Lit) bool { return e.values[l.Var()] == l })
		if entries += 1 + i; i < 0 {
			return illegal("a case does not satisfy a clause")
		}
	}
	total.Add(total, e.weightOf(e.open, e.values))
	return e.budget.Spend(entryWork*int64(entries)+e.weighing, 0)
}

// nextCase turns the last decision whose opposite is still to come, and
// takes back those after it. It reports whether there was one.
func (e *enumeration) nextCase() bool {
	for i := len(e.path) - 1; i >= 0; i-- {
		l := e.path[i]
		if !e.second[i] {
			e.values[l.Var()], e.path[i], e.second[i] = l, -l, true
			return true
		}
		e.values[l.Var()], e.path, e.second = 0, e.path[:i], e.second[:i]
	}
	return false
}
