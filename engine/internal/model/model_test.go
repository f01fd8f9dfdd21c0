package model_test

import (
	"encoding/hex"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/zeebo/blake3"

	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

type lits = []model.Lit

func example() *model.Problem {
	return &model.Problem{
		Counting: true, Variables: 3, Ranks: []model.Rank{0, 0, 0, 2},
		Weights:  map[model.Lit]model.Weight{2: {False: big.NewRat(-1, 300), True: new(big.Rat)}},
		Clauses:  []lits{{1, -2}, {3}},
		Parities: []model.Parity{{Vars: lits{1, 3}, Odd: true}},
		Nodes:    []model.Node{{Op: model.Xor, Operands: lits{1, 2}}, {Op: model.Restrict, Operands: lits{-4}, Bound: lits{-1}}},
		Roots:    lits{5},
	}
}

func TestEncodingToTheByte(t *testing.T) {
	want := hex.EncodeToString([]byte("sumcert problem 1\n")) + strings.Join(strings.Fields(`
		01 03 000002
		01 02 01 0101 02012c 00 00 0101
		02 020203 0106
		01 01 020206
		02 02 00 020204 04 0101 0107
		01 0a`), "")
	p := model.Seal(example()).Open()
	if got := hex.EncodeToString(p.Encode()); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if p.Digest != blake3.Sum256(p.Encode()) {
		t.Error("the digest is not the hash of the encoding")
	}
}

func TestEveryPartChangesTheEncoding(t *testing.T) {
	seen := map[string]int{}
	for i, change := range []func(p *model.Problem){
		func(*model.Problem) {},
		func(p *model.Problem) { p.Counting = false },
		func(p *model.Problem) { p.Variables, p.Ranks = 4, append(p.Ranks, 0) },
		func(p *model.Problem) { p.Ranks[1] = 1 },
		func(p *model.Problem) { p.Ranks[3] = 1 },
		func(p *model.Problem) { p.Weights = nil },
		func(p *model.Problem) { p.Weights = map[model.Lit]model.Weight{1: p.Weights[2]} },
		func(p *model.Problem) {
			p.Weights[2] = model.Weight{False: p.Weights[2].True, True: p.Weights[2].False}
		},
		func(p *model.Problem) { p.Weights[2].False.SetFrac64(1, 300) },
		func(p *model.Problem) { p.Weights[2].False.SetFrac64(-257, 44) }, // the same bytes, divided elsewhere
		func(p *model.Problem) { p.Clauses = []lits{{1}, {-2, 3}} },
		func(p *model.Problem) { p.Clauses = []lits{{1, 2}, {3}} },
		func(p *model.Problem) { p.Clauses = append(p.Clauses, nil) },
		func(p *model.Problem) { p.Clauses, p.Parities = append(p.Clauses, lits{1, 3}), nil },
		func(p *model.Problem) { p.Parities[0].Odd = false },
		func(p *model.Problem) { p.Parities[0].Vars[0] = 2 },
		func(p *model.Problem) { p.Nodes[0].Op = model.And },
		func(p *model.Problem) { p.Nodes[1].Bound[0] = 1 },
		func(p *model.Problem) { p.Nodes[1].Operands[0] = 4 },
		func(p *model.Problem) { p.Roots[0] = -5 },
		func(p *model.Problem) { p.Roots = nil },
	} {
		p := example()
		change(p)
		if j, again := seen[string(p.Encode())]; again {
			t.Errorf("changes %d and %d have one encoding", j, i)
		}
		seen[string(p.Encode())] = i
	}
}

func TestRandomProblemsAreNormalAndEncodedApart(t *testing.T) {
	seen := map[[32]byte]string{}
	ascending := func(list lits) bool {
		return slices.EqualFunc(list, model.VarsOf(list), func(l, x model.Lit) bool { return l.Var() == x })
	}
	for seed := range enginetest.Trials(5000) {
		p := enginetest.Model(enginetest.Random(enginetest.Rand(seed), 1+seed%4).Problem())
		text := fmt.Sprint(p.Counting, p.Ranks[1:], p.Weights, p.Clauses, p.Parities, p.Nodes, p.Roots)
		if other, again := seen[p.Digest]; again && other != text {
			t.Fatalf("one digest for %s and %s", text, other)
		}
		seen[p.Digest] = text
		sets := slices.Clone(p.Clauses)
		for _, parity := range p.Parities {
			sets = append(sets, parity.Vars)
		}
		for i, node := range p.Nodes {
			sets = append(sets, node.Bound)
			if slices.ContainsFunc(node.Operands, func(l model.Lit) bool { return p.NodeIndex(l) >= i }) {
				t.Fatalf("an operand comes after its node in %s", text)
			}
		}
		if slices.ContainsFunc(sets, func(list lits) bool { return !ascending(list) }) {
			t.Fatalf("a list is not in order in %s", text)
		}
	}
}

func TestSetsAgreeWithMasks(t *testing.T) {
	set := func(mask int) (vars lits) {
		for x := range model.Lit(5) {
			if mask>>x&1 == 1 {
				vars = append(vars, x+1)
			}
		}
		return vars
	}
	for i := range 1 << 10 {
		m, n := i>>5, i&31
		a, b := set(m), set(n)
		if !slices.Equal(model.Union(a, b), set(m|n)) || !slices.Equal(model.VarsOf(b, a), set(m|n)) ||
			!slices.Equal(model.Common(a, b), set(m&n)) || !slices.Equal(model.Without(a, b), set(m&^n)) ||
			model.Has(a, 3) != (m&4 != 0) || !slices.Equal(a, set(m)) || !slices.Equal(b, set(n)) {
			t.Fatalf("wrong for %v and %v", set(m), set(n))
		}
	}
}

func atMost(left int64) func(entries, work int64) bool {
	return func(entries, _ int64) bool {
		left -= entries
		return left >= 0
	}
}

func TestFreeVariables(t *testing.T) {
	all := func(model.Lit) bool { return true }
	if free, ok := example().FreeVariables(all, atMost(2)); !ok || fmt.Sprint(free) != "[[1 2] [2]]" {
		t.Errorf("got %v, %v", free, ok)
	}
	if free, ok := example().FreeVariables(func(x model.Lit) bool { return x == 1 }, atMost(2)); !ok || fmt.Sprint(free) != "[[1] []]" {
		t.Errorf("keeping only 1: got %v, %v", free, ok)
	}
	if _, ok := example().FreeVariables(all, atMost(1)); ok {
		t.Error("the limit is ignored")
	}
}

func TestOneWideNodeCannotWrapTheLimit(t *testing.T) {
	const n = 1 << 16
	vars := make(lits, n)
	for i := range vars {
		vars[i] = model.Lit(i + 1)
	}
	p := &model.Problem{Variables: n, Nodes: []model.Node{
		{Op: model.And, Operands: vars}, {Op: model.Xor, Operands: slices.Repeat(lits{n + 1}, n)},
	}}
	if _, ok := p.FreeVariables(func(model.Lit) bool { return true }, atMost(1<<27)); ok {
		t.Error("2^32 entries are within the limit")
	}
}

func TestScaledWeightsKeepTheirValuesAndBoundTheTotal(t *testing.T) {
	family := enginetest.Family{Counting: true, Projected: true, Weighted: true}
	for seed := range enginetest.Trials(1000) {
		f := family.Random(enginetest.Rand(seed), 5)
		p := enginetest.Model(f.Problem())
		s, unit, span := p.Scale(), big.NewRat(1, 1), big.NewInt(1)
		for _, x := range f.Shown {
			w, weighted := p.Weights[model.Lit(x)]
			if !weighted {
				w = model.Weight{False: big.NewRat(1, 1), True: big.NewRat(1, 1)}
			}
			w0, w1, u := w.Integers()
			times := func(n *big.Int) *big.Rat { return new(big.Rat).Mul(new(big.Rat).SetInt(n), u) }
			if u.Sign() <= 0 || times(w0).Cmp(w.False) != 0 || times(w1).Cmp(w.True) != 0 || new(big.Int).GCD(nil, nil, w0, w1).BitLen() > 1 {
				t.Fatalf("%v is scaled to %v and %v times %v", w, w0, w1, u)
			}
			if got, kept := s.Weights[model.Lit(x)]; kept == (w0.Int64() == 1 && w1.Int64() == 1) || kept && (got[0].Cmp(w0) != 0 || got[1].Cmp(w1) != 0) {
				t.Fatalf("%v is kept as %v", w, got)
			}
			unit.Mul(unit, u)
			span.Mul(span, w0.Add(w0.Abs(w0), w1.Abs(w1)))
		}
		if s.Count(big.NewInt(1)).Cmp(unit) != 0 || span.Cmp(new(big.Int).Lsh(big.NewInt(1), uint(s.Bits))) > 0 {
			t.Fatalf("%v: the unit is %v and %d bits must hold %v", f, s.Count(big.NewInt(1)), s.Bits, span)
		}
	}
}
