// Package marginal computes all marginals of a count from the plan that has
// solved it, and answers the verifier's rounds on them. It is untrusted.
//
// The plan is made under [Generic] weights. Then no step relies on the weights'
// values, and two terminals merge only if they are one polynomial in them. So
// the terminals' recipes are a program for the total under any weights, and the
// marginals are its derivatives, which one backward pass finds.
package marginal

import (
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/store"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
	"github.com/sumcert/sumcert/transcript"
)

// Generic returns weights in which that for true of each counted variable has a
// factor of 128 bits, drawn from the problem's digest.
func Generic(p *model.Problem, weights *model.Scaled) *model.Scaled {
	generic := *weights
	generic.Weights = map[model.Lit][2]*big.Int{}
	coins := transcript.New("sumcert generic weights")
	coins.Absorb(p.Digest[:])
	for x := model.Lit(1); int(x) <= p.Variables; x++ {
		if p.Ranks[x] == model.Counted {
			w0, w1 := weights.Of(x)
			random := coins.Squeeze()
			scale := new(big.Int).SetBytes(random[:16])
			generic.Weights[x] = [2]*big.Int{w0, scale.Mul(scale, w1)}
		}
	}
	return &generic
}

// A Program computes a total in numbered slots, of which 0 and 1 hold themselves.
// Its blocks form a tree, and each counted variable is summed in at most one.
type Program struct {
	blocks  []block // operands first; the last has one term, the total
	slots   int
	counted []model.Lit
	generic *model.Scaled
}

// A block fills the slots from start on, one for each term: with the product of
// the slots Lo and Hi, or with their sum under the weights.
type block struct {
	start    uint32
	terms    []dd.Node
	weights  *[2]*big.Int // nil for products
	variable model.Lit    // 0 unless the weights are a counted variable's
	operands [2]int       // the blocks that the terms read, or none
}

const none = -1

// An output gives the slots of some values, which lie in one block or are constants.
type output struct {
	slots []uint32
	block int
}

// New makes the program of a plan that has ended under the generic weights, for the true ones.
func New(s *store.Store, generic, weights *model.Scaled) (*Program, error) {
	finals, err := s.Finals()
	if err != nil {
		return nil, err
	}
	b := builder{Program: &Program{slots: 2, generic: generic}, weights: weights, variables: map[*big.Int]model.Lit{}}
	for x, w := range generic.Weights {
		b.variables[w[1]], b.counted = x, append(b.counted, x)
	}
	slices.Sort(b.counted)
	factors := b.multiplier(s)
	for _, final := range finals {
		needed := make([]bool, final.Terminals())
		needed[final.Root] = true
		o := b.values(final.Values, final.Negated, needed)
		factors = append(factors, output{o.slots[final.Root:], o.block})
	}
	b.product(factors)
	return b.Program, nil
}

type builder struct {
	*Program
	weights   *model.Scaled
	variables map[*big.Int]model.Lit // by their generic weight for true
}

// add appends a block, and returns the slot of its first term. A block with a variable gets its weights.
func (b *builder) add(k block) output {
	k.start = uint32(b.slots)
	if k.variable != 0 {
		w0, w1 := b.weights.Of(k.variable)
		k.weights = &[2]*big.Int{w0, w1}
	}
	if _, counted := b.generic.Weights[k.variable]; !counted {
		k.variable = 0 // only the plan has made it a counted one
	}
	b.blocks, b.slots = append(b.blocks, k), b.slots+len(k.terms)
	return output{[]uint32{k.start}, len(b.blocks) - 1}
}

// multiplier returns the factors of the plan's multiplier. There is at least one block.
func (b *builder) multiplier(s *store.Store) []output {
	constant := dd.Node{Lo: 1}
	if s.Refuted {
		constant.Lo = 0
	}
	factors := []output{b.add(block{terms: []dd.Node{constant}, weights: ones(), operands: [2]int{none, none}})}
	if s.Models != nil {
		factors = append(factors, b.enumerated(s.Models))
	}
	for x := model.Lit(1); int(x) < len(s.Ranks); x++ {
		if s.Ranks[x] == model.Counted && !s.Summed(x) {
			factors = append(factors, b.add(block{terms: []dd.Node{termFor(int(s.Fixed[x]), 1)}, variable: x, operands: [2]int{none, none}}))
		}
	}
	return factors
}

// product multiplies the first value of each output.
func (b *builder) product(factors []output) output {
	if len(factors) == 1 {
		return factors[0]
	}
	left, right := b.product(factors[:len(factors)/2]), b.product(factors[len(factors)/2:])
	return b.add(block{terms: []dd.Node{{Lo: left.slots[0], Hi: right.slots[0]}}, operands: [2]int{left.block, right.block}})
}

// values adds the blocks for the needed terminals, and returns a slot for each terminal.
func (b *builder) values(v *dd.Values, negated bool, needed []bool) output {
	out := output{make([]uint32, len(needed)), none}
	out.slots[1] = 1
	if negated {
		out.slots[0], out.slots[1] = 1, 0
	}
	var wanted []uint32
	for i := 2; i < len(needed); i++ {
		if needed[i] {
			wanted = append(wanted, uint32(i))
		}
	}
	if wanted == nil {
		return out
	}
	r := v.Recipes()
	first, second := b.operands(r, wanted)
	if !r.IsSum && (first.block == none || second.block == none) {
		// A Boolean factor only selects among the other's terminals: it is 1 in each of these.
		for _, i := range wanted {
			out.slots[i] = max(first.slots[r.Terms[i].Lo], second.slots[r.Terms[i].Hi])
		}
		out.block = max(first.block, second.block)
		return out
	}
	k := block{terms: memory.Make[dd.Node](len(wanted), len(wanted)), operands: [2]int{first.block, second.block}}
	for j, i := range wanted {
		k.terms[j], out.slots[i] = dd.Node{Lo: first.slots[r.Terms[i].Lo], Hi: second.slots[r.Terms[i].Hi]}, uint32(b.slots+j)
	}
	if r.IsSum {
		k.operands[1], k.weights = none, ones()
	}
	if r.Weights != nil {
		k.variable = b.variables[r.Weights[1]]
	}
	out.block = b.add(k).block
	return out
}

func (b *builder) operands(r dd.Recipes, wanted []uint32) (first, second output) {
	var needed [2][]bool
	for side, operand := range r.Operands {
		needed[side] = make([]bool, (&dd.Diagram{Values: operand}).Terminals())
	}
	if r.IsSum {
		needed[1] = needed[0]
	}
	for _, i := range wanted {
		needed[0][r.Terms[i].Lo], needed[1][r.Terms[i].Hi] = true, true
	}
	first = b.values(r.Operands[0], r.Negated[0], needed[0])
	if r.IsSum {
		return first, first
	}
	return first, b.values(r.Operands[1], r.Negated[1], needed[1])
}
