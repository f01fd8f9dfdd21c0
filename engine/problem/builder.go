package problem

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// ErrInvalid is wrapped by the errors that report a misused [Builder], or a
// variable order that does not fit its problem.
var ErrInvalid = errors.New("invalid problem")

// A Builder collects a formula: the conjunction of all that was passed to
// Clause, Parity and Assert, under a prefix. The zero Builder is empty and
// ready. A variable exists once it, or a higher one, has been mentioned.
//
// The methods do not keep their arguments. The first mistake is remembered,
// and Err and Build return it. A Builder is not safe for concurrent use, and
// must not be copied once it has been used.
type Builder struct {
	variables int
	blocks    []block
	shown     []model.Lit
	projected bool
	weights   map[model.Lit]model.Weight
	clauses   pile
	parities  []model.Parity
	gates     []model.Node // operands number the gates from firstGate
	asserted  []model.Lit
	vanished  []model.Lit // literals that were given but leave no trace in a clause or parity

	arena      []model.Lit // room for further short lists
	literals   int64
	weightBits int64
	spend      func(work, memory int64) error
	err        error
}

type block struct {
	universal bool
	vars      []model.Lit
}

// Err returns the first mistake so far: a [*LimitError], one that wraps [ErrInvalid],
// or that of [Builder.Charge].
func (b *Builder) Err() error { return b.err }

// Charge has the builder pay for what it does from now on, as with the method
// Spend of a budget. An error of spend counts as a mistake.
func (b *Builder) Charge(spend func(work, memory int64) error) { b.spend = spend }

// pay reports whether there has been no mistake. The prices include what Build takes.
func (b *Builder) pay(work, memory int64) bool {
	if b.err == nil && b.spend != nil {
		b.err = b.spend(work, memory)
	}
	return b.err == nil
}

// EnsureVariables makes sure that the variables 1 to n exist.
func (b *Builder) EnsureVariables(n int) {
	if n <= b.variables || !b.within(int64(n), maxVariables, "variables") {
		return
	}
	more := int64(n - b.variables)
	if b.pay(16*more, 8*more) {
		b.variables = n
	}
}

// NewVar returns a variable above all that exist.
func (b *Builder) NewVar() Lit {
	b.EnsureVariables(b.variables + 1)
	return Lit(b.variables)
}

// Exists adds an existential block inside the prefix so far. Variables that
// are neither in a block nor counted are outermost existentials.
func (b *Builder) Exists(vars ...Lit) { b.blocks = append(b.blocks, block{false, b.vars(vars)}) }

// Forall adds a universal block inside the prefix so far.
func (b *Builder) Forall(vars ...Lit) { b.blocks = append(b.blocks, block{true, b.vars(vars)}) }

// Show adds variables, which must be in no block, to those that are counted.
// Once it has been called, even with none, only the shown variables are
// counted. Otherwise those outside the prefix are, except for any that occur
// only under a gate that binds them. Deciding ignores Show.
func (b *Builder) Show(vars ...Lit) {
	b.projected = true
	b.shown = append(b.shown, b.vars(vars)...)
}

// Weight sets what a counted variable contributes to a model's weight, in
// place of 1 and 1. Weights may be zero or negative. A variable is weighted
// at most once. Deciding ignores weights.
func (b *Builder) Weight(x Lit, whenFalse, whenTrue *big.Rat) {
	vars := b.vars([]Lit{x})
	if whenFalse == nil || whenTrue == nil {
		b.invalid("variable %d has a nil weight", x)
	}
	if _, again := b.weights[model.Lit(x)]; again {
		b.invalid("variable %d is weighted twice", x)
	}
	if b.err != nil {
		return
	}
	size := model.Weight{False: whenFalse, True: whenTrue}.BitLen()
	b.weightBits += size
	if !b.within(b.weightBits, maxWeightBits, "bits in all weights") || !b.pay(2000, 384+size/2) {
		return
	}
	if b.weights == nil {
		b.weights = map[model.Lit]model.Weight{}
	}
	b.weights[vars[0]] = model.Weight{False: new(big.Rat).Set(whenFalse), True: new(big.Rat).Set(whenTrue)}
}

// Clause requires one of the literals, which may be gates, to be true.
func (b *Builder) Clause(lits ...Lit) {
	if slices.ContainsFunc(lits, isGate) {
		b.Assert(b.Or(lits...))
		return
	}
	clause, consistent := sortLiterals(b.copy(lits))
	if !consistent {
		for _, l := range lits {
			b.vanished = append(b.vanished, model.Lit(l))
		}
		return
	}
	if b.roomForConjunct() {
		b.clauses.add(clause)
	}
}

// Parity requires an odd number of the literals, which may be gates, to be true.
func (b *Builder) Parity(lits ...Lit) {
	if slices.ContainsFunc(lits, isGate) {
		b.Assert(b.Xor(lits...))
		return
	}
	sorted := b.copy(lits)
	sortByVariable(sorted)
	parity := model.Parity{Vars: sorted[:0], Odd: true}
	for _, l := range sorted {
		parity.Odd = parity.Odd != (l < 0)
		if n := len(parity.Vars); n > 0 && parity.Vars[n-1] == l.Var() {
			parity.Vars = parity.Vars[:n-1]
			b.vanished = append(b.vanished, l)
		} else {
			parity.Vars = append(parity.Vars, l.Var())
		}
	}
	if b.roomForConjunct() {
		b.parities = append(b.parities, parity)
	}
}

// Assert requires a gate or a literal to be true.
func (b *Builder) Assert(l Lit) {
	lits := b.copy([]Lit{l})
	if b.roomForConjunct() {
		b.asserted = append(b.asserted, lits...)
	}
}

// copy checks some literals and returns them in storage of the builder's own.
// After a mistake it returns nothing.
func (b *Builder) copy(lits []Lit) []model.Lit {
	n := int64(len(lits))
	b.literals += n
	if !b.within(b.literals, maxLiterals, "literals") || !b.pay(48*n, 12*n) {
		return nil
	}
	if len(lits) > len(b.arena) {
		b.arena = make([]model.Lit, n+min(b.literals, 1<<16))
	}
	out := b.arena[:len(lits):len(lits)]
	b.arena = b.arena[len(lits):]
	for i, l := range lits {
		out[i] = model.Lit(l)
		switch x := int(out[i].Var()); {
		case x <= 0 || x >= firstGate+len(b.gates):
			b.invalid("%d is neither a variable nor a gate of this builder", l)
		case x < firstGate && x > b.variables:
			b.EnsureVariables(x)
		}
	}
	if b.err != nil {
		return nil
	}
	return out
}

// vars is copy for a place where only variables may stand.
func (b *Builder) vars(vars []Lit) []model.Lit {
	for _, x := range vars {
		if x < 0 || isGate(x) {
			b.invalid("%d is not a variable", x)
		}
	}
	return b.copy(vars)
}

func (b *Builder) roomForConjunct() bool {
	return b.within(int64(b.clauses.count+len(b.parities)+len(b.asserted)+1), maxConjuncts, "clauses") && b.pay(64, 72)
}

// within notes a mistake if n is past the limit, and reports whether there has been none.
func (b *Builder) within(n, limit int64, what string) bool {
	if n > limit && b.err == nil {
		b.err = &LimitError{What: what, Max: limit}
	}
	return b.err == nil
}

func (b *Builder) invalid(format string, l Lit) {
	if b.err == nil {
		b.err = fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(format, l))
	}
}
