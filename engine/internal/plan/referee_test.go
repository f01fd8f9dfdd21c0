package plan_test

import (
	"flag"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/testdata/enginetest"
)

var walks = flag.Int("walks", 1500, "how many walks the referee takes")

// The referee walks through the states of small problems. In each it tries
// the small steps of every kind, and after each legal one it tests the invariant.
// It learns the kinds and their shapes from the rules, so a new one needs nothing here.
func TestEveryStepKeepsTheInvariant(t *testing.T) {
	ref := &referee{T: t, legal: map[feature]int{}, taken: map[feature]int{}}
	for seed := *firstSeed; seed < *firstSeed+enginetest.Trials(*walks); seed++ {
		ref.seed, ref.random, ref.steps = seed, enginetest.Rand(seed), nil
		ref.formula = refereeFormula(ref.random, seed%3 == 0)
		ref.walk()
	}
	byKind, total := map[plan.Kind]int{}, 0
	for f, n := range ref.legal {
		byKind[f.kind], total = byKind[f.kind]+n, total+n
	}
	for kind := range kinds {
		if byKind[kind] == 0 {
			t.Errorf("%v was never legal", kind)
		}
	}
	if ref.severalDiscarded < enginetest.Trials(*walks)/100 {
		t.Errorf("only %d discards had several variables", ref.severalDiscarded)
	}
	t.Log(total, byKind, ref.severalDiscarded)
}

type referee struct {
	*testing.T
	legal, taken     map[feature]int
	severalDiscarded int

	seed    int
	random  *rand.Rand
	formula *formula
	steps   []plan.Step
}

// A feature is a class of steps. A walk prefers the classes that have been
// taken least, which leads it to rare states.
type feature struct {
	kind          plan.Kind
	lits, factors int
	defined       int // variables, by the step's result
	lowersRank    bool
}

func kinds(yield func(plan.Kind) bool) {
	for n := range 256 {
		if _, _, _, known := plan.Shape(plan.Kind(n)); known && !yield(plan.Kind(n)) {
			return
		}
	}
}

func (ref *referee) walk() {
	m := enginetest.Model(ref.formula.Problem())
	here := &position{State: *start(ref.T, *ref.formula), problem: m, weights: m.Scale()}
	here.describe()
	if ref.seed%3 == 0 {
		here = ref.joinDefinitions(here)
	}
	for range 6 {
		var best *position
		var bestStep plan.Step
		var bestFeature feature
		scores := map[feature]float64{}
		next := &position{problem: m, weights: here.weights}
		seen, bestScore := map[feature]int{}, 0.0
		for step := range ref.candidates(here) {
			if !ref.try(here, step, next) {
				continue
			}
			f := featureOf(here, step, next)
			ref.legal[f]++
			seen[f]++
			if seen[f] == 1 {
				scores[f] = float64(1+8*f.defined) / float64(1+ref.taken[f]) / ref.random.ExpFloat64()
			}
			// Each step of the best class is as likely as the others.
			if next.Multiplier == nil && scores[f] >= bestScore && ref.random.IntN(seen[f]) == 0 {
				best, bestStep, bestFeature, bestScore = next, step, f, scores[f]
				next = &position{problem: m, weights: here.weights}
			}
		}
		if best == nil {
			return
		}
		here, ref.steps = best, append(ref.steps, bestStep)
		ref.taken[bestFeature]++
	}
}

// joinDefinitions takes a way that a walk seldom finds: to a definition of several variables.
func (ref *referee) joinDefinitions(here *position) *position {
	take := func(kind plan.Kind, lits []plan.Lit, ids ...int32) {
		step, next := plan.Step{Kind: kind, Lits: lits, Numbers: ids}, &position{problem: here.problem, weights: here.weights}
		if ref.try(here, step, next) && next.Factors[ids[0]].Defines != nil {
			here, ref.steps = next, append(ref.steps, step)
		}
	}
	for id := range int32(len(here.Factors)) {
		if vars := here.Gate(here.Factors[id].Ref).Vars; len(vars) > 0 {
			x, y := vars[ref.random.IntN(len(vars))], vars[ref.random.IntN(len(vars))]
			if here.Ranks[y] > here.Ranks[x] {
				x = y
			}
			take(plan.Define, []plan.Lit{x}, id)
		}
		for other := range id {
			if ref.random.IntN(4) > 0 {
				take(plan.Join, nil, other, id)
			}
		}
	}
	return here
}

func featureOf(before *position, step plan.Step, after *position) feature {
	f := feature{kind: step.Kind, lowersRank: !slices.Equal(before.Ranks, after.Ranks)}
	if len(step.Numbers) > 0 && step.Kind != plan.Build && step.Numbers[0] >= 0 {
		if id := step.Numbers[0]; !slices.Equal(before.Factors[id].Defines, after.Factors[id].Defines) {
			f.defined = len(after.Factors[id].Defines)
		}
	}
	f.lits, f.factors = min(len(step.Lits), 1), min(len(step.Numbers), 2)
	return f
}

// try makes next the position after a step. It reports whether the step is
// legal and has true side claims, and if so it judges it.
func (ref *referee) try(here *position, step plan.Step, next *position) bool {
	next.CopyFrom(&here.State)
	if next.Apply(step) != nil {
		return false
	}
	next.tables = append(next.tables[:0], here.tables...)
	next.describe()
	if !next.hold(next.Sides[len(here.Sides):]) {
		return false
	}
	var err error
	if next.Multiplier == nil {
		err = next.follows(here, step.Kind)
	} else {
		err = ref.judgeEnding(next)
	}
	if err != nil {
		ref.Fatalf("seed %d: %v\nformula: %v\nplan: %s", ref.seed, err, ref.formula, enginetest.Text(append(ref.steps, step)))
	}
	if step.Kind == plan.Discard && len(here.Factors[step.Numbers[0]].Defines) > 1 {
		ref.severalDiscarded++
	}
	return true
}

func (ref *referee) judgeEnding(p *position) error {
	total := new(big.Int).Set(p.Multiplier)
	for _, r := range p.Final {
		total.Mul(total, big.NewInt(p.at(r, 0)))
	}
	if p.OnlyTrue && total.Sign() == 0 || p.OnlyFalse && total.Sign() != 0 {
		return nil // the verifier refuses it
	}
	return ref.formula.Compare(protocol.NewStatement(p.problem, p.weights, &p.Circuit, total).Answer())
}

// candidates yields, for each kind and each small shape, all steps if they
// are few, and otherwise a sample.
func (ref *referee) candidates(p *position) iter.Seq[plan.Step] {
	var variables, literals, nodes []plan.Lit
	for x := plan.Lit(1); int(x) <= p.problem.Variables; x++ {
		variables, literals = append(variables, x), append(literals, x, -x)
	}
	for n := range p.problem.Nodes {
		nodes = append(nodes, plan.Lit(p.problem.Variables+1+n))
	}
	var factors []int32
	for id, f := range p.Factors {
		if f.Live {
			factors = append(factors, int32(id))
		}
	}
	for i := range p.Lemmas() {
		factors = append(factors, ^int32(i))
	}
	return func(yield func(plan.Step) bool) {
		for kind := range kinds {
			litRange, factorRange, signed, _ := plan.Shape(kind)
			lits, ids := variables, factors
			if kind == plan.Build {
				lits, ids = nodes, []int32{0, 1}
			} else if signed {
				lits = literals
			}
			sample := 12
			if kind == plan.Order || kind == plan.Compute { // nearly all are legal, and none changes a factor
				sample = 1
			}
			for l := litRange[0]; l <= min(litRange[1], 2); l++ {
				for f := factorRange[0]; f <= min(factorRange[1], 3); f++ {
					for number := range ref.choose(power(len(lits), l)*power(len(ids), f), l <= 1 && l+f <= 2 && sample > 1, sample) {
						step := plan.Step{Kind: kind}
						step.Lits, number = digits(number, lits, l)
						step.Numbers, _ = digits(number, ids, f)
						if !yield(step) {
							return
						}
					}
				}
			}
		}
	}
}

// choose yields all numbers below n, or some of them.
func (ref *referee) choose(n int, all bool, sample int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; i < n && (all || i < sample); i++ {
			number := i
			if !all && n > sample {
				number = ref.random.IntN(n)
			}
			if !yield(number) {
				return
			}
		}
	}
}

func power(base, exponent int) int {
	if exponent == 0 {
		return 1
	}
	return base * power(base, exponent-1)
}

// digits spells the low end of a number in an alphabet, and returns the rest.
func digits[T ~int32](number int, alphabet []T, n int) (word []T, rest int) {
	for range n {
		word, number = append(word, alphabet[number%len(alphabet)]), number/len(alphabet)
	}
	return word, number
}

// refereeFormula has 3 or 4 variables, and is rich in definitions, alternations and odd weights.
func refereeFormula(r *rand.Rand, definitions bool) *formula {
	n := 3 + r.IntN(2)
	f := &formula{Variables: n, Counting: r.IntN(5) < 2}
	inward := upTo(enginetest.Lit(n))
	r.Shuffle(n, func(i, j int) { inward[i], inward[j] = inward[j], inward[i] })
	if f.Counting {
		f.Shown, f.Weights = inward[:r.IntN(n+1)], weights{}
		for _, x := range f.Shown {
			if r.IntN(3) == 0 {
				f.Weights[x] = enginetest.Weight(r.Int64N(5)-1, r.Int64N(5)-1)
			}
		}
	}
	for _, x := range inward[len(f.Shown):] {
		f.Prefix = append(f.Prefix, enginetest.Block{Universal: r.IntN(3) == 0, Vars: lits{x}})
	}
	signed := func(x enginetest.Lit) enginetest.Lit { return x * enginetest.Lit(1-2*r.IntN(2)) }
	gate := func(op enginetest.Op, bound lits, operands ...enginetest.Lit) enginetest.Lit {
		f.Gates = append(f.Gates, enginetest.Gate{Op: op, Operands: operands, Bound: bound})
		return signed(enginetest.Lit(n + len(f.Gates)))
	}
	low, high := 0, [...]int{7, 7, 12}[r.IntN(3)] // mostly clauses alone
	if definitions {
		low, high = 7, 10
	}
	for range 2 + r.IntN(3) {
		order := r.Perm(n)[:3]
		if r.IntN(4) > 0 {
			slices.Sort(order)
		}
		a, b, d := signed(inward[order[0]]), signed(inward[order[1]]), signed(inward[order[2]])
		if r.IntN(3) == 0 {
			b, d = d, b
		}
		switch roll := low + r.IntN(high-low); {
		case roll == 0:
			f.Clauses = append(f.Clauses, lits{d})
		case roll < 4:
			f.Clauses = append(f.Clauses, lits{d, a})
		case roll < 6:
			f.Clauses = append(f.Clauses, lits{d, a, b})
		case roll == 6:
			f.Clauses = append(f.Clauses, lits{d, a}, lits{-d, -a})
		case roll < 10:
			f.Parities = append(f.Parities, lits{d, a, b}[:roll-6])
		case roll == 10:
			f.Asserted = append(f.Asserted, gate(enginetest.Xor, nil, d, gate(enginetest.And, nil, a, b)))
		default:
			op := [...]enginetest.Op{enginetest.ForallIn, enginetest.ExistsIn, enginetest.Restrict}[r.IntN(3)]
			f.Asserted = append(f.Asserted, gate(enginetest.Or, nil, d, gate(op, lits{max(a, -a)}, gate(enginetest.Or, nil, a, b))))
		}
	}
	return f
}
