package marginal

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// Totals returns the exact total and marginals, using up to the given number of
// goroutines. On the way back every slot would hold a number as long as the total,
// so the passes run modulo one word at a time, and need no more memory for a
// large count than for a small one.
func (p *Program) Totals(ctx context.Context, threads int) (*big.Int, model.Totals, error) {
	moduli := coprimeModuli(p.bits())
	residues := make([][]uint64, len(p.blocks)) // of the blocks' marginals, and last of the total
	room := memory.Make[uint64]((len(p.counted)+1)*len(moduli), (len(p.counted)+1)*len(moduli))
	for i, k := range p.blocks {
		if k.variable != 0 || i == len(p.blocks)-1 {
			residues[i], room = room[:len(moduli)], room[len(moduli):]
		}
	}
	const leastShare = 1 << 16 // in slots times moduli
	threads = max(1, min(threads, len(moduli), p.slots*len(moduli)/leastShare))
	inParallel := func(job func(thread int)) {
		var group sync.WaitGroup
		for thread := range threads {
			group.Go(func() { job(thread) })
		}
		group.Wait()
	}

	passes := make([]pass, threads)
	for i := range passes {
		passes[i] = pass{p, memory.Make[uint64](p.slots, p.slots), memory.Make[uint64](p.slots, p.slots), make([][2]uint64, len(p.blocks))}
	}
	inParallel(func(thread int) {
		for j := thread; j < len(moduli) && ctx.Err() == nil; j += threads {
			passes[thread].forward(moduli[j])
			passes[thread].backward(moduli[j], func(block int, residue uint64) { residues[block][j] = residue })
		}
	})
	remainders, exact := newRemainders(moduli), make([]*big.Int, len(p.blocks))
	inParallel(func(thread int) {
		for i := thread; i < len(exact) && ctx.Err() == nil; i += threads {
			if residues[i] != nil {
				exact[i] = remainders.integer(residues[i])
			}
		}
	})
	if ctx.Err() != nil {
		return nil, nil, context.Cause(ctx)
	}

	totals := make(model.Totals, len(p.counted))
	for _, x := range p.counted {
		totals[x] = new(big.Int) // if no block has x, no model that weighs anything does
	}
	for i, k := range p.blocks {
		if k.variable != 0 {
			totals[k.variable] = exact[i]
		}
	}
	return exact[len(exact)-1], totals, nil
}

// bits bounds the length of the total under the weights' magnitudes, and so of every marginal.
func (p *Program) bits() int {
	logs := memory.Make[float64](p.slots, p.slots)
	logs[0] = math.Inf(-1)
	for _, k := range p.blocks {
		out := logs[k.start:]
		if k.weights == nil {
			for i, t := range k.terms {
				out[i] = logs[t.Lo] + logs[t.Hi]
			}
			continue
		}
		w0, w1 := log2(k.weights[0]), log2(k.weights[1])
		for i, t := range k.terms {
			a, b := w0+logs[t.Lo], w1+logs[t.Hi]
			out[i] = max(a, b)
			if gap := math.Abs(a - b); gap < math.Inf(1) {
				out[i] += 1 / (1 + gap/2) // at least log2(1 + 2^-gap)
			}
		}
	}
	return int(max(0, logs[p.slots-1])) + 2 // which leaves room for rounding
}

func log2(x *big.Int) float64 {
	var mantissa big.Float
	exponent := new(big.Float).SetPrec(64).SetInt(x).MantExp(&mantissa)
	m, _ := mantissa.Float64()
	return float64(exponent) + math.Log2(math.Abs(m))
}

// A pass runs a program modulo a word. A slot's adjoint is the total's derivative in it.
type pass struct {
	*Program
	values, adjoints []uint64
	weights          [][2]uint64 // by block
}

func (p *pass) forward(m modulus) {
	values := p.values
	values[1] = m.one
	for b, k := range p.blocks {
		out := values[k.start:][:len(k.terms)]
		if k.weights == nil {
			for i, t := range k.terms {
				out[i] = m.mul(values[t.Lo], values[t.Hi])
			}
			continue
		}
		w0, w1 := m.fromInt(k.weights[0]), m.fromInt(k.weights[1])
		p.weights[b] = [2]uint64{w0, w1}
		for i, t := range k.terms {
			out[i] = m.dot(w0, values[t.Lo], w1, values[t.Hi])
		}
	}
}

// backward reports the marginal of each block with a variable, and the total as that of the last.
func (p *pass) backward(m modulus, report func(block int, residue uint64)) {
	values, adjoints := p.values, p.adjoints
	clear(adjoints)
	adjoints[p.slots-1] = m.one
	for b, k := range slices.Backward(p.blocks) {
		in := adjoints[k.start:][:len(k.terms)]
		if k.weights == nil {
			for i, t := range k.terms {
				adjoints[t.Lo] = m.add(adjoints[t.Lo], m.mul(in[i], values[t.Hi]))
				adjoints[t.Hi] = m.add(adjoints[t.Hi], m.mul(in[i], values[t.Lo]))
			}
			continue
		}
		w0, w1 := p.weights[b][0], p.weights[b][1]
		var marginal uint64
		for i, t := range k.terms {
			whenTrue := m.mul(in[i], w1)
			adjoints[t.Lo] = m.add(adjoints[t.Lo], m.mul(in[i], w0))
			adjoints[t.Hi] = m.add(adjoints[t.Hi], whenTrue)
			marginal = m.add(marginal, m.mul(whenTrue, values[t.Hi]))
		}
		if k.variable != 0 {
			report(b, marginal)
		}
	}
	report(len(p.blocks)-1, values[p.slots-1])
}
