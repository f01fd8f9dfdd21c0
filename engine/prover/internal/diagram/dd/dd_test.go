package dd

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/field"
	"github.com/sumcert/sumcert/engine/prover/internal/diagram/dd/kernel"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

const variables = 8

type unmetered struct{}

func (unmetered) Spend(int, int) {}

func randomOrder(r *rand.Rand) Order {
	order := Order{0}
	for _, depth := range r.Perm(variables) {
		order = append(order, int32(depth+1))
	}
	return order
}

func newEngine(r *rand.Rand, f *field.Field) *Engine {
	return &Engine{Order: randomOrder(r), Meter: unmetered{}, Prints: func() *field.Field { return f }}
}

// A function gives a value to each assignment, in which bit x-1 is variable x.
type function func(assignment int) int64

func holds(l Lit, assignment int) bool { return assignment>>(l.Var()-1)&1 == 1 == (l > 0) }

func with(assignment int, l Lit) int {
	if holds(l, assignment) {
		return assignment
	}
	return assignment ^ 1<<(l.Var()-1)
}

func randomSet(r *rand.Rand, size int) (vars []Lit) {
	for _, i := range r.Perm(variables)[:size] {
		vars = append(vars, Lit(i+1))
	}
	slices.Sort(vars)
	return vars
}

func randomLits(r *rand.Rand, size int) []Lit {
	lits := randomSet(r, size)
	for i := range lits {
		lits[i] *= Lit(1 - 2*r.IntN(2))
	}
	return lits
}

// randomBoolean returns a diagram together with the function that it should have.
func randomBoolean(r *rand.Rand, e *Engine) (Operand, function) {
	var clauses [][]Lit
	for range 1 + r.IntN(12) {
		clauses = append(clauses, randomLits(r, 2+r.IntN(4)))
	}
	parity, negated := randomSet(r, 1+r.IntN(3)), r.IntN(2) == 0
	d := e.Xor(Operand{Diagram: e.Clauses(randomSet(r, variables), clauses)}, Operand{Diagram: e.Parity(parity)})
	return Operand{d, negated}, func(a int) int64 {
		isTrue := func(l Lit) bool { return holds(l, a) }
		value := negated == slices.ContainsFunc(clauses, func(c []Lit) bool { return !slices.ContainsFunc(c, isTrue) })
		for _, x := range parity {
			value = value != isTrue(x)
		}
		return int64(bit(value))
	}
}

// expect holds a diagram against a function, and tests that it is ordered and reduced.
func expect(t *testing.T, e *Engine, what string, o Operand, want function) {
	t.Helper()
	terminals := []field.Elem{{}, e.Prints().One()}
	if o.Values != nil {
		terminals = o.Values.residuesIn(&sharedLoops{Loops: kernel.New(e.Prints(), true)}, false, false)
	}
	for a := range 1 << variables {
		at := o.Root
		for _, l := range slices.Backward(o.Levels) {
			if at >= l.Start {
				n := o.Nodes[at-o.Terminals()]
				at = n.Lo
				if holds(l.Var, a) {
					at = n.Hi
				}
			}
		}
		if terminals[at^o.zero()] != e.Prints().FromInt(big.NewInt(want(a))) {
			t.Fatalf("%s is not %d at %b", what, want(a), a)
		}
	}
	for _, l := range o.Levels {
		for i, n := range o.nodesOf(l) {
			if n.Lo == n.Hi || max(n.Lo, n.Hi) >= l.Start || slices.Contains(o.nodesOf(l)[:i], n) || !o.Follows(e.Order) {
				t.Fatalf("%s is not reduced and ordered at variable %d", what, l.Var)
			}
		}
	}
}

func TestOperationsAgreeWithTruthTables(t *testing.T) {
	f := enginetest.Field("dd")
	for seed := range enginetest.Trials(150) {
		r := enginetest.Rand(seed)
		e := newEngine(r, f)
		a, fa := randomBoolean(r, e)
		b, fb := randomBoolean(r, e)
		x, given := Lit(1+r.IntN(variables)), randomLits(r, 2)
		check := func(what string, d *Diagram, want function) { expect(t, e, what, Operand{Diagram: d}, want) }
		expect(t, e, "a leaf", a, fa)
		check("product", e.Product(a, b), func(v int) int64 { return fa(v) * fb(v) })
		check("xor", e.Xor(a, b), func(v int) int64 { return fa(v) ^ fb(v) })
		check("forall", e.Forall(x, a), func(v int) int64 { return fa(with(v, x)) * fa(with(v, -x)) })
		check("restrict", e.Restrict(given, a), func(v int) int64 { return fa(with(with(v, given[0]), given[1])) })

		w0, w1 := r.Int64N(7)-3, r.Int64N(7)-3
		sum := e.Sum(x, &[2]*big.Int{big.NewInt(w0), big.NewInt(w1)}, a)
		fSum := func(v int) int64 { return w0*fa(with(v, -x)) + w1*fa(with(v, x)) }
		check("sum", sum, fSum)
		check("integer product", e.Product(Operand{Diagram: sum}, b), func(v int) int64 { return fSum(v) * fb(v) })

		// x = b[x:=1] is a definition of x.
		value := Operand{Diagram: e.Restrict([]Lit{x}, b)}
		definition := Operand{e.Xor(value, Operand{Diagram: e.Parity([]Lit{x})}), true}
		check("substitute", e.Substitute([]Lit{x}, a, definition), func(v int) int64 {
			return fa(with(v, x*Lit(2*fb(with(v, x))-1)))
		})

		e.Order = randomOrder(r)
		check("reordered", e.Reorder(sum), fSum)
	}
}

func TestSiftingFindsTheOrderOfAnEquality(t *testing.T) {
	e := newEngine(enginetest.Rand(1), enginetest.Field("dd"))
	const half = variables / 2
	for x := range e.Order {
		e.Order[x] = int32(x)
	}
	d := Constant(true)
	for x := Lit(1); x <= half; x++ {
		d = e.Product(Operand{Diagram: d}, Operand{e.Parity([]Lit{x, x + half}), true})
	}
	order, sifted := e.Sift([]*Diagram{d}, 1<<20)
	for depth, x := range order {
		e.Order[x] = int32(depth + 1)
	}
	expect(t, e, "sifted", Operand{Diagram: sifted[0]}, func(v int) int64 { return int64(bit(v>>half == v%(1<<half))) })
	if len(d.Nodes) != 3<<half-3 || len(sifted[0].Nodes) != 3*half {
		t.Errorf("%d nodes became %d", len(d.Nodes), len(sifted[0].Nodes))
	}
}

func TestProbesForetellWhatSwapsDo(t *testing.T) {
	for seed := range enginetest.Trials(100) {
		r := enginetest.Rand(seed)
		e := newEngine(r, enginetest.Field("dd"))
		a, value := randomBoolean(r, e)
		if len(a.Levels) == 0 {
			continue
		}
		probed, swapped := e.layersOf(a.Diagram), e.layersOf(a.Diagram)
		x := a.Levels[r.IntN(len(a.Levels))].Var
		p, step, size := probed.probe(x), 1-2*r.IntN(2), len(a.Nodes)
		for p.place+step >= 0 && p.place+step < len(p.vars) {
			e.swap(swapped, min(p.place, p.place+step))
			size += e.pass(&p, step)
			if size != len(swapped.diagram().Nodes) {
				t.Fatalf("seed %d: %d nodes at place %d, not %d", seed, len(swapped.diagram().Nodes), p.place, size)
			}
		}
		expect(t, e, "probed", Operand{probed.diagram(), a.Negated}, value)
	}
}

func TestPackingKeepsNodesOfEveryWidth(t *testing.T) {
	r := enginetest.Rand(1)
	for width := 1; width < 31; width++ {
		bound := 1<<width - 1
		nodes := []Node{{Lo: uint32(bound), Hi: uint32(bound)}}
		for range 20 {
			nodes = append(nodes, Node{Lo: r.Uint32N(uint32(bound)), Hi: r.Uint32N(uint32(bound))})
		}
		packed, got := make([]byte, PackedBytes(len(nodes), bound)+PackSlack), make([]Node, len(nodes))
		Pack(packed, nodes, bound)
		Unpack(got, packed, bound)
		if !slices.Equal(got, nodes) {
			t.Errorf("width %d: %v became %v", width, nodes, got)
		}
	}
}
