package format_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/format"
)

func solve(t *testing.T, f *format.Formula) string {
	t.Helper()
	result, err := prover.Solve(t.Context(), f.Problem, prover.Options{})
	if err != nil {
		return err.Error()
	}
	return result.Answer.String()
}

func TestAnswersOfTheCases(t *testing.T) {
	for _, s := range samples(t) {
		got := "error"
		if f, err := s.read(); err == nil {
			got = solve(t, f)
		}
		if got != s.answer {
			t.Errorf("%s: got %s, want %s", s.file, got, s.answer)
		}
	}
}

// The tests below write random files, and work out each answer from the rules
// in docs/input.md by trying all assignments, with no code of the product.

// A truth is a function of an assignment, in which bit x is variable x.
type truth func(a uint) bool

func variable(x int) truth { return func(a uint) bool { return a>>x&1 != 0 } }

func (f truth) not() truth { return func(a uint) bool { return !f(a) } }

func (f truth) with(x int, value bool) truth {
	if value {
		return func(a uint) bool { return f(a | 1<<x) }
	}
	return func(a uint) bool { return f(a &^ (1 << x)) }
}

func (f truth) and(g truth) truth { return func(a uint) bool { return f(a) && g(a) } }
func (f truth) or(g truth) truth  { return func(a uint) bool { return f(a) || g(a) } }
func (f truth) xor(g truth) truth { return func(a uint) bool { return f(a) != g(a) } }

func (f truth) quantify(universal bool, x int) truth {
	if universal {
		return f.with(x, false).and(f.with(x, true))
	}
	return f.with(x, false).or(f.with(x, true))
}

// A sketch is a random formula over the variables 1 to 5, without its matrix.
type sketch struct {
	*rand.Rand
	order     []int // outermost first
	free      int   // how many of them are outside the prefix
	universal [6]bool
	weights   map[int]*big.Rat // by literal
}

func newSketch(seed uint64) *sketch {
	s := &sketch{Rand: rand.New(rand.NewPCG(seed, 5)), order: []int{1, 2, 3, 4, 5}}
	s.Shuffle(5, func(i, j int) { s.order[i], s.order[j] = s.order[j], s.order[i] })
	s.free = s.IntN(6)
	for _, x := range s.order[s.free:] {
		s.universal[x] = s.IntN(3) == 0
	}
	return s
}

// outer is the number of variables before the first universal one.
func (s *sketch) outer() int {
	n := 0
	for n < 5 && !s.universal[s.order[n]] {
		n++
	}
	return n
}

// sum counts over the first n variables of the order, and quantifies the others.
func (s *sketch) sum(f truth, n int) *big.Rat {
	for i := 4; i >= n; i-- {
		f = f.quantify(s.universal[s.order[i]], s.order[i])
	}
	total := new(big.Rat)
	for choice := range uint(1) << n {
		a, weight := uint(0), big.NewRat(1, 1)
		for i, x := range s.order[:n] {
			bit := choice >> i & 1
			a |= bit << x
			if w := s.weights[x*(2*int(bit)-1)]; w != nil {
				weight.Mul(weight, w)
			}
		}
		if f(a) {
			total.Add(total, weight)
		}
	}
	return total
}

func (s *sketch) check(t *testing.T, file string, f truth, counted int) {
	t.Helper()
	for q, want := range map[problem.Question]string{
		decide: strconv.FormatBool(s.sum(f, 0).Sign() != 0),
		count:  s.sum(f, counted).RatString(),
	} {
		if got := solve(t, mustRead(t, file, q)); got != want {
			t.Fatalf("%v: got %s, want %s, for\n%s", q, got, want, file)
		}
	}
}

// pick returns one of some functions or its negation, with its index.
func (s *sketch) pick(among []truth) (index int, negated bool, f truth) {
	index = 1 + s.IntN(len(among)-1)
	if s.IntN(2) == 0 {
		return index, true, among[index].not()
	}
	return index, false, among[index]
}

// literal is pick, with the choice written as a signed number.
func (s *sketch) literal(among []truth) (int, truth) {
	index, negated, f := s.pick(among)
	if negated {
		return -index, f
	}
	return index, f
}

func leaves() []truth {
	return []truth{variable(0), variable(1), variable(2), variable(3), variable(4), variable(5)} // 0 is always false
}

func TestRandomDIMACS(t *testing.T) {
	for seed := range uint64(300) {
		s := newSketch(seed)
		file := "p cnf 5 0\n"
		for _, x := range s.order[s.free:] {
			file += fmt.Sprintf("%s %d 0\n", map[bool]string{false: "e", true: "a"}[s.universal[x]], x)
		}
		f := variable(0).not()
		for range s.IntN(4) {
			list, join := variable(0), truth.or
			if s.IntN(4) == 0 {
				file, join = file+"x", truth.xor
			}
			for range 2 + s.IntN(3) {
				l, g := s.literal(leaves())
				file, list = file+strconv.Itoa(l)+" ", join(list, g)
			}
			file, f = file+"0\n", f.and(list)
		}
		counted := s.outer()
		if s.IntN(2) == 0 {
			counted = s.IntN(counted + 1)
			file += "c p show " + strings.Trim(fmt.Sprint(s.order[:counted]), "[]") + "\n"
		}
		s.weights = map[int]*big.Rat{}
		for x := s.IntN(6); x > 0; x-- {
			for _, l := range []int{x, -x} {
				s.weights[l] = big.NewRat(s.Int64N(9)-2, 1+s.Int64N(3))
				file += fmt.Sprintf("c p weight %d %v\n", l, s.weights[l])
			}
		}
		s.check(t, file, f, counted)
	}
}

func TestRandomQCIR(t *testing.T) {
	for seed := range uint64(300) {
		s := newSketch(seed)
		file, counted := "", s.outer()
		for i, x := range s.order {
			keyword := map[bool]string{false: "exists", true: "forall"}[s.universal[x]]
			if i < s.free {
				keyword, counted = "free", s.free
			}
			file += fmt.Sprintf("%s(%d)\n", keyword, x)
		}
		nodes := leaves()
		var gates []string
		for range 1 + s.IntN(9) {
			a, f := s.literal(nodes)
			b, g := s.literal(nodes)
			c, h := s.literal(nodes)
			x, value := 1+s.IntN(5), s.IntN(2) == 0
			choices := []struct {
				text string
				f    truth
			}{
				{fmt.Sprintf("and(%d, %d)", a, b), f.and(g)},
				{fmt.Sprintf("or(%d, %d, %d)", a, b, c), f.or(g).or(h)},
				{fmt.Sprintf("xor(%d, %d)", a, b), f.xor(g)},
				{fmt.Sprintf("ite(%d, %d, %d)", a, b, c), f.and(g).or(f.not().and(h))},
				{fmt.Sprintf("exists(%d; %d)", x, a), f.quantify(false, x)},
				{fmt.Sprintf("forall(%d; %d)", x, a), f.quantify(true, x)},
				{fmt.Sprintf("restrict(%d; %d)", map[bool]int{false: -x, true: x}[value], a), f.with(x, value)},
			}
			choice := choices[s.IntN(len(choices))]
			gates, nodes = append(gates, fmt.Sprintf("%d = %s\n", len(nodes), choice.text)), append(nodes, choice.f)
		}
		s.Shuffle(len(gates), func(i, j int) { gates[i], gates[j] = gates[j], gates[i] })
		last := len(nodes) - 1
		s.check(t, fmt.Sprintf("%soutput(%d)\n%s", file, last, strings.Join(gates, "")), nodes[last], counted)
	}
}

func TestRandomAIGER(t *testing.T) {
	for seed := range uint64(300) {
		s := newSketch(seed)
		nodes := leaves()
		literal := func() (int, truth) {
			index, negated, f := s.pick(nodes)
			if negated {
				return 2*index + 1, f
			}
			return 2 * index, f
		}
		ascii, binary := "", ""
		for range 6 {
			a, f := literal()
			b, g := literal()
			ascii = fmt.Sprintf("%d %d %d\n", 2*len(nodes), a, b) + ascii
			binary += string([]byte{byte(2*len(nodes) - max(a, b)), byte(max(a, b) - min(a, b))})
			nodes = append(nodes, f.and(g))
		}
		output, f := literal()
		head, uses, symbols := " 11 5 0 1 6\n", fmt.Sprintln(output), ""
		if s.free > 2 {
			bad, g := literal()
			constraint, h := literal()
			head, uses, f = " 11 5 0 1 6 1 1\n", uses+fmt.Sprintf("%d\n%d\n", bad, constraint), g.and(h)
			s.universal = [6]bool{}
		} else {
			for i, x := range s.order {
				symbols += fmt.Sprintf("i%d %d x%d\n", x-1, 2*i+map[bool]int{true: 1}[s.universal[x]], x)
			}
		}
		s.check(t, "aag"+head+"2\n4\n6\n8\n10\n"+uses+ascii+symbols, f, s.outer())
		s.check(t, "aig"+head+uses+binary+symbols, f, s.outer())
	}
}
