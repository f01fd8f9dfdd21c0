package dd

import (
	"context"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// Exact returns the value of a diagram without variables, using up to the
// given number of goroutines.
func (o Operand) Exact(ctx context.Context, threads int) (*big.Int, error) {
	needed := make([]bool, o.Terminals())
	needed[o.Root] = true
	t := tabulator{ctx: ctx, threads: threads}
	terminals := t.follow(o.Values.source(), o.Negated, needed)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return new(big.Int).Set(terminals.get(o.Root, new(big.Int))), nil
}

// integers are the exact terminals of one diagram. They lie in one array, since
// allocating each would cost more than computing it.
type integers struct {
	words  []big.Word
	places []place // by terminal
}

type place struct {
	from     int
	length   int32
	negative bool
}

// get makes view show an integer, which must not be changed through it.
func (t *integers) get(terminal uint32, view *big.Int) *big.Int {
	p := t.places[terminal]
	view.SetBits(t.words[p.from:][:p.length])
	if p.negative {
		view.Neg(view)
	}
	return view
}

// A formula makes a terminal from those of the operands. If a sum's operand is
// a product, it can make that one's terminals as it goes, so that the largest
// table of a bucket is never held.
type formula struct {
	a, b     integers // b is not used by a sum that has no products
	products []Node
	isSum    bool
	weights  *[2]*big.Int
}

// words bounds the length of a recipe's result.
func (f *formula) words(r Node) int32 {
	if !f.isSum {
		return f.a.places[r.Lo].length + f.b.places[r.Hi].length
	}
	var longest int32
	for side, terminal := range [2]uint32{r.Lo, r.Hi} {
		length := int32(1)
		if f.products == nil {
			length = f.a.places[terminal].length
		} else if p := f.products[terminal]; terminal > 1 {
			length = f.a.places[p.Lo].length + f.b.places[p.Hi].length
		}
		if f.weights != nil {
			length += int32(len(f.weights[side].Bits()))
		}
		longest = max(longest, length)
	}
	return longest + 1
}

// A calculator keeps the temporaries of one goroutine.
type calculator struct {
	*formula
	x, y, result big.Int    // views
	terms        [2]big.Int // these and the next own their words
	scaled       big.Int
}

// compute leaves a recipe's result in room, which has the length that words gave.
func (c *calculator) compute(r Node, room []big.Word) *big.Int {
	c.result.SetBits(room[:0])
	if !c.isSum {
		return c.result.Mul(c.a.get(r.Lo, &c.x), c.b.get(r.Hi, &c.y))
	}
	if c.products == nil && c.weights == nil {
		return c.result.Add(c.a.get(r.Lo, &c.x), c.a.get(r.Hi, &c.y))
	}
	return c.result.Add(c.term(0, r.Lo), c.term(1, r.Hi))
}

// term returns one side of a sum, with its weight.
func (c *calculator) term(side int, terminal uint32) *big.Int {
	term := &c.terms[side]
	if c.products == nil {
		return term.Mul(c.a.get(terminal, &c.x), c.weights[side])
	}
	if terminal <= 1 {
		term.SetUint64(uint64(terminal))
		if c.weights != nil {
			term.Mul(term, c.weights[side])
		}
		return term
	}
	long, short := c.a.get(c.products[terminal].Lo, &c.x), c.b.get(c.products[terminal].Hi, &c.y)
	if len(long.Bits()) < len(short.Bits()) {
		long, short = short, long
	}
	if c.weights != nil {
		short = c.scaled.Mul(short, c.weights[side])
	}
	return term.Mul(long, short)
}

// A tabulator follows recipes with exact integers.
type tabulator struct {
	ctx     context.Context
	threads int
	spare   []integers // whose arrays can be used again
}

// follow returns the needed terminals of d, or nothing of use once the context has ended.
func (t *tabulator) follow(d *derivation, negated bool, needed []bool) integers {
	if d == nil || t.ctx.Err() != nil {
		out := integers{[]big.Word{1}, make([]place, 2)}
		out.places[bit(!negated)].length = 1
		return out
	}
	f := &formula{isSum: d.isSum, weights: d.weights}
	product, neededOfProduct := d, needed
	if d.isSum {
		neededOfProduct = d.operands[0].unmarked()
		uses := d.mark(needed, neededOfProduct, neededOfProduct)
		product = d.operands[0]
		if product == nil || product.isSum || uses > 5*countTrue(neededOfProduct)/4 {
			f.a, product = t.follow(product, d.negated[0], neededOfProduct), nil
		} else {
			f.products = product.recipes
		}
	}
	if product != nil {
		a, b := product.operands[0].unmarked(), product.operands[1].unmarked()
		product.mark(neededOfProduct, a, b)
		f.a, f.b = t.follow(product.operands[0], product.negated[0], a), t.follow(product.operands[1], product.negated[1], b)
	}
	if t.ctx.Err() != nil {
		return integers{}
	}
	out := t.tabulate(f, d.recipes, needed)
	t.release(f.a)
	t.release(f.b)
	return out
}

// unmarked returns a mark for each terminal.
func (d *derivation) unmarked() []bool {
	if d == nil {
		return make([]bool, 2)
	}
	return memory.Make[bool](len(d.recipes), len(d.recipes))
}

// mark marks the terminals that the needed recipes use, and returns the number of uses.
func (d *derivation) mark(needed, a, b []bool) (uses int) {
	for i := 2; i < len(d.recipes); i++ {
		if r := d.recipes[i]; needed[i] {
			a[r.Lo], b[r.Hi], uses = true, true, uses+2
		}
	}
	return uses
}

func countTrue(marks []bool) (n int) {
	for _, mark := range marks {
		n += int(bit(mark))
	}
	return n
}

// tabulate gives each needed terminal its room, and then has the goroutines fill a block at a time.
func (t *tabulator) tabulate(f *formula, recipes []Node, needed []bool) integers {
	var out integers
	if n := len(t.spare); n > 0 && len(recipes) >= blockSize {
		out, t.spare = t.spare[n-1], t.spare[:n-1]
	}
	out.places = resize(out.places, len(recipes))
	out.places[0], out.places[1] = place{}, place{length: 1}
	words := 1
	for i := 2; i < len(recipes); i++ {
		if needed[i] {
			out.places[i] = place{from: words, length: f.words(recipes[i])}
			words += int(out.places[i].length)
		}
	}
	out.words = resize(out.words, words)
	out.words[0] = 1

	var next atomic.Int64
	fill := func() {
		c := calculator{formula: f}
		for t.ctx.Err() == nil {
			from := 2 + blockSize*int(next.Add(1)-1)
			if from >= len(recipes) {
				return
			}
			for i := from; i < min(from+blockSize, len(recipes)); i++ {
				if p := &out.places[i]; needed[i] {
					room := slices.Clip(out.words[p.from:][:p.length])
					x := c.compute(recipes[i], room)
					p.length, p.negative = int32(copy(room, x.Bits())), x.Sign() < 0
				}
			}
		}
	}
	const leastShare = 1 << 14 // words
	var group sync.WaitGroup
	for range min(t.threads-1, words/leastShare, len(recipes)/blockSize) {
		group.Go(fill)
	}
	fill()
	group.Wait()
	return out
}

func (t *tabulator) release(used integers) {
	const mostSpare = 2
	if len(used.places) >= blockSize && len(t.spare) < mostSpare {
		t.spare = append(t.spare, used)
	}
}
