package dd

import (
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd/kernel"
	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// Values says what the terminals of an integer diagram stand for, without
// holding a large number. Each terminal has a recipe, which makes it from
// terminals of the operands, and a fingerprint: its residue modulo a 127-bit
// prime that is drawn from the problem's digest. Terminals are merged when
// their fingerprints agree, so the search costs the same whatever the size of
// the count. The recipes are followed afterwards, once with exact integers and
// once modulo the proof's prime.
//
// Two different terminals share a fingerprint with a probability of about
// 2^-119 for each 126 bits of their difference. The protocol would then fail.
type Values struct {
	*derivation
	prints []field.Elem // nil in an Outline
}

// A derivation is the part of Values that outlasts its diagram. Nil stands for
// the terminals 0 and 1 alone.
type derivation struct {
	operands [2]*derivation
	negated  [2]bool
	isSum    bool         // or else a product
	weights  *[2]*big.Int // of a sum; nil for 1 and 1
	recipes  []Node       // a terminal of each operand; unused for terminals 0 and 1

	wanted   bool         // by the proof, so the residues are kept once they are known
	residues []field.Elem // in field
	field    *field.Field
}

func (v *Values) source() *derivation {
	if v == nil {
		return nil
	}
	return v.derivation
}

// Want notes that the proof will ask for the residues of the terminals, and
// returns the memory that they will take.
func (v *Values) Want() int64 {
	if v == nil || v.wanted {
		return 0
	}
	v.wanted = true
	return field.Size * int64(len(v.recipes))
}

// residuesIn follows the recipes in k's field. With keep set it is not safe for
// concurrent use, and keeps the residues that are wanted.
func (d *derivation) residuesIn(k *sharedLoops, negated, keep bool) []field.Elem {
	switch {
	case d == nil && negated:
		return []field.Elem{k.One(), {}}
	case d == nil:
		return []field.Elem{{}, k.One()}
	case keep && d.field == k.Field:
		return d.residues
	}
	a := d.operands[0].residuesIn(k, d.negated[0], keep)
	b := a
	if !d.isSum {
		b = d.operands[1].residuesIn(k, d.negated[1], keep)
	}
	residues := memory.Make[field.Elem](len(d.recipes), len(d.recipes))
	residues[1] = k.One()
	follow := d.follower(k.Loops, a, b)
	k.team.Range(len(d.recipes)-2, leastShared, func(from, to int) { follow(residues[2+from:2+to], d.recipes[2+from:2+to]) })
	if keep && d.wanted {
		d.residues, d.field = residues, k.Field
	}
	return residues
}

// follower returns the function that follows recipes, given the operands' terminals.
func (d *derivation) follower(k *kernel.Loops, a, b []field.Elem) func(out []field.Elem, recipes []Node) {
	switch {
	case !d.isSum:
		return func(out []field.Elem, recipes []Node) { k.Products(out, recipes, a, b) }
	case d.weights == nil:
		return func(out []field.Elem, recipes []Node) {
			for i, r := range recipes {
				out[i] = k.Add(a[r.Lo], a[r.Hi])
			}
		}
	}
	w0, w1 := k.FromInt(d.weights[0]), k.FromInt(d.weights[1])
	return func(out []field.Elem, recipes []Node) { k.Sums(out, recipes, a, w0, w1) }
}

// printsOf returns the fingerprints of an operand's terminals.
func (e *Engine) printsOf(o Operand) []field.Elem {
	if o.Values != nil && o.Values.prints != nil {
		return o.Values.prints
	}
	return o.Values.source().residuesIn(&sharedLoops{Loops: e.printLoops}, o.Negated, false)
}

// products gives the pairs of terminals their results under multiplication.
// The pairs with a 0 were cut off, so a Boolean operand changes no terminal of
// the other. Those are kept as they are, unless most are no longer used.
func (e *Engine) products(a, b Operand) *Values {
	for side, o := range [2][2]Operand{{a, b}, {b, a}} {
		if o[1].Values != nil || o[0].Values != nil && 2*len(e.pairs) < int(o[0].Terminals()) {
			continue
		}
		results := e.terminalResults()
		for i := range results {
			results[i] = flat(e.pairs)[2*i+side] ^ o[0].zero()
		}
		return o[0].Values
	}
	return e.terminals(&derivation{}, a, b)
}

// terminals completes d, whose operation is set, for the pairs of terminals
// in e.pairs, and gives those their results.
func (e *Engine) terminals(d *derivation, a, b Operand) *Values {
	if e.printLoops == nil {
		e.printLoops = kernel.New(e.Prints(), false)
	}
	pairs, results := e.pairs, e.terminalResults()
	e.Meter.Spend(workOf(len(pairs))+leafWork, len(e.results))
	d.operands, d.negated = [2]*derivation{a.Values.source(), b.Values.source()}, [2]bool{a.Negated, b.Negated}
	follow := d.follower(e.printLoops, e.printsOf(a), e.printsOf(b))

	prints := resize(e.prints, len(pairs)+2)
	e.prints, prints[0], prints[1] = prints, field.Elem{}, e.printLoops.One()
	follow(prints[2:], pairs)
	if e.mostlyDiffer(prints[2:]) {
		d.recipes = append(memory.Make[Node](2, len(prints)), pairs...)
		for i, x := range prints[2:] {
			results[i] = uint32(2+i) * bit(x != field.Elem{})
		}
	} else {
		prints = e.merge(d, prints, results)
		if len(prints) == 2 {
			return nil
		}
	}
	e.recipeBytes += 150 + 8*int64(len(prints))
	return &Values{d, memory.Clone(prints)}
}

// merge returns the distinct fingerprints, in place, and gives d their recipes.
func (e *Engine) merge(d *derivation, prints []field.Elem, results []uint32) []field.Elem {
	e.table.reset(len(prints))
	count := e.table.numberPrints(prints[:2], prints, 0, make([]uint32, 2))
	for from := 0; from < len(results); from += blockSize {
		block := prints[2+from:][:min(blockSize, len(results)-from)]
		warm(&e.table, block, func(x *field.Elem) uint64 { return x.Lo })
		count = e.table.numberPrints(block, prints, count, results[from:])
	}
	d.recipes = memory.Make[Node](int(count), int(count))
	for i, pair := range slices.Backward(e.pairs) { // so that the first recipe stays
		d.recipes[results[i]] = pair
	}
	return prints[:count]
}

// numberPrints is numberKeys for fingerprints.
func (t *table) numberPrints(prints, list []field.Elem, count uint32, out []uint32) uint32 {
	out = out[:len(prints)]
	for i, x := range prints {
		list[count] = x
		for offset := uint64(0); ; offset++ {
			slot := t.slot(x.Lo, offset)
			if n := numberIn(*slot, t.base, count); list[n] == x {
				*slot, out[i] = t.base+n, n
				count += bit(n == count)
				break
			}
		}
	}
	return count
}
