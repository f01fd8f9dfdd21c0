package kernel

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/field"
)

type elem = field.Elem

// A version is one way to run the loops.
type version struct {
	name   string
	eval   func(out []elem, nodes []Node, values []elem, r elem)
	spread func(from []elem, nodes []Node, weights []elem, s elem)
	slope  func(weights []elem, nodes []Node, values []elem) elem
	round  func(weights []elem, a, b []Node, aValues, bValues []elem) (elem, elem)
}

// versions has all the loops that run here at every width, and also as Loops chooses them.
func versions(f *field.Field) []version {
	chosen := New(f, false)
	all := []version{
		{
			"plain",
			func(out []elem, nodes []Node, values []elem, r elem) { evalPlain(f, out, nodes, values, r) },
			func(from []elem, nodes []Node, weights []elem, s elem) { spreadPlain(f, from, nodes, weights, s) },
			func(weights []elem, nodes []Node, values []elem) elem { return slopePlain(f, weights, nodes, values) },
			func(weights []elem, a, b []Node, u, v []elem) (elem, elem) { return roundPlain(f, weights, a, b, u, v) },
		},
		{"chosen", chosen.Eval, chosen.Spread, chosen.Slope, chosen.Round},
	}
	names := []string{"portable", "scalar", "vector"}
	for i, k := range []levelLoops{newPortableLoops(f), chosen.scalar, chosen.vector} {
		if k != nil {
			all = append(all, version{names[i], k.eval, k.spread, k.slope, k.round})
		}
	}
	return all
}

// fieldFrom returns the field of the first prime that steps from hi·2^64 + lo meet.
func fieldFrom(hi, lo uint64, step int64) *field.Field {
	return field.Draw(func() (candidate [32]byte) {
		binary.LittleEndian.PutUint64(candidate[:], lo)
		binary.LittleEndian.PutUint64(candidate[8:], hi)
		lo += uint64(step)
		return candidate
	})
}

func ordinaryField() *field.Field { return fieldFrom(0x5a17_c3e9_40b2_d86f, 0x9e37_79b9_7f4a_7c15, 2) }

func integer(x elem) *big.Int {
	n := new(big.Int).SetUint64(x.Hi)
	return n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(x.Lo))
}

func sum(x, y *big.Int) *big.Int        { return new(big.Int).Add(x, y) }
func difference(x, y *big.Int) *big.Int { return new(big.Int).Sub(x, y) }
func product(x, y *big.Int) *big.Int    { return new(big.Int).Mul(x, y) }

// An oracle converts between elements and residues with math/big alone.
type oracle struct{ p, unscale *big.Int }

func newOracle(f *field.Field) oracle {
	return oracle{f.Prime(), new(big.Int).ModInverse(new(big.Int).Lsh(big.NewInt(1), 128), f.Prime())}
}

func (o oracle) residue(x elem) *big.Int {
	return new(big.Int).Mod(product(integer(x), o.unscale), o.p)
}

func (o oracle) elem(x *big.Int) elem { return o.raw(new(big.Int).Lsh(x, 128)) }

// raw returns the element whose limbs are x mod p.
func (o oracle) raw(x *big.Int) elem {
	b := new(big.Int).Mod(x, o.p).FillBytes(make([]byte, field.Size))
	return elem{Lo: binary.BigEndian.Uint64(b[8:]), Hi: binary.BigEndian.Uint64(b)}
}

// edges returns 0, 1 and -1, and the elements whose limbs are about to carry or borrow.
func (o oracle) edges() []elem {
	var edges []elem
	for d := int64(-1); d <= 1; d++ {
		edges = append(edges, o.elem(big.NewInt(d)), o.raw(big.NewInt(d)))
		for _, bit := range []uint{24, 52, 64, 76, 104, 126} {
			x := sum(new(big.Int).Lsh(big.NewInt(1), bit), big.NewInt(d))
			edges = append(edges, o.raw(x), o.raw(difference(o.p, x)))
		}
	}
	return edges
}

func randomElem(f *field.Field, random *rand.Rand) elem {
	return f.Mul(elem{Lo: random.Uint64(), Hi: random.Uint64()}, f.One())
}

func fill[T elem | Node](n int, next func() T) []T {
	s := make([]T, n)
	for i := range s {
		s[i] = next()
	}
	return s
}

// A level is the input of the loops. In values, the children come first, then
// the level's own elements, then some that no loop may change.
type level struct {
	oracle
	f               *field.Field
	a, b            []Node
	start, end      int
	values, bValues []elem
	r               elem
}

// eachLevel runs check on every version, for many fields and levels.
func eachLevel(t *testing.T, check func(t *testing.T, l level, all []version)) {
	widths := []int{511, 512, 513, 1031}
	for width := range 71 {
		widths = append(widths, width)
	}
	if testing.Short() {
		widths = []int{0, 1, 2, 5, 8, 17, 64, 65, 129}
	}
	for name, f := range map[string]*field.Field{
		"smallest": fieldFrom(0, 1, 2),
		"largest":  fieldFrom(1<<63-1, 1<<64-1, -2),
		"ordinary": ordinaryField(),
		"sparse":   fieldFrom(3<<61, 1<<52, 2),
	} {
		o, all, source := newOracle(f), versions(f), new(rand.PCG)
		edges, random := o.edges(), rand.New(source)
		for kind, next := range map[string]func() elem{
			"random":  func() elem { return randomElem(f, random) },
			"edges":   func() elem { return edges[random.IntN(len(edges))] },
			"extreme": func() elem { return o.raw(big.NewInt(-int64(min(random.IntN(8), 1)))) },
		} {
			t.Run(name+"/"+kind, func(t *testing.T) {
				source.Seed(1, 2)
				for _, width := range widths {
					for _, children := range []int{1, 3, 2*width + 1} {
						node := func() Node { return Node{uint32(random.IntN(children)), uint32(random.IntN(children))} }
						check(t, level{
							o, f, fill(width, node), fill(width, node), children, children + width,
							fill(children+width+8, next), fill(children, next), next(),
						}, all)
					}
				}
			})
		}
	}
}

func (l level) String() string { return fmt.Sprintf("%d nodes over %d children", len(l.a), l.start) }

func TestEval(t *testing.T) {
	eachLevel(t, func(t *testing.T, l level, all []version) {
		want := slices.Clone(l.values)
		for i, n := range l.a {
			lo, hi := l.residue(l.values[n.Lo]), l.residue(l.values[n.Hi])
			want[l.start+i] = l.elem(sum(lo, product(difference(hi, lo), l.residue(l.r))))
		}
		for _, v := range all {
			got := slices.Clone(l.values)
			v.eval(got[l.start:l.end], l.a, got, l.r)
			if !slices.Equal(got, want) {
				t.Fatalf("%s, %v: got %x, want %x", v.name, l, got, want)
			}
		}
	})
}

func TestSpread(t *testing.T) {
	eachLevel(t, func(t *testing.T, l level, all []version) {
		want := slices.Clone(l.values)
		for i, n := range l.a {
			w := l.residue(l.values[l.start+i])
			share := product(w, l.residue(l.r))
			want[n.Lo] = l.elem(sum(l.residue(want[n.Lo]), difference(w, share)))
			want[n.Hi] = l.elem(sum(l.residue(want[n.Hi]), share))
		}
		for _, v := range all {
			got := slices.Clone(l.values)
			v.spread(got[l.start:l.end], l.a, got, l.r)
			if !slices.Equal(got, want) {
				t.Fatalf("%s, %v: got %x, want %x", v.name, l, got, want)
			}
		}
	})
}

func TestSlope(t *testing.T) {
	eachLevel(t, func(t *testing.T, l level, all []version) {
		weights, total := l.values[l.start:l.end], new(big.Int)
		for i, n := range l.a {
			total.Add(total, product(l.residue(weights[i]), difference(l.residue(l.values[n.Hi]), l.residue(l.values[n.Lo]))))
		}
		for _, v := range all {
			if got, want := v.slope(weights, l.a, l.values), l.elem(total); got != want {
				t.Fatalf("%s, %v: got %x, want %x", v.name, l, got, want)
			}
		}
	})
}

func TestRound(t *testing.T) {
	eachLevel(t, func(t *testing.T, l level, all []version) {
		weights, slope, curvature := l.values[l.start:l.end], new(big.Int), new(big.Int)
		for i, w := range weights {
			u0, u1 := l.residue(l.values[l.a[i].Lo]), l.residue(l.values[l.a[i].Hi])
			v0, v1 := l.residue(l.bValues[l.b[i].Lo]), l.residue(l.bValues[l.b[i].Hi])
			slope.Add(slope, product(l.residue(w), difference(product(u1, v1), product(u0, v0))))
			curvature.Add(curvature, product(l.residue(w), product(difference(u1, u0), difference(v1, v0))))
		}
		for _, v := range all {
			s, c := v.round(weights, l.a, l.b, l.values, l.bValues)
			if got, want := [2]elem{s, c}, [2]elem{l.elem(slope), l.elem(curvature)}; got != want {
				t.Fatalf("%s, %v: got %x, want %x", v.name, l, got, want)
			}
		}
	})
}

func TestProductsAndSums(t *testing.T) {
	eachLevel(t, func(t *testing.T, l level, _ []version) {
		w0, w1 := l.r, l.values[l.end]
		products, sums := make([]elem, len(l.a)), make([]elem, len(l.a))
		for i, n := range l.a {
			lo := l.residue(l.values[n.Lo])
			products[i] = l.elem(product(lo, l.residue(l.bValues[n.Hi])))
			sums[i] = l.elem(sum(product(l.residue(w0), lo), product(l.residue(w1), l.residue(l.values[n.Hi]))))
		}
		for _, portable := range []bool{false, true} {
			k, got := New(l.f, portable), make([]elem, len(l.a))
			k.Products(got, l.a, l.values, l.bValues)
			if !slices.Equal(got, products) {
				t.Fatalf("products, %v: got %x, want %x", l, got, products)
			}
			k.Sums(got, l.a, l.values, w0, w1)
			if !slices.Equal(got, sums) {
				t.Fatalf("sums, %v: got %x, want %x", l, got, sums)
			}
		}
	})
}

// Equal pairs fill a limb of the sums twice as fast as random ones, if its terms happen to be large.
func TestSumsDoNotOverflow(t *testing.T) {
	const width = 2048
	f, random := fieldFrom(1<<63-1, 1<<64-1, -2), rand.New(rand.NewPCG(3, 4))
	all, nodes := versions(f), slices.Repeat([]Node{{0, 1}}, width)
	count := f.FromInt(big.NewInt(width))
	for range 40 {
		x := fill(5, func() elem { return randomElem(f, random) })
		weights := slices.Repeat(x[4:], width)
		s, c := roundPlain(f, weights[:1], nodes, nodes, x, x[2:])
		want := [3]elem{f.Mul(s, count), f.Mul(c, count), f.Mul(slopePlain(f, weights, nodes[:1], x), count)}
		for _, v := range all[1:] {
			s, c := v.round(weights, nodes, nodes, x, x[2:])
			if got := [3]elem{s, c, v.slope(weights, nodes, x)}; got != want {
				t.Fatalf("%s, %x: got %x, want %x", v.name, x, got, want)
			}
		}
	}
}

func panics(run func()) (panicked bool) {
	defer func() { panicked = recover() != nil }()
	run()
	return false
}

func TestOutOfRangePanics(t *testing.T) {
	const width = 11
	own, values, good := make([]elem, width), make([]elem, 4)[:3], make([]Node, width)
	for _, v := range versions(ordinaryField()) {
		check := func(what string, own []elem, nodes []Node) {
			for loop, run := range map[string]func(){
				"eval":    func() { v.eval(own, nodes, values, elem{}) },
				"spread":  func() { v.spread(own, nodes, values, elem{}) },
				"slope":   func() { v.slope(own, nodes, values) },
				"round a": func() { v.round(own[:width], nodes, good[:len(own)], values, values) },
				"round b": func() { v.round(own[:width], good[:len(own)], nodes, values, values) },
			} {
				if !panics(run) {
					t.Errorf("%s %s accepts %s", v.name, loop, what)
				}
			}
		}
		check("a short slice", own[:width-1], good)
		for i := range width {
			for _, bad := range []Node{{3, 0}, {0, 3}, {1 << 31, 0}, {0, 1<<32 - 1}} {
				nodes := slices.Clone(good)
				nodes[i] = bad
				check(fmt.Sprintf("%v at %d", bad, i), own, nodes)
			}
		}
	}
}
