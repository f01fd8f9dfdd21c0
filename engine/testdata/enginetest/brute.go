package enginetest

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/problem"
)

// An assignment has bit x-1 set if the variable x is true.
type assignment uint32

func bit(l Lit) assignment { return 1 << (abs(l) - 1) }

func (a assignment) with(l Lit) assignment {
	if l < 0 {
		return a &^ bit(l)
	}
	return a | bit(l)
}

// A game is a formula written out in full: its matrix at every assignment.
type game struct {
	*Formula
	matrix  []bool
	counted []Lit
	moves   []move // the other variables, outermost first
}

type move struct {
	x         Lit
	universal bool
}

func (f *Formula) game() *game {
	g := &game{Formula: f, matrix: f.matrix()}
	var quantified []move
	for _, block := range f.Prefix {
		for _, x := range block.Vars {
			quantified = append(quantified, move{x, block.Universal})
		}
	}
	for x := Lit(1); int(x) <= f.Variables; x++ {
		switch {
		case slices.ContainsFunc(quantified, func(m move) bool { return m.x == x }):
		case f.Counting && (slices.Contains(f.Shown, x) || f.Shown == nil && !f.onlyBound(x)):
			g.counted = append(g.counted, x)
		default:
			g.moves = append(g.moves, move{x, false})
		}
	}
	g.moves = append(g.moves, quantified...)
	return g
}

// onlyBound reports whether a gate binds x and no conjunct mentions it freely.
func (f *Formula) onlyBound(x Lit) bool {
	var bound bool
	free := make([]bool, len(f.Gates))
	hasFree := func(l Lit) bool { return abs(l) == x || f.gateIndex(l) >= 0 && free[f.gateIndex(l)] }
	for i, g := range f.Gates {
		binds := slices.Contains(g.Bound, x) || slices.Contains(g.Bound, -x)
		bound, free[i] = bound || binds, !binds && slices.ContainsFunc(g.Operands, hasFree)
	}
	return bound && !slices.ContainsFunc(slices.Concat(slices.Concat(f.Clauses...), slices.Concat(f.Parities...), f.Asserted), hasFree)
}

func (f *Formula) matrix() []bool {
	gates := make([][]bool, len(f.Gates))
	trueAmong := func(a assignment, lits ...Lit) (n int) {
		for _, l := range lits {
			if i := f.gateIndex(l); i >= 0 && gates[i][a] == (l > 0) || i < 0 && a.with(l) == a {
				n++
			}
		}
		return n
	}
	for i, g := range f.Gates {
		gates[i] = make([]bool, 1<<f.Variables)
		for a := range gates[i] {
			gates[i][a] = g.value(assignment(a), trueAmong)
		}
	}
	matrix := make([]bool, 1<<f.Variables)
	for i := range matrix {
		a := assignment(i)
		matrix[a] = trueAmong(a, f.Asserted...) == len(f.Asserted) &&
			!slices.ContainsFunc(f.Clauses, func(c []Lit) bool { return trueAmong(a, c...) == 0 }) &&
			!slices.ContainsFunc(f.Parities, func(c []Lit) bool { return trueAmong(a, c...)%2 == 0 })
	}
	return matrix
}

func (g Gate) value(a assignment, trueAmong func(assignment, ...Lit) int) bool {
	switch g.Op {
	case And:
		return trueAmong(a, g.Operands...) == len(g.Operands)
	case Or:
		return trueAmong(a, g.Operands...) > 0
	case Xor:
		return trueAmong(a, g.Operands...)%2 == 1
	case Ite:
		return trueAmong(a, g.Operands[2-trueAmong(a, g.Operands[0])]) == 1
	default:
	}
	if len(g.Bound) == 0 {
		return trueAmong(a, g.Operands...) == 1
	}
	l, rest := g.Bound[0], Gate{g.Op, g.Operands, g.Bound[1:]}
	switch value := rest.value(a.with(l), trueAmong); g.Op {
	case ForallIn:
		return value && rest.value(a.with(-l), trueAmong)
	case ExistsIn:
		return value || rest.value(a.with(-l), trueAmong)
	default:
		return value
	}
}

// wins reports whether the existential player wins when the moves remain.
func (g *game) wins(a assignment, moves []move) bool {
	if len(moves) == 0 {
		return g.matrix[a]
	}
	m := moves[0]
	if first := g.wins(a.with(-m.x), moves[1:]); first != m.universal {
		return first
	}
	return g.wins(a.with(m.x), moves[1:])
}

// weigh returns the weight of the models that extend a, and whether there is one.
func (g *game) weigh(a assignment, counted []Lit) (weight *big.Rat, satisfiable bool) {
	if len(counted) == 0 {
		if g.wins(a, g.moves) {
			return big.NewRat(1, 1), true
		}
		return new(big.Rat), false
	}
	x := counted[0]
	low, lowSatisfiable := g.weigh(a.with(-x), counted[1:])
	high, highSatisfiable := g.weigh(a.with(x), counted[1:])
	if w, weighted := g.Weights[x]; weighted {
		low.Mul(low, w[0])
		high.Mul(high, w[1])
	}
	return low.Add(low, high), lowSatisfiable || highSatisfiable
}

// BruteForce returns the count or, when deciding, 1 for true and 0 for false.
// It takes time and memory for every assignment.
func (f *Formula) BruteForce() *big.Rat {
	g := f.game()
	count, _ := g.weigh(0, g.counted)
	return count
}

// Compare returns an error if brute force contradicts any part of an answer.
func (f *Formula) Compare(answer problem.Answer) error {
	g := f.game()
	count, satisfiable := g.weigh(0, g.counted)
	switch {
	case f.Counting != (answer.Question == problem.Count), f.Counting != (answer.Count != nil):
		return fmt.Errorf("%+v answers the other question", answer)
	case f.Counting && answer.Count.Cmp(count) != 0:
		return fmt.Errorf("the count is %v, not %v", count.RatString(), answer)
	case answer.True && !satisfiable, answer.False && satisfiable:
		return fmt.Errorf("the formula is %v, but the answer has True %v and False %v", satisfiable, answer.True, answer.False)
	case !answer.True && !answer.False && (count.Sign() != 0 || !g.modelsMayVanish()):
		return fmt.Errorf("the answer %v is neither true nor false", answer)
	case answer.Witness != nil:
		return g.compareWitness(answer)
	case answer.Marginals != nil:
		if want := f.Marginals(); !SameMarginals(answer.Marginals, want) {
			return fmt.Errorf("the marginals are %v, not %v", want, answer.Marginals)
		}
	}
	return nil
}

// Marginals returns, by brute force, the count with each counted variable true.
func (f *Formula) Marginals() map[Lit]*big.Rat {
	g, marginals := f.game(), map[Lit]*big.Rat{}
	for i, x := range g.counted {
		marginals[x], _ = g.weigh(assignment(0).with(x), slices.Delete(slices.Clone(g.counted), i, i+1))
		if w, weighted := g.Weights[x]; weighted {
			marginals[x].Mul(marginals[x], w[1])
		}
	}
	return marginals
}

// SameMarginals compares them as they are spelt, so a fraction that is not reduced differs.
func SameMarginals(a, b map[Lit]*big.Rat) bool {
	return (a == nil) == (b == nil) && maps.EqualFunc(a, b, func(x, y *big.Rat) bool { return x.RatString() == y.RatString() })
}

func (g *game) modelsMayVanish() bool {
	return slices.ContainsFunc(g.counted, func(x Lit) bool {
		w, weighted := g.Weights[x]
		return weighted && (w[0].Sign() <= 0 || w[1].Sign() <= 0)
	})
}

// compareWitness plays the witness's moves, which must all be the winner's. The
// loser may have earlier ones only if they make no difference.
func (g *game) compareWitness(answer problem.Answer) error {
	if g.Counting {
		return fmt.Errorf("a count has the witness %v", answer.Witness)
	}
	var a assignment
	moves := slices.Clone(g.moves)
	for _, l := range answer.Witness {
		i := slices.Index(moves, move{abs(l), answer.False})
		declared := slices.ContainsFunc(g.Prefix, func(b Block) bool { return slices.Contains(b.Vars, abs(l)) })
		if i < 0 || !declared && g.onlyBound(abs(l)) {
			return fmt.Errorf("%d in the witness %v is not a move of the winner", l, answer.Witness)
		}
		a, moves = a.with(l), slices.Delete(moves, i, i+1)
	}
	if g.wins(a, moves) != answer.True {
		return fmt.Errorf("the witness %v loses", answer.Witness)
	}
	return nil
}
