package plan

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/problem"
)

// What lowering is charged. The memory of a gate or a variable includes the
// walk's, and the slack of the lists that grow.
const (
	entryWork      = 3  // for a variable or literal handled
	stepEntries    = 48 // a step or a gate takes as long as so many of those
	gateMemory     = 224
	variableMemory = 64
	listMemory     = 24
	litMemory      = 4

	maxFreeVariables = 1 << 27
)

// charge pays for entries handled and for bytes kept. Whatever could repeat
// it without end must ask exhausted.
func (s *State) charge(entries, bytes int) {
	_ = s.budget.Spend(entryWork*int64(entries), int64(bytes))
}

// exhausted returns the budget's error, once there is one.
func (s *State) exhausted() error { return s.budget.Spend(0, 0) }

// sorting returns what sorting n entries costs, in entries handled.
func sorting(n int) int { return n * (1 + bits.Len(uint(n))) }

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

	lemmas  [][]Lit
	trial   int   // counts the clauses tested
	falseIn []int // by literal: the last trial in which it was false

	listed  [][]int32 // by literal, once needed: a superset of the clauses that have it
	repairs []repair  // that a witness needs

	outermost  model.Rank // the lowest rank that occurs in the problem
	quantified bool       // a variable of that rank has been eliminated
	drops      []Equality // side claims that a refutation does without
	withRounds []int32    // the gates that a compute step lists
	clock      int32
	ended      bool
}

// New returns the state before the first step. Its budget has no limit, and only counts.
func New(p *model.Problem, weights *model.Scaled) (*State, error) {
	return start(budget.New(context.Background(), budget.Limits{Memory: math.MaxInt64, Time: math.MaxInt64}), p, weights)
}

// Spent returns what the steps so far have been charged.
func (s *State) Spent() (work, memory int64) { return s.budget.Spent() }

func start(b *budget.Budget, p *model.Problem, weights *model.Scaled) (*State, error) {
	n, gates := p.Variables+1, 1+(p.Conjuncts()+len(p.Nodes))*3/2
	reserved := gateMemory * int64(gates) // until the gates pay for themselves
	if err := b.Spend(8*entryWork*int64(n), variableMemory*int64(n)+reserved); err != nil {
		return nil, err
	}
	s := &State{
		Circuit: Circuit{Gates: make([]Gate, 1, gates), moves: make([][]int32, n)},
		Factors: make([]Factor, 0, p.Conjuncts()),
		Ranks:   slices.Clone(p.Ranks), Fixed: make([]Lit, n), nodes: make([]Ref, len(p.Nodes)),
		problem: p, weights: weights, budget: b, built: make([]bool, len(p.Nodes)),
		summed: make([]bool, n), occurs: make([]int32, 2*n), clock: int32(n),
	}
	var entries int64
	free, ok := p.FreeVariables(func(Lit) bool { return true }, func(more, work int64) bool {
		entries += more
		return b.Spend(work, litMemory*more) == nil && entries <= maxFreeVariables
	})
	if err := b.Spend(0, -reserved-litMemory*entries); err != nil {
		return nil, err
	} else if !ok {
		return nil, &problem.LimitError{What: "free variables, added up over all gates", Max: maxFreeVariables}
	}
	load := func(r Ref) {
		s.Factors = append(s.Factors, Factor{Ref: r, Live: true})
		s.count(r, +1)
	}
	for i := range p.Clauses {
		if load(s.clausesGate(p.Clauses[i : i+1 : i+1])); s.exhausted() != nil {
			return nil, s.exhausted()
		}
	}
	for _, parity := range p.Parities {
		load(s.add(Gate{Kind: ParityGate, Vars: parity.Vars}).notIf(!parity.Odd))
	}
	for _, root := range p.Roots {
		load(s.add(Gate{Kind: UnbuiltGate, Vars: free[p.NodeIndex(root)], Lits: []Lit{root}}))
	}
	for x := Lit(1); int(x) < n; x++ {
		if s.Occurs(x) && (s.outermost == 0 || p.Ranks[x] < s.outermost) {
			s.outermost = p.Ranks[x]
		}
	}
	s.outermost = max(s.outermost, 1)
	return s, s.exhausted()
}

// Lower tests a whole encoded plan and returns its circuit.
func Lower(b *budget.Budget, p *model.Problem, weights *model.Scaled, encoded []byte) (*Circuit, error) {
	s, err := start(b, p, weights)
	if err != nil {
		return nil, err
	}
	s.Gates = slices.Grow(s.Gates, min(len(encoded)/4, 1<<16)) // a guess that spares most copying
	for n, d := 1, (decoder{data: encoded, budget: b}); len(d.data) > 0; n++ {
		step := d.step()
		if err := s.exhausted(); err != nil {
			return nil, fmt.Errorf("step %d: %w", n, err)
		} else if d.malformed {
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

// Outermost returns the rank of the block that a witness assigns.
func (s *State) Outermost() model.Rank { return s.outermost }

// Clock returns the value that gates made now will carry.
func (s *State) Clock() int32 { return s.clock }

func illegal(why string) error { return fmt.Errorf("%w: %s", ErrIllegal, why) }

func illegalFor(x Lit, why string) error { return illegal(fmt.Sprintf("variable %d %s", x, why)) }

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
		s.charge(len(g.Vars), 0)
		for _, x := range g.Vars {
			s.occurs[slot(x)] += change
			s.occurs[slot(-x)] += change
		}
		return
	}
	for _, clause := range g.Clauses {
		s.charge(1+len(clause), 0)
		for _, l := range clause {
			s.occurs[slot(l)] += change
		}
	}
}

// take removes a factor from the product and returns it, with the variables
// that have been fixed since it was last used put in. If that takes away a
// variable that it defined, it is no longer a definition.
func (s *State) take(id int32) (Factor, error) {
	if id < 0 || int(id) >= len(s.Factors) || !s.Factors[id].Live {
		return Factor{}, illegal(fmt.Sprintf("there is no factor %d", id))
	}
	if err := s.exhausted(); err != nil {
		return Factor{}, err
	}
	a := s.Factors[id]
	s.Factors[id] = Factor{}
	s.count(a.Ref, -1)
	if g := s.Gate(a.Ref); g.Kind == UnbuiltGate {
		var err error
		if a.Ref, err = s.operand(g.Lits[0]); err != nil {
			return Factor{}, err
		}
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
