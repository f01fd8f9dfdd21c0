// Package compact makes the proof of a finished plan smaller. It chooses the
// gates that the checker is to compute. It is untrusted.
package compact

import (
	"context"
	"math"

	"github.com/sumcert/sumcert/engine/internal/diagram"
	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/internal/plan"
)

// A Choice is a set of gates for the checker to compute.
type Choice struct {
	Step     plan.Step // to come before the plan's other steps
	Computed []bool    // by gate, of those that the walk uses

	// These are estimates, before compression.
	Saved, Left int64 // bytes of messages
	Cost, Time  int64 // what computing takes the checker, and what the messages would have

	bounded bool // the cost is well within what the format allows
	fits    bool // and within the default budget
}

// The checker's time is counted in pairs of nodes, as package diagram does.
const (
	roundTime = 11
	slopeTime = 6

	// The computed gates together may take so many times as long as their rounds
	// would. If they leave hardly any message it is more, and rises with the bytes saved.
	slowdown, slowdownForAll, mostSlowdown = 2, 4, 8
	bytesPerSlowdown                       = 256 << 10

	// What they may take of the default budget, however small the files are.
	// Each byte of the messages that are left raises it by more than pairsPerByte.
	mostPairs    = (1 << 31) * 5 / 8 / diagram.PairWork
	pairsPerByte = 64
	mostMemory   = 256 << 20
	mostInOne    = 1 << 19

	never = math.MaxInt64 >> 8 // the cost of a gate that cannot be computed
)

// A gate is what the choice needs to know of one that the walk uses.
type gate struct {
	uses, ends int32 // ends are those as a final or in a side claim
	parent     int32 // the first gate to use it, or 0
	rounds     int32
	bytes      int64 // of its messages
	time       int64 // that they take the checker
	cost       int64 // of computing it, with the leaves that it is the first to use
	size       int64 // of its diagram
}

type chooser struct {
	*plan.Circuit
	gates  []gate
	inner  []int32 // the used gates that are not leaves, ascending
	bytes  int64
	memory int64 // the most that computing holds at once
}

// Choose returns the choice that saves most among those that keep the checker
// quick and that pays accepts, or nil. size gives the nodes of a gate's diagram, or 0.
//
// Those sizes rule out most plans at little cost. For the others it computes
// the gates as the checker will, so the limits are sure to hold.
func Choose(ctx context.Context, c *plan.Circuit, size func(gate int) int, pays func(*Choice) bool) (*Choice, error) {
	s := newChooser(c)
	if !pays(&Choice{Saved: s.bytes}) {
		return nil, nil
	}
	s.guessCosts(size)
	guess := s.best(pays, true)
	if guess == nil {
		return nil, nil
	}
	if err := s.measure(ctx, guess.Computed, guess.Time*mostSlowdown*5/4); err != nil {
		return nil, err
	}
	choice := s.best(pays, false)
	if choice != nil {
		choice.Step = plan.Step{Kind: plan.Compute, Numbers: s.lowestOutside(choice.Computed)}
	}
	return choice, nil
}

// newChooser weighs the messages. It takes the points of a gate's claims to differ in all its variables.
func newChooser(c *plan.Circuit) *chooser {
	s := &chooser{Circuit: c, gates: make([]gate, len(c.Gates))}
	s.EachUse(func(by *plan.Gate, r plan.Ref) {
		s.gates[r.Gate()].uses++
		if by == nil {
			s.gates[r.Gate()].ends++
		}
	})
	for i := range s.gates {
		g, n := &s.Gates[i], &s.gates[i]
		if n.uses == 0 || g.IsLeaf() {
			continue
		}
		s.inner, n.rounds = append(s.inner, int32(i)), int32(s.RoundCount(g))
		for _, r := range g.Operands() {
			if s.gates[r.Gate()].parent == 0 {
				s.gates[r.Gate()].parent = int32(i)
			}
		}
		var slopes, values int64
		if n.uses > 1 {
			slopes = int64(n.uses) * int64(len(g.Vars))
		}
		if g.Kind != plan.SumGate && g.Kind != plan.RestrictGate {
			values = 1
		}
		n.bytes = field.Size * (2*int64(n.rounds) + slopes + values)
		n.time = 4 + int64(len(g.Vars))/4 + roundTime*int64(n.rounds) + slopeTime*slopes
		s.bytes += n.bytes
	}
	return s
}

// guessCosts supposes that an operation meets few more pairs than its largest diagram has nodes.
func (s *chooser) guessCosts(size func(gate int) int) {
	for _, i := range s.inner {
		n := &s.gates[i]
		n.size = int64(size(int(i)))
		largest := n.size
		for _, r := range s.Gates[i].Operands() {
			o := &s.gates[r.Gate()]
			if leaf := s.Gate(r); leaf.IsLeaf() && o.parent == i {
				o.size = int64(max(size(r.Gate()), len(leaf.Vars)))
				n.cost += 2*o.size + 24*int64(len(leaf.Clauses))
			}
			largest = max(largest, o.size)
		}
		// The prover substitutes without a diagram for the product, which is larger
		// than its operands, and the checker sums it one variable at a time.
		if n.size == 0 {
			largest *= 2
			n.size = largest
		}
		n.cost += 8 + largest*9/8
		if s.Gates[i].Kind == plan.SumGate {
			n.cost *= int64(len(s.Gates[i].Lits))
		}
	}
}

// best tries ever stricter prices for time. It takes the first that gives a
// good choice, or a later one that leaves hardly more bytes.
func (s *chooser) best(pays func(*Choice) bool, guessed bool) (best *Choice) {
	mostLeft := s.bytes - 1
	for _, price := range []int64{1024, 32, 16, 8, 4, 2, 1} {
		c := s.price(s.profitable(price))
		if c.Left > mostLeft {
			break
		}
		allowed := int64(slowdown)
		if c.Left <= c.Saved/16 {
			allowed = min(slowdownForAll+c.Saved/bytesPerSlowdown, mostSlowdown)
		}
		// A guess that is too much for the budget is cut short when it is measured.
		if c.Cost > allowed*c.Time || !c.bounded || !c.fits && !guessed || !pays(c) {
			continue
		}
		if best == nil {
			best, mostLeft = c, min(mostLeft, c.Left+c.Left/8+64)
		} else if c.Cost < best.Cost*7/8 {
			best = c
		}
		if guessed || c.Cost <= c.Time {
			break
		}
	}
	return best
}

// price adds up what it means to compute some gates. Each diagram that the walk
// asks for is evaluated, and may be held to the end.
func (s *chooser) price(computed []bool) *Choice {
	c := &Choice{Computed: computed}
	var rounds, memory int64
	for _, i := range s.inner {
		if n := &s.gates[i]; computed[i] {
			c.Cost, c.Time, c.Saved = c.Cost+n.cost+int64(n.ends)*n.size/2, c.Time+n.time, c.Saved+n.bytes
			rounds, memory = rounds+1+int64(n.rounds), memory+int64(min(n.ends, 1))*n.size*nodeMemory
			continue
		}
		for _, r := range s.Gates[i].Operands() {
			if o := &s.gates[r.Gate()]; computed[r.Gate()] {
				c.Cost, memory = c.Cost+o.size/2, memory+o.size*nodeMemory
			}
		}
	}
	c.Left, c.bounded = s.bytes-c.Saved, c.Cost <= rounds*diagram.PairsPerRound*3/4
	c.fits = c.bounded && c.Cost <= mostPairs+pairsPerByte*c.Left && s.memory+memory <= mostMemory
	return c
}

// nodeMemory is what a node may hold, if it is a terminal.
const nodeMemory = 32

// profitable returns gates, each with all below it, for which price times the
// time saved most exceeds the cost. That is exact where the gates form a forest.
// Elsewhere a shared gate counts for its first user.
func (s *chooser) profitable(price int64) []bool {
	whole, parts := make([]int64, len(s.gates)), make([]int64, len(s.gates)) // the profit with the gate, and without
	blocked, computed := make([]bool, len(s.gates)), make([]bool, len(s.gates))
	for _, i := range s.inner {
		g, n := &s.Gates[i], &s.gates[i]
		blocked[i] = n.cost >= never || blocked[g.A.Gate()] || blocked[g.B.Gate()]
		if blocked[i] {
			continue
		}
		whole[i] += price*n.time - n.cost
		whole[n.parent] += whole[i]
		parts[n.parent] += max(whole[i], parts[i])
	}
	for k := len(s.inner) - 1; k >= 0; k-- {
		i := s.inner[k]
		computed[i] = computed[i] || !blocked[i] && whole[i] > parts[i]
		if computed[i] {
			for _, r := range s.Gates[i].Operands() {
				computed[r.Gate()] = !s.Gate(r).IsLeaf()
			}
		}
	}
	return computed
}

// lowestOutside returns the gates that the checker would compute unless they are listed.
func (s *chooser) lowestOutside(computed []bool) (listed []int32) {
	known := func(r plan.Ref) bool { return computed[r.Gate()] || s.Gate(r).IsLeaf() }
	for _, i := range s.inner {
		if g := &s.Gates[i]; !computed[i] && known(g.A) && known(g.B) {
			listed = append(listed, i)
		}
	}
	return listed
}
