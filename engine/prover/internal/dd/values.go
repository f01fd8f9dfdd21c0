package dd

import (
	"math/big"

	"github.com/sumcert/sumcert/engine/internal/field"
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
	operands [2]*Values
	negated  [2]bool
	isSum    bool         // or else a product
	weights  *[2]*big.Int // of a sum; nil for 1 and 1
	recipes  []Node       // a terminal of each operand; unused for terminals 0 and 1
	residues []field.Elem // in the field that was last asked for
	field    *field.Field
}

// Bytes estimates the memory that the values take by the time of the proof.
func (v *Values) Bytes() int64 {
	if v == nil {
		return 0
	}
	return int64(100 + 24*len(v.recipes))
}

// Residues returns the terminals modulo f's prime. It is safe for concurrent
// use only once it has been called with f on v or on something made from v.
func (v *Values) Residues(f *field.Field) []field.Elem {
	if v == nil {
		return []field.Elem{{}, f.One()}
	}
	if v.field != f {
		combine := v.combiner(f)
		v.residues, v.field = resize(v.residues, len(v.recipes)), f
		v.residues[0], v.residues[1] = field.Elem{}, f.One()
		for i := 2; i < len(v.recipes); i++ {
			v.residues[i] = combine(v.recipes[i])
		}
	}
	return v.residues
}

// combiner returns the function that follows a recipe in f.
func (v *Values) combiner(f *field.Field) func(Node) field.Elem {
	a, b := v.operands[0].Residues(f), v.operands[1].Residues(f)
	if v.negated[0] {
		a = []field.Elem{f.One(), {}}
	}
	if v.negated[1] {
		b = []field.Elem{f.One(), {}}
	}
	switch {
	case !v.isSum:
		return func(r Node) field.Elem { return f.Mul(a[r.Lo], b[r.Hi]) }
	case v.weights == nil:
		return func(r Node) field.Elem { return f.Add(a[r.Lo], b[r.Hi]) }
	}
	w0, w1 := f.FromInt(v.weights[0]), f.FromInt(v.weights[1])
	return func(r Node) field.Elem { return f.Add(f.Mul(w0, a[r.Lo]), f.Mul(w1, b[r.Hi])) }
}

// terminals completes v, whose operation is set, for the pairs of terminals
// in e.graph, and gives those their results.
func (e *Engine) terminals(v *Values, a, b Operand) *Values {
	f, pairs := e.Prints(), e.terminalPairs()
	e.Meter.Spend(workOf(3*len(pairs))+leafWork, len(e.graph.pairs))
	v.operands, v.negated, v.field = [2]*Values{a.Values, b.Values}, [2]bool{a.Negated, b.Negated}, f
	v.recipes, v.residues = make([]Node, 0, len(pairs)+2), make([]field.Elem, 0, len(pairs)+2)
	e.table.reset(len(pairs) + 2)
	t := view(e.table)
	enter := func(fingerprint field.Elem, recipe Node) uint32 {
		for key := fingerprint.Lo; ; key++ { // until the key is this fingerprint's alone
			id, isNew := t.number(key, uint32(len(v.recipes)))
			if isNew == 1 {
				v.recipes, v.residues = append(v.recipes, recipe), append(v.residues, fingerprint)
			}
			if v.residues[id] == fingerprint {
				return id
			}
		}
	}
	enter(field.Elem{}, Node{})
	enter(f.One(), Node{})
	combine, results := v.combiner(f), e.terminalResults()
	for i, pair := range pairs {
		results[i] = enter(combine(pair), pair)
	}
	if len(v.recipes) == 2 {
		return nil
	}
	if len(v.recipes) < len(pairs)/2 {
		v.recipes, v.residues = append([]Node(nil), v.recipes...), append([]field.Elem(nil), v.residues...)
	}
	return v
}
