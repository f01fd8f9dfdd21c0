package plan

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/meter"
	"github.com/sumcert/sumcert/engine/internal/model"
)

// A Factor is a function in the product that the plan is working on.
type Factor struct {
	Ref     Ref
	Live    bool
	Integer bool  // a sum has fed it; then all its variables are counted
	Defines []Lit // if not empty, a subset of its variables, over which its sum is 1 everywhere
}

// A State is a plan part of the way through. After an error it is of no use.
type State struct {
	Circuit
	Factors []Factor
	Ranks   []model.Rank // by variable; hoist lowers them
	Fixed   []Lit        // by variable: the literal of it that is true, or 0

	problem *model.Problem
	weights *model.Scaled
	budget  *budget.Budget
	nodes   []Ref   // by node, where built
	built   []bool  // by node
	summed  []bool  // by variable: a counted one whose weights are accounted for
	occurs  []int32 // by literal (see slot): the live clauses and other factors that have it

	argument *argument // nil unless one is going on

	lemmas      [][]Lit
	propagation propagation

	listed  [][]int32 // by literal, once needed: a superset of the clauses that have it
	repairs []repair  // that a witness needs

	outermost  model.Rank // the lowest rank that occurs in the problem
	eliminated bool       // a variable of that rank has been eliminated
	drops      []Equality // side claims that a refutation does without
	withRounds []int32    // the gates that a compute step lists
	clock      int32      // see order.go
	ended      bool

	maxGates, maxVertices int64 // the constants of these names, except in tests
}

// New returns the state before the first step. Its budget has no limit, and only counts.
func New(p *model.Problem, weights *model.Scaled) (*State, error) {
	return start(budget.New(context.Background(), budget.Limits{Memory: math.MaxInt64, Time: math.MaxInt64}), p, weights)
}

func start(b *budget.Budget, p *model.Problem, weights *model.Scaled) (_ *State, err error) {
	defer meter.Catch(&err)
	n := int64(p.Variables) + 1
	expectedGates := 1 + (int64(p.Conjuncts())+size(p.Nodes))*3/2
	meter.Pay(b, 8*entryWork*n, variableMemory*n+gateMemory*expectedGates)
	s := &State{
		Circuit: Circuit{Gates: make([]Gate, 1, expectedGates), moves: make([][]int32, n)},
		Factors: make([]Factor, 0, p.Conjuncts()),
		Ranks:   slices.Clone(p.Ranks),
		Fixed:   make([]Lit, n),

		problem: p, weights: weights, budget: b,
		nodes: make([]Ref, len(p.Nodes)), built: make([]bool, len(p.Nodes)),
		summed: make([]bool, n), occurs: make([]int32, 2*n), clock: int32(n),
		maxGates: maxGates, maxVertices: maxVertices,
	}
	free := s.freeVariables()
	s.pay(0, -gateMemory*expectedGates) // from here on, each gate pays for itself

	for i := range p.Clauses {
		s.addConjunct(s.clausesGate(p.Clauses[i : i+1 : i+1]))
	}
	for _, parity := range p.Parities {
		s.addConjunct(s.add(Gate{Kind: ParityGate, Vars: parity.Vars}).notIf(!parity.Odd))
	}
	for _, root := range p.Roots {
		s.addConjunct(s.add(Gate{Kind: UnbuiltGate, Vars: free[p.NodeIndex(root)], Lits: []Lit{root}}))
	}
	for x := Lit(1); int(x) <= p.Variables; x++ {
		if s.Occurs(x) && (s.outermost == 0 || p.Ranks[x] < s.outermost) {
			s.outermost = p.Ranks[x]
		}
	}
	s.outermost = max(s.outermost, 1)
	return s, nil
}

// freeVariables returns those of each node. The gates that keep such a set pay for it again.
func (s *State) freeVariables() [][]Lit {
	var total int64
	free, _ := s.problem.FreeVariables(func(Lit) bool { return true }, func(entries, work int64) bool {
		meter.Pay(s.budget, work, litMemory*entries)
		total += entries
		requireWithin(total, maxFreeVariables, "free variables, added up over all gates")
		return true
	})
	s.pay(0, -litMemory*total)
	return free
}

func (s *State) addConjunct(r Ref) {
	s.Factors = append(s.Factors, Factor{Ref: r, Live: true})
	s.count(r, +1)
}

// Outermost returns the rank of the block that a witness assigns.
func (s *State) Outermost() model.Rank { return s.outermost }

// Summed reports whether a step has accounted for the weights of a counted variable.
func (s *State) Summed(x Lit) bool { return s.summed[x] }

// slot numbers the literals from 0, as the varints of the encoding do.
func slot(l Lit) uint32 { return uint32(l<<1 ^ l>>31) }

// HasLiteral reports whether a live factor has l. A factor that is not a
// conjunction of clauses has both literals of each of its variables.
func (s *State) HasLiteral(l Lit) bool { return s.occurs[slot(l)] > 0 }

// Occurs reports whether a live factor has the variable x.
func (s *State) Occurs(x Lit) bool { return s.HasLiteral(x) || s.HasLiteral(-x) }

// count enters a function in occurs, or with -1 takes it out.
func (s *State) count(r Ref, change int32) {
	g := s.Gate(r)
	if !s.IsClauses(r) {
		s.pay(size(g.Vars), 0)
		for _, x := range g.Vars {
			s.occurs[slot(x)] += change
			s.occurs[slot(-x)] += change
		}
		return
	}
	for _, clause := range g.Clauses {
		s.pay(1+size(clause), 0)
		for _, l := range clause {
			s.occurs[slot(l)] += change
		}
	}
}

// remove takes a live factor out of the product.
func (s *State) remove(id int32) {
	s.count(s.Factors[id].Ref, -1)
	s.Factors[id] = Factor{}
}

// take removes a factor from the product and returns it, with the variables
// that have been fixed since it was last used put in. If that takes away a
// variable that it defined, it is no longer a definition.
func (s *State) take(id int32) (Factor, error) {
	if id < 0 || int(id) >= len(s.Factors) || !s.Factors[id].Live {
		return Factor{}, illegal(fmt.Sprintf("there is no factor %d", id))
	}
	a := s.Factors[id]
	s.remove(id)
	if g := s.Gate(a.Ref); g.Kind == UnbuiltGate {
		root, err := s.operand(g.Lits[0])
		if err != nil {
			return Factor{}, err
		}
		a.Ref = root
	}
	var fixed []Lit
	for _, x := range s.Gate(a.Ref).Vars {
		if s.Fixed[x] != 0 {
			fixed = append(fixed, s.Fixed[x])
		}
	}
	if fixed != nil {
		a.Ref = s.restrictGate(fixed, a.Ref)
		if len(model.Without(a.Defines, s.Gate(a.Ref).Vars)) > 0 {
			a.Defines = nil
		}
	}
	return a, nil
}

// put enters a factor in the product.
func (s *State) put(id int32, a Factor) error {
	if a.Integer && s.TopRank(s.Gate(a.Ref).Vars) != model.Counted {
		return illegal("an integer factor would have a variable that is not counted")
	}
	a.Live = true
	s.Factors[id] = a
	s.count(a.Ref, +1)
	s.index(id)
	return nil
}

// TopRank returns the highest rank among vars, or 0 if there are none.
func (s *State) TopRank(vars []Lit) (top model.Rank) {
	for _, x := range vars {
		top = max(top, s.Ranks[x])
	}
	return top
}
